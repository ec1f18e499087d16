// SPDX-License-Identifier: GPL-2.0-only
/* H, D, G43, G44 and G49. A change of the length in force is taken up by the block's move. */
#include "lang/fanuc/fanuc.h"

#define MAX_CANCELLED_AXES 2

static int take_offset_number(struct fanuc *fanuc, char address, int *number)
{
	const struct word *word = peek_word(fanuc, address);

	if (!word)
		return 0;
	if (word->digits > MAX_TOOL_OFFSET && (!word->point || word->computed))
		return refuse_word(fanuc, FAULT_OFFSET_NUMBER, word,
				   "%s: the tool offsets are numbered up to %d",
				   word_name(word).text, MAX_TOOL_OFFSET);
	return take_whole(fanuc, address, number) ? -1 : life_offset(fanuc, address, number);
}

int64_t length_stored_nm(const struct fanuc *fanuc, int number)
{
	const int64_t *offset = fanuc->state.memory.tool_nm[number];

	return offset[LENGTH_GEOMETRY] + offset[LENGTH_WEAR];
}

static void set_length(struct fanuc *fanuc, int axis, int64_t nm)
{
	fanuc->length_change_nm[axis] += nm - fanuc->state.modal.length_nm[axis];
	fanuc->state.modal.length_nm[axis] = nm;
}

static unsigned int offset_axes(const struct fanuc *fanuc)
{
	unsigned int axes = 0;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		axes |= (fanuc->state.modal.length_nm[axis] ? 1U : 0) << axis;
	return axes;
}

static int clear_lengths(struct fanuc *fanuc)
{
	if (__builtin_popcount(offset_axes(fanuc)) > MAX_CANCELLED_AXES)
		return refuse_block(
			fanuc, FAULT_AXIS_COUNT,
			"G49 cancels at most %d axes at once; cancel the others with H0",
			MAX_CANCELLED_AXES);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		set_length(fanuc, axis, 0);
	return 0;
}

/* The axis of types A, B and C; -1 if the machine has none. */
static int find_axis(struct fanuc *fanuc, int *axis)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	unsigned int named = take_named_axes(fanuc);
	int plane = fanuc_mode(fanuc, GROUP_PLANE);

	if (block_g(&fanuc->block, GROUP_LENGTH) == G_NONE &&
	    (parameters->length_type_c || (parameters->length_type_b && fanuc->state.modal.h))) {
		*axis = fanuc->state.modal.length_axis;
	} else if (parameters->length_type_c) {
		if (__builtin_popcount(named) != 1 ||
		    (offset_axes(fanuc) & ~named && !parameters->length_on_many))
			return refuse_block(
				fanuc, FAULT_LENGTH_AXIS,
				"G43 and G44 of type C name one axis, and no other may have a length in force");
		*axis = __builtin_ctz(named);
	} else {
		*axis = machine_find_role(
			fanuc->machine, !parameters->length_type_b || plane == G_PLANE_XY ? ROLE_Z :
					plane == G_PLANE_ZX				  ? ROLE_Y :
											    ROLE_X);
	}
	return 0;
}

static void check_wheel(struct fanuc *fanuc, int64_t nm)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int least = fanuc->machine->parameters.least_wheel;
	bool small = least && modal->h && nm < (int64_t)least * NM_PER_UM;

	if (small != modal->small_wheel)
		fanuc_signal(fanuc, SIGNAL_SMALL_WHEEL, small);
	modal->small_wheel = small;
}

static bool comes_back(const struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	return fanuc->state.modal.length_dropped && parameters->length_returns &&
	       !parameters->length_type_c && !parameters->geometry.radius_by_h &&
	       block_g(&fanuc->block, GROUP_CUTTER) == G_NONE && take_named_axes(fanuc);
}

/*
 * Where H numbers the cutter radius, it is a length only beside G43 or G44, and a length that was
 * dropped needs both to come back, unless the parameters let the code alone do it.
 */
static bool selects_length(const struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	int code = block_g(&fanuc->block, GROUP_LENGTH);

	if (!parameters->geometry.radius_by_h)
		return code != G_NONE || peek_word(fanuc, 'H');
	if (code == G_NONE || code == G_LENGTH_OFF)
		return code == G_LENGTH_OFF;
	return peek_word(fanuc, 'H') || !fanuc->state.modal.length_dropped ||
	       (parameters->length_returns && !parameters->length_type_c);
}

int length_select(struct fanuc *fanuc, bool may_restore)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	bool selects = selects_length(fanuc);
	bool takes_h = peek_word(fanuc, 'H') || !fanuc->machine->parameters.geometry.radius_by_h;
	bool d_sets_h = fanuc->machine->parameters.fs15_format && peek_word(fanuc, 'D') &&
			!peek_word(fanuc, 'H');
	int axis = modal->length_axis;
	int64_t nm;

	if (take_offset_number(fanuc, 'H', &modal->h) || take_offset_number(fanuc, 'D', &modal->d))
		return -1;
	if (d_sets_h)
		modal->h = modal->d;
	if (!selects && !(may_restore && comes_back(fanuc)))
		return 0;
	modal->length_dropped = false;
	if (fanuc_mode(fanuc, GROUP_LENGTH) == G_LENGTH_OFF)
		return clear_lengths(fanuc);
	if (selects && find_axis(fanuc, &axis))
		return -1;
	if (selects && takes_h)
		modal->length_h = modal->h;
	nm = length_stored_nm(fanuc, modal->length_h);
	if (axis < 0 && nm)
		return refuse_block(fanuc, FAULT_LENGTH_CHANGE,
				    "H%d holds a tool length, and the machine has no axis for it",
				    modal->h);
	if (axis >= 0)
		set_length(fanuc, axis,
			   fanuc_mode(fanuc, GROUP_LENGTH) == G_LENGTH_PLUS ? nm : -nm);
	modal->length_axis = axis;
	check_wheel(fanuc, nm);
	return 0;
}

int length_check_unchanged(struct fanuc *fanuc)
{
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (fanuc->length_change_nm[axis])
			return refuse_block(
				fanuc, FAULT_LENGTH_CHANGE,
				"the tool length changes by %.4f mm, which needs a block with G00 or G01",
				nm_to_mm(fanuc->length_change_nm[axis]));
	return 0;
}

void length_drop(struct fanuc *fanuc, int axis)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	modal->length_nm[axis] = 0;
	if (axis == modal->length_axis && modal->g[GROUP_LENGTH] != G_LENGTH_OFF)
		modal->length_dropped = true;
}

void length_warn_dropped(struct fanuc *fanuc, unsigned int axes)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;

	if (modal->length_dropped && modal->h && modal->length_axis >= 0 &&
	    axes & 1U << modal->length_axis)
		fanuc_warn(
			fanuc, FAULT_LENGTH_SUSPENDED, 0,
			"%c moves without the length of H%d, which G28, G30, G53 or a reset has dropped; write G43 H%d again",
			fanuc->machine->axis[modal->length_axis].name, modal->h, modal->h);
}
