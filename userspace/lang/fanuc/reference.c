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

	if (take_axes(fanuc, &words))
		return -1;
	target = move_target(fanuc, &words);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		int64_t wanted = reference_nm(fanuc, REFERENCE_FIRST, axis);

		/* An inch program may be unable to come closer than half its increment. */
		if (words.named & 1U << axis &&
		    2 * llabs(target.nm[axis] - wanted) > length_increment_nm(fanuc))
			return refuse_block(
				fanuc, FAULT_OFF_REFERENCE,
				"G27 would end with %c at machine position %.4f, not at its reference position %.4f",
				fanuc->machine->axis[axis].name, nm_to_mm(target.nm[axis]),
				nm_to_mm(wanted));
	}
	return move_rapid(fanuc, &target, false);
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

	if (take_reference_point(fanuc, &point) || take_axes(fanuc, &words))
		return -1;
	via = move_target(fanuc, &words);
	target = via;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		modal->via_nm[axis] = via.nm[axis] - state_offset_nm(&fanuc->state, axis);
		modal->length_nm[axis] = 0;
		target.nm[axis] = reference_nm(fanuc, point, axis);
	}
	modal->via_axes |= words.named;
	if (move_rapid(fanuc, &via, false))
		return -1;
	return move_rapid(fanuc, &target, true);
}

/* G29 */
int reference_come_back(struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	bool incremental = fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL;
	struct axis_words words;
	struct point via, target;

	if (take_axes(fanuc, &words))
		return -1;
	target = move_target(fanuc, &words);
	via = target;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		if (!(modal->via_axes & 1U << axis))
			return refuse_block(
				fanuc, FAULT_NO_VIA_POINT,
				"G29 has no intermediate point for %c: no G28 or G30 has named that axis",
				fanuc->machine->axis[axis].name);
		via.nm[axis] = modal->via_nm[axis] + state_offset_nm(&fanuc->state, axis);
		if (incremental)
			target.nm[axis] = via.nm[axis] + words.nm[axis];
	}
	if (move_rapid(fanuc, &via, true))
		return -1;
	return move_rapid(fanuc, &target, false);
}

/* G53 */
int reference_machine_move(struct fanuc *fanuc)
{
	struct axis_words words;
	struct point target;

	if (take_axes(fanuc, &words))
		return -1;
	target = move_target(fanuc, &words);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		target.nm[axis] = words.nm[axis];
		fanuc->state.modal.length_nm[axis] = 0;
	}
	return move_rapid(fanuc, &target, true);
}
