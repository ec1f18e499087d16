// SPDX-License-Identifier: GPL-2.0-only
/* T, B and M. What a cut needs comes on before the move, and goes off after it. */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"
#include "lang/fanuc/mcodes.h"

#define ABSENT (-1)

static bool has_m(const struct fanuc *fanuc, enum m_role role)
{
	return fanuc->m_roles & M_ROLE(role);
}

static enum m_role role_of(struct fanuc *fanuc, const struct word *word)
{
	return mcode_role(&fanuc->machine->parameters, word->digits,
			  flow_frame(fanuc)->call.plain_m);
}

static int group_of(const struct fanuc *fanuc, const struct word *word)
{
	return word->digits < M_GROUP_CODES ? fanuc->machine->m_groups[word->digits] : 0;
}

static int check_pair(struct fanuc *fanuc, const struct word *first, const struct word *second)
{
	enum m_role a = role_of(fanuc, first), b = role_of(fanuc, second);
	int group = group_of(fanuc, first);

	if (!fanuc->machine->parameters.several_m_codes)
		return refuse_word(fanuc, FAULT_M_CODES, second,
				   "the parameters allow one M code in a block");
	if (first->digits == second->digits)
		return 0;
	if (mcode_conflicts(a, b))
		return refuse_word(fanuc, FAULT_M_CODES, second,
				   "M%02d (%s) and M%02d (%s) cannot share a block", first->digits,
				   mcode_title(a), second->digits, mcode_title(b));
	if (group == M_GROUP_ALONE || group_of(fanuc, second) == M_GROUP_ALONE ||
	    (group && group == group_of(fanuc, second)))
		return refuse_word(
			fanuc, FAULT_M_CODES, second,
			"by the machine's m_groups, M%02d and M%02d cannot share a block",
			first->digits, second->digits);
	return 0;
}

/* Also sets fanuc->m_roles. */
int auxiliary_check(struct fanuc *fanuc)
{
	const struct word *words = fanuc->block.m;

	fanuc->m_roles = 0;
	for (int i = 0; i < fanuc->block.m_count; i++) {
		fanuc->m_roles |= M_ROLE(role_of(fanuc, &words[i]));
		for (int j = 0; j < i; j++)
			if (check_pair(fanuc, &words[j], &words[i]))
				return -1;
	}
	return 0;
}

static void set_coolant(struct fanuc *fanuc, bool mist, bool flood)
{
	struct action *action = fanuc_emit(fanuc, ACTION_COOLANT);

	action->coolant.mist = fanuc->state.modal.mist = mist;
	action->coolant.flood = fanuc->state.modal.flood = flood;
}

static int run_tool(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	bool changes = has_m(fanuc, M_TOOL_CHANGE);
	int t = ABSENT;

	if (take_whole(fanuc, 'T', &t))
		return -1;
	if (t == ABSENT && !changes)
		return 0;
	if (t != ABSENT)
		modal->t_code = t;
	if (life_select(fanuc, t, changes))
		return -1;
	if (!changes)
		return 0;
	/* Hands are about to hold the tool. Only a new M03 or M04 starts the spindle again. */
	if (fanuc->machine->tool_change == TOOL_CHANGE_MANUAL && modal->spindle != SPINDLE_STOP)
		spindle_set(fanuc, SPINDLE_STOP);
	fanuc_emit(fanuc, ACTION_TOOL)->tool = modal->tool;
	return 0;
}

static int run_b_code(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	bool inch = parameters->b_code_inch && parameters->calculator_input &&
		    fanuc_mode(fanuc, GROUP_UNITS) == G_INCH;
	const struct word *word;
	int64_t code;

	if (!parameters->b_is_code || !peek_word(fanuc, 'B') ||
	    machine_find_axis(fanuc->machine, 'B') >= 0)
		return 0;
	word = take_word(fanuc, 'B');
	if (parameters->b_code_point ? word_check_sign(&fanuc->block, word, fanuc->alarm) :
				       word_check_whole(&fanuc->block, word, fanuc->alarm))
		return -1;
	code = parameters->b_code_point && (word->point || parameters->calculator_input) ?
		       word_scaled(word, inch ? 4 : 3) :
		       word->digits;
	if (code > WORD_MAX)
		return refuse_word(fanuc, FAULT_TOO_MANY_DIGITS, word,
				   "%s makes a code of more than 8 digits", word_name(word).text);
	fanuc->state.modal.b_code = (int)code;
	fanuc_emit(fanuc, ACTION_B_CODE)->b_code = code;
	return 0;
}

int auxiliary_before_move(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	if (run_tool(fanuc) || run_b_code(fanuc) || spindle_read(fanuc))
		return -1;
	if (has_m(fanuc, M_MIST) || has_m(fanuc, M_FLOOD))
		set_coolant(fanuc, modal->mist || has_m(fanuc, M_MIST),
			    modal->flood || has_m(fanuc, M_FLOOD));
	modal->hole.small |= has_m(fanuc, M_SMALL_HOLE);
	return 0;
}

/* They go out once, however often this is called for a block. */
void auxiliary_builder_codes(struct fanuc *fanuc)
{
	for (int i = 0; has_m(fanuc, M_BUILDER) && i < fanuc->block.m_count; i++) {
		const struct word *word = &fanuc->block.m[i];

		if (role_of(fanuc, word) != M_BUILDER)
			continue;
		fanuc_emit(fanuc, ACTION_AUX)->m_code = word->digits;
		fanuc_warn(fanuc, FAULT_UNKNOWN_M, word->column, "nothing is assigned to M%02d",
			   word->digits);
	}
	fanuc->m_roles &= ~M_ROLE(M_BUILDER);
}

static void end_program(struct fanuc *fanuc)
{
	int *parts = &fanuc->state.machine.parameters.parts_made;

	*parts += *parts < WORD_MAX;
	fanuc_record(fanuc, parts);
	fanuc_emit(fanuc, ACTION_END);
	modal_reset(&fanuc->state.modal, fanuc->machine);
	fanuc->state.modal.finished = true;
}

static bool stops_reading(const struct fanuc *fanuc, int number)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	for (size_t i = 0; number && i < ARRAY_SIZE(parameters->barrier_m); i++)
		if (parameters->barrier_m[i] == number)
			return true;
	return has_m(fanuc, M_STOP) || has_m(fanuc, M_OPTIONAL_STOP);
}

void auxiliary_after_move(struct fanuc *fanuc)
{
	for (int i = 0; i < fanuc->block.m_count; i++) {
		fanuc->state.modal.m_code = fanuc->block.m[i].digits;
		fanuc->barrier |= stops_reading(fanuc, fanuc->block.m[i].digits);
	}
	if (has_m(fanuc, M_SPINDLE_STOP))
		spindle_set(fanuc, SPINDLE_STOP);
	if (has_m(fanuc, M_ORIENT))
		spindle_orient(fanuc);
	if (has_m(fanuc, M_COOLANT_OFF))
		set_coolant(fanuc, false, false);
	auxiliary_builder_codes(fanuc);

	if (has_m(fanuc, M_STOP))
		fanuc_emit(fanuc, ACTION_STOP);
	else if (has_m(fanuc, M_OPTIONAL_STOP))
		fanuc_emit(fanuc, ACTION_OPTIONAL_STOP);
	else if (has_m(fanuc, M_END))
		end_program(fanuc);
}
