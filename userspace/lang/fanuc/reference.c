// SPDX-License-Identifier: GPL-2.0-only
/* Moves to fixed places of the machine: G27 to G30.1, and G53. */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"

static int64_t reference_nm(const struct fanuc *fanuc, enum reference_point point, int axis)
{
	return (int64_t)fanuc->machine->parameters.reference[point][axis] * NM_PER_UM;
}

/* G27 */
int reference_check(struct fanuc *fanuc)
{
	struct axis_words words;
	struct point target;
	struct vec end;

	if (move_take_target(fanuc, &words, &target))
		return -1;
	end = geometry_end_of(fanuc, &target);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		int64_t end_nm = llround(end.at[axis] * NM_PER_MM);
		int64_t wanted = rotary_nearest(fanuc, axis, end_nm,
						reference_nm(fanuc, REFERENCE_FIRST, axis));

		/* An inch program may be unable to come closer than half its increment. */
		if (words.named & 1U << axis &&
		    2 * llabs(end_nm - wanted) > length_increment_nm(fanuc))
			return refuse_block(
				fanuc, FAULT_OFF_REFERENCE,
				"G27 would end with %c at machine position %.4f, not at its reference position %.4f",
				fanuc->machine->axis[axis].name, nm_to_mm(end_nm),
				nm_to_mm(wanted));
	}
	return move_rapid(fanuc, &target, NULL);
}

static int take_reference_point(struct fanuc *fanuc, enum reference_point *point)
{
	int code = block_g(&fanuc->block, GROUP_ONE_SHOT);
	int number = 2;

	if (code != G_TO_OTHER_REFERENCE) {
		*point = code == G_TO_REFERENCE ? REFERENCE_FIRST : REFERENCE_FLOATING;
		return 0;
	}
	if (take_whole(fanuc, 'P', &number))
		return -1;
	if (number < 2 || number > 4)
		return refuse_block(fanuc, FAULT_REFERENCE_NUMBER,
				    "G30 takes P2, P3 or P4, not P%d", number);
	*point = REFERENCE_FIRST + number - 1;
	return 0;
}

/* G28, G30 and G30.1 */
int reference_go(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	enum reference_point point;
	struct axis_words words;
	struct point via, target;
	bool indexes = rotary_index_axis(fanuc) >= 0 && peek_word(fanuc, 'B');

	if (take_reference_point(fanuc, &point) || move_take_target(fanuc, &words, &via))
		return -1;
	if (indexes)
		rotary_clamp(fanuc, false);
	if (move_rapid(fanuc, &via, NULL))
		return -1;
	target = fanuc->position;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		modal->via_nm[axis] = via.nm[axis];
		length_drop(fanuc, axis);
		target.nm[axis] = rotary_nearest(fanuc, axis, target.nm[axis],
						 reference_nm(fanuc, point, axis));
	}
	modal->via_axes |= words.named;
	if (move_in_machine(fanuc, words.named, &target))
		return -1;
	if (indexes)
		rotary_clamp(fanuc, true);
	return 0;
}

/* G29 */
int reference_come_back(struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	static const struct move_style dogleg = { .dogleg = true };
	bool incremental = fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL;
	struct axis_words words;
	struct point via, target;

	if (move_take_target(fanuc, &words, &target))
		return -1;
	via = target;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		if (!(modal->via_axes & 1U << axis))
			return refuse_block(
				fanuc, FAULT_NO_VIA_POINT,
				"G29 has no intermediate point for %c: no G28 or G30 has named that axis",
				fanuc->machine->axis[axis].name);
		via.nm[axis] = modal->via_nm[axis];
		if (incremental)
			target.nm[axis] = via.nm[axis] + words.nm[axis];
	}
	if (move_rapid(fanuc, &via, &dogleg))
		return -1;
	compensation_resume(fanuc);
	return move_rapid(fanuc, &target, NULL);
}

/* G53 */
int reference_machine_move(struct fanuc *fanuc)
{
	struct point target = move_here(fanuc);
	struct axis_words words;

	if (take_axes(fanuc, &words))
		return -1;
	fanuc->moves = words.named;
	target = move_to_machine(fanuc, &target);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		target.nm[axis] = rotary_nearest(fanuc, axis, target.nm[axis], words.nm[axis]);
		length_drop(fanuc, axis);
	}
	return move_in_machine(fanuc, words.named, &target);
}
