// SPDX-License-Identifier: GPL-2.0-only
/* S, T and M. What a cut needs comes on before the move, and goes off after it. */
#include "lang/fanuc/fanuc.h"
#include "lang/fanuc/mcodes.h"

#define MAX_SPEED_WORD 99999

static bool has_m(const struct fanuc *fanuc, enum m_number number)
{
	for (int i = 0; i < fanuc->block.m_count; i++)
		if (fanuc->block.m[i].digits == (int)number)
			return true;
	return false;
}

int auxiliary_check(struct fanuc *fanuc)
{
	const struct word *words = fanuc->block.m;

	for (int i = 0; i < fanuc->block.m_count; i++) {
		const struct mcode *mcode = mcode_find(words[i].digits);

		if (!mcode)
			continue;
		if (!mcode->built)
			return refuse_word(fanuc, FAULT_NOT_BUILT, &words[i],
					   "M%02d (%s) is not built", mcode->number, mcode->title);
		for (int j = 0; j < i; j++) {
			const struct mcode *other = mcode_find(words[j].digits);

			if (other && other != mcode && other->subjects & mcode->subjects)
				return refuse_word(fanuc, FAULT_M_CODES, &words[i],
						   "M%02d (%s) and M%02d (%s) cannot share a block",
						   other->number, other->title, mcode->number,
						   mcode->title);
		}
	}
	return 0;
}

bool auxiliary_changes_tool(const struct fanuc *fanuc)
{
	return has_m(fanuc, M_TOOL_CHANGE);
}

static void set_spindle(struct fanuc *fanuc, enum spindle_state state)
{
	struct action *action = fanuc_emit(fanuc, ACTION_SPINDLE);

	fanuc->state.modal.spindle = state;
	action->spindle.state = state;
	if (state != SPINDLE_STOP)
		action->spindle.rpm =
			fmin(fanuc->state.modal.speed, fanuc->machine->spindle.max_rpm);
}

static void set_coolant(struct fanuc *fanuc, bool mist, bool flood)
{
	struct action *action = fanuc_emit(fanuc, ACTION_COOLANT);

	action->coolant.mist = fanuc->state.modal.mist = mist;
	action->coolant.flood = fanuc->state.modal.flood = flood;
}

static void change_tool(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	/* Hands are about to hold the tool. Only a new M03 or M04 starts the spindle again. */
	if (fanuc->machine->tool_change == TOOL_CHANGE_MANUAL && modal->spindle != SPINDLE_STOP)
		set_spindle(fanuc, SPINDLE_STOP);
	modal->tool = modal->next_tool;
	fanuc_emit(fanuc, ACTION_TOOL)->tool = modal->tool;
}

int auxiliary_before_move(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int old_speed = modal->speed;

	if (take_whole(fanuc, 'T', &modal->next_tool) || take_whole(fanuc, 'S', &modal->speed))
		return -1;
	if (modal->speed > MAX_SPEED_WORD)
		return refuse_block(fanuc, FAULT_TOO_MANY_DIGITS, "S%d has more than 5 digits",
				    modal->speed);
	if (has_m(fanuc, M_TOOL_CHANGE))
		change_tool(fanuc);

	if (has_m(fanuc, M_SPINDLE_CW))
		set_spindle(fanuc, SPINDLE_CW);
	else if (has_m(fanuc, M_SPINDLE_CCW))
		set_spindle(fanuc, SPINDLE_CCW);
	else if (modal->speed != old_speed && modal->spindle != SPINDLE_STOP &&
		 !has_m(fanuc, M_SPINDLE_STOP))
		set_spindle(fanuc, modal->spindle);

	if (has_m(fanuc, M_MIST) || has_m(fanuc, M_FLOOD))
		set_coolant(fanuc, modal->mist || has_m(fanuc, M_MIST),
			    modal->flood || has_m(fanuc, M_FLOOD));
	return 0;
}

static void end_program(struct fanuc *fanuc)
{
	fanuc_emit(fanuc, ACTION_END);
	modal_reset(&fanuc->state.modal, fanuc->machine);
	fanuc->state.modal.bytes_done = fanuc->tape.text.size;
}

void auxiliary_after_move(struct fanuc *fanuc)
{
	if (has_m(fanuc, M_SPINDLE_STOP))
		set_spindle(fanuc, SPINDLE_STOP);
	if (has_m(fanuc, M_COOLANT_OFF))
		set_coolant(fanuc, false, false);
	for (int i = 0; i < fanuc->block.m_count; i++)
		if (!mcode_find(fanuc->block.m[i].digits))
			fanuc_emit(fanuc, ACTION_AUX)->m_code = fanuc->block.m[i].digits;

	if (has_m(fanuc, M_STOP))
		fanuc_emit(fanuc, ACTION_STOP);
	else if (has_m(fanuc, M_OPTIONAL_STOP))
		fanuc_emit(fanuc, ACTION_OPTIONAL_STOP);
	else if (has_m(fanuc, M_END) || has_m(fanuc, M_END_REWIND))
		end_program(fanuc);
}
