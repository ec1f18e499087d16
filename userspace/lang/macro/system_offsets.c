// SPDX-License-Identifier: GPL-2.0-only
/* System variables that are lengths. They are in the program's unit. */
#include "lang/macro/macro.h"

#define SHORT_TOOL_COUNT 200

/* The rows of #5021 and up. */
enum position_kind {
	POSITION_MACHINE,
	POSITION_WORK,
	POSITION_SKIP,
	POSITION_LENGTH,
	POSITION_LAG,
};

static int find_tool(struct fanuc *fanuc, const struct system_access *access,
		     enum tool_offset_kind *kind, int *number)
{
	static const enum tool_offset_kind kinds[] = { LENGTH_WEAR, LENGTH_GEOMETRY, RADIUS_WEAR,
						       RADIUS_GEOMETRY };
	bool is_short = access->number < 10000;

	*kind = kinds[is_short ? access->column / SHORT_TOOL_COUNT : access->row];
	*number = 1 + (is_short ? access->column % SHORT_TOOL_COUNT : access->column);
	if (offsets_has_kind(fanuc, *kind))
		return 0;
	return refuse_block(fanuc, FAULT_VARIABLE, "the offset memory of this machine has no #%d",
			    access->number);
}

int system_read_tool(struct fanuc *fanuc, struct system_access *access)
{
	enum tool_offset_kind kind;
	int number;

	if (find_tool(fanuc, access, &kind, &number))
		return -1;
	access->value =
		length_to_units(fanuc, ANY_LINEAR_AXIS, fanuc->state.memory.tool_nm[number][kind]);
	return 0;
}

int system_write_tool(struct fanuc *fanuc, const struct system_access *access)
{
	enum tool_offset_kind kind;
	int number;

	if (find_tool(fanuc, access, &kind, &number))
		return -1;
	return offsets_store_tool(fanuc, number, kind,
				  length_from_units(fanuc, ANY_LINEAR_AXIS, access->value));
}

static int find_work(struct fanuc *fanuc, const struct system_access *access, int *system,
		     int *axis)
{
	bool is_short = access->number < 5000;

	*axis = is_short ? access->row : access->column;
	*system = is_short ? access->column : access->row;
	if (access->number > 7000)
		*system += 1 + WORK_STANDARD_COUNT;
	if (*axis < fanuc->machine->axis_count)
		return 0;
	return refuse_block(fanuc, FAULT_VARIABLE, "#%d belongs to an axis that the machine lacks",
			    access->number);
}

int system_read_work(struct fanuc *fanuc, struct system_access *access)
{
	int system, axis;

	if (find_work(fanuc, access, &system, &axis))
		return -1;
	access->value = length_to_units(fanuc, axis, fanuc->state.memory.work_nm[system][axis]);
	return 0;
}

int system_write_work(struct fanuc *fanuc, const struct system_access *access)
{
	int system, axis;

	if (find_work(fanuc, access, &system, &axis))
		return -1;
	return offsets_store_work(fanuc, system, axis,
				  length_from_units(fanuc, axis, access->value));
}

static int64_t live_position_nm(const struct fanuc *fanuc, enum position_kind kind, int axis)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	int64_t machine_nm = llround(fanuc->live.position.at[axis] * NM_PER_MM);

	switch (kind) {
	case POSITION_MACHINE:
		return rotary_wrap(fanuc, axis, machine_nm);
	case POSITION_WORK:
		return rotary_wrap(fanuc, axis, machine_nm - state_origin_nm(&fanuc->state, axis));
	case POSITION_SKIP:
		return rotary_wrap(fanuc, axis, fanuc->state.memory.skip_nm[axis]);
	case POSITION_LENGTH:
		return modal->length_nm[axis];
	default:
		return llround(fanuc->live.following_error.at[axis] * NM_PER_MM);
	}
}

int system_read_position(struct fanuc *fanuc, struct system_access *access)
{
	int axis = access->column;
	int64_t nm = access->number < 5021 ?
			     rotary_wrap(fanuc, axis, copy_position(fanuc).nm[axis]) :
			     live_position_nm(fanuc, access->row, axis);

	access->value = length_to_units(fanuc, axis, nm);
	return 0;
}
