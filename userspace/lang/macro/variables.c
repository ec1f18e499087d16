// SPDX-License-Identifier: GPL-2.0-only
/* Local and common variables, their names, and the way to the system variables. */
#include <stdlib.h>
#include <string.h>

#include "lang/macro/macro.h"

#define HEX_DIGITS 16

static void vacate(double *values, size_t count)
{
	for (size_t i = 0; i < count; i++)
		values[i] = VACANT;
}

void variables_power_on(struct fanuc_state *state)
{
	for (int set = 0; set < LOCAL_SETS; set++)
		vacate(state->memory.locals[set], LOCAL_COUNT);
	vacate(state->memory.common, COMMON_COUNT);
	vacate(state->memory.kept, KEPT_COUNT);
}

void variables_reset(struct fanuc_state *state)
{
	if (!state->machine.parameters.reset_keeps_locals)
		vacate(state->memory.locals[0], LOCAL_COUNT);
	if (!state->machine.parameters.reset_keeps_common)
		vacate(state->memory.common, COMMON_COUNT);
}

static bool is_stored(int number)
{
	return (number >= 1 && number <= LOCAL_COUNT) ||
	       (number >= COMMON_FIRST && number < COMMON_FIRST + COMMON_COUNT) ||
	       (number >= KEPT_FIRST && number < KEPT_FIRST + KEPT_COUNT);
}

static double *slot_of(struct fanuc_state *state, int number)
{
	int set = state->flow.frames[state->flow.depth].call.locals;

	if (number <= LOCAL_COUNT)
		return &state->memory.locals[set][number - 1];
	return number < KEPT_FIRST ? &state->memory.common[number - COMMON_FIRST] :
				     &state->memory.kept[number - KEPT_FIRST];
}

double *variable_slot(struct fanuc_state *state, int number)
{
	return is_stored(number) ? slot_of(state, number) : NULL;
}

/* Finds access->number and fills in its row and column. NULL raises the alarm. */
static const struct system_variable *find_system(struct fanuc *fanuc, struct system_access *access)
{
	for (size_t i = 0; i < system_variable_count && access->number > 0; i++) {
		const struct system_variable *variable = &system_variables[i];
		int index = access->number - variable->first;

		access->row = variable->stride ? index / variable->stride : 0;
		access->column = index - access->row * variable->stride;
		if (index < 0 || access->row >= variable->rows ||
		    access->column >= variable->columns)
			continue;
		if (!variable->by_axis || access->column < fanuc->machine->axis_count)
			return variable;
		(void)refuse_block(fanuc, FAULT_VARIABLE,
				   "#%d belongs to axis %d, and the machine has %d", access->number,
				   access->column + 1, fanuc->machine->axis_count);
		return NULL;
	}
	(void)refuse_block(
		fanuc, FAULT_VARIABLE,
		"there is no #%d: variables are #1 to #33, #100 to #199, #500 to #999 and the system's",
		access->number);
	return NULL;
}

static int read_system(struct fanuc *fanuc, int number, double *value)
{
	struct system_access access = { .number = number };
	const struct system_variable *variable = find_system(fanuc, &access);

	if (!variable)
		return -1;
	if (!variable->read)
		return refuse_block(fanuc, FAULT_VARIABLE, "#%d can only be written", number);
	if ((variable->live && fanuc_wait(fanuc)) || variable->read(fanuc, &access))
		return -1;
	*value = access.value;
	return 0;
}

int variable_read(struct fanuc *fanuc, int number, double *value)
{
	if (number && !is_stored(number))
		return read_system(fanuc, number, value);
	*value = number ? *slot_of(&fanuc->state, number) : VACANT;
	return 0;
}

static int write_system(struct fanuc *fanuc, int number, double value)
{
	struct system_access access = { .number = number, .value = vacant_as_zero(value) };
	const struct system_variable *variable = number ? find_system(fanuc, &access) : NULL;

	if (number && !variable)
		return -1;
	if (!variable || !variable->write)
		return refuse_block(fanuc, FAULT_READ_ONLY, "#%d can only be read", number);
	if (variable->live && fanuc_wait(fanuc))
		return -1;
	fanuc->modes_changed = true;
	return variable->write(fanuc, &access);
}

int variable_write(struct fanuc *fanuc, int number, double value)
{
	double *slot;

	if (!is_stored(number))
		return write_system(fanuc, number, value);
	slot = slot_of(&fanuc->state, number);
	*slot = value;
	fanuc_record(fanuc, slot);
	return 0;
}

/* SETVN 500[FIRST,SECOND] */
int variables_name(struct fanuc *fanuc, struct scanner *scanner)
{
	int index = scan_whole(scanner) - KEPT_FIRST;

	if (!scan_char(scanner, '['))
		return refuse_block(fanuc, FAULT_STATEMENT,
				    "SETVN takes a number and names, as in SETVN 500[WIDTH,DEPTH]");
	do {
		char name[VARIABLE_NAME_SIZE] = "";

		if (index < 0 || index >= NAMED_COUNT)
			return refuse_block(fanuc, FAULT_VARIABLE, "SETVN can name #%d to #%d",
					    KEPT_FIRST, KEPT_FIRST + NAMED_COUNT - 1);
		for (int length = 0; !strchr(",]", scan_peek(scanner)); length++) {
			if (length == VARIABLE_NAME_MAX || *scanner->at & 0x80)
				return scan_refuse(scanner, FAULT_TOO_LONG, scan_column(scanner),
						   "a name has at most %d ASCII characters",
						   VARIABLE_NAME_MAX);
			name[length] = as_upper(*scanner->at++);
		}
		memcpy(fanuc->state.memory.names[index], name, sizeof(name));
		fanuc_record(fanuc, &fanuc->state.memory.names[index]);
		index++;
	} while (scan_char(scanner, ','));
	if (!scan_char(scanner, ']'))
		return refuse_block(fanuc, FAULT_STATEMENT, "the names of SETVN must end in ]");
	return statement_finish(scanner);
}

/* G10 L85 P500(3FF8000000000000): a backup holds the bits of a double in the comment. */
int variables_load(struct fanuc *fanuc)
{
	struct comment comment = fanuc_comment(fanuc);
	int number = 0;
	uint64_t bits;
	double value;

	if (take_whole(fanuc, 'P', &number))
		return -1;
	if (number < COMMON_FIRST || !is_stored(number))
		return refuse_block(fanuc, FAULT_G10_NUMBER,
				    "the P of G10 L85 is a common variable, not %d", number);
	if (strspn(comment.text, "0123456789ABCDEFabcdef") != HEX_DIGITS ||
	    comment.text[HEX_DIGITS])
		return refuse_block(
			fanuc, FAULT_MISSING_WORD,
			"G10 L85 needs its value as %d hexadecimal digits in parentheses",
			HEX_DIGITS);
	bits = strtoull(comment.text, NULL, 16);
	memcpy(&value, &bits, sizeof(value));
	if (fabs(value) > MAX_MAGNITUDE)
		return refuse_block(fanuc, FAULT_OVERFLOW, "%g is too large for a variable", value);
	return variable_write(fanuc, number, isnan(value) ? VACANT : value);
}
