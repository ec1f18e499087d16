// SPDX-License-Identifier: GPL-2.0-only
/* G10, and the modes of data entry that it opens and G11 closes. */
#include <string.h>

#include "lang/macro/macro.h"

#define ABSENT (-1)

enum {
	L_TOOL_LIFE = 3,
	L_TOOL_WEAR = 11,
	L_PARAMETERS = 50,
	L_PARAMETERS_LATER = 52,
	L_VARIABLE = 85
};

int data_begin(struct fanuc *fanuc)
{
	/* Older controls write a tool offset without an L. */
	int kind = peek_word(fanuc, 'P') && peek_word(fanuc, 'R') ? L_TOOL_WEAR : ABSENT;

	if (take_whole(fanuc, 'L', &kind))
		return -1;
	switch (kind) {
	case ABSENT:
		return refuse_block(fanuc, FAULT_MISSING_WORD,
				    "G10 needs an L, to say what it sets");
	case L_TOOL_LIFE:
		return life_begin_data(fanuc);
	case L_PARAMETERS:
	case L_PARAMETERS_LATER:
		fanuc->state.modal.data_mode = DATA_PARAMETERS;
		return 0;
	case L_VARIABLE:
		return variables_load(fanuc);
	default:
		return offsets_set_data(fanuc, kind);
	}
}

static int check_entry(struct fanuc *fanuc, int number, int axis)
{
	const struct parameter *parameter = parameter_find(number);

	if (!parameter)
		return refuse_block(fanuc, FAULT_PARAMETER_ENTRY,
				    "parameter %d does not exist or is not built", number);
	if (parameter->kind == PARAMETER_AXIS_VIEW)
		return refuse_block(
			fanuc, FAULT_PARAMETER_ENTRY,
			"parameter %d is a limit of the machine, which only its file can set",
			number);
	if (parameter->kind != PARAMETER_PER_AXIS && axis != ABSENT)
		return refuse_block(fanuc, FAULT_PARAMETER_ENTRY,
				    "parameter %d is common to all axes, so it takes no P", number);
	if (parameter->kind == PARAMETER_PER_AXIS &&
	    (axis < 1 || axis > fanuc->machine->axis_count))
		return refuse_block(fanuc, FAULT_PARAMETER_ENTRY,
				    "parameter %d needs the number of an axis, P1 to P%d", number,
				    fanuc->machine->axis_count);
	return 0;
}

static int enter_parameter(struct fanuc *fanuc)
{
	struct machine *machine = &fanuc->state.machine;
	struct parameters before = machine->parameters;
	const struct word *value = take_word(fanuc, 'R');
	int number = fanuc->block.label, axis = ABSENT;
	struct alarm cause;
	char setting[48];

	if (number < 0 || !value)
		return refuse_block(
			fanuc, FAULT_PARAMETER_ENTRY,
			"up to G11, each block needs N, the parameter, and R, its value");
	if (value->point && !value->computed)
		return word_check_whole(&fanuc->block, value, fanuc->alarm);
	if (take_whole(fanuc, 'P', &axis) || check_entry(fanuc, number, axis))
		return -1;
	if (axis == ABSENT)
		snprintf(setting, sizeof(setting), "%d=%d", number, value->digits);
	else
		snprintf(setting, sizeof(setting), "%d:%c=%d", number, machine->axis[axis - 1].name,
			 value->digits);
	if (parameter_set(machine, setting, NULL, NOWHERE, &cause) ||
	    machine_check(machine, &cause))
		return refuse_block(fanuc, FAULT_PARAMETER_ENTRY, "%s", cause.message);
	journal_record_changes(fanuc->journal, &machine->parameters, &before, sizeof(before));
	return 0;
}

int data_run_block(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	const struct block *block = &fanuc->block;
	bool parameters = modal->data_mode == DATA_PARAMETERS;

	if (block->groups == 1U << GROUP_ONE_SHOT && block_g(block, GROUP_ONE_SHOT) == G_END_DATA &&
	    !block->m_count)
		modal->data_mode = DATA_OFF;
	else if (block->groups || block->m_count)
		return refuse_block(
			fanuc, parameters ? FAULT_PARAMETER_ENTRY : FAULT_CONFLICT,
			"the data entry of G10 must end with G11 before any other code");
	else if (parameters ? enter_parameter(fanuc) : life_run_data(fanuc))
		return -1;
	return take_check_none_left(fanuc);
}
