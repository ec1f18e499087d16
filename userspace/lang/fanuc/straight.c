// SPDX-License-Identifier: GPL-2.0-only
/* G00, G01, G33 and G60. */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"

#define MIN_LEAD_NM 2540
#define MAX_LEAD_MM 500

int straight_run(struct fanuc *fanuc)
{
	int index_axis = rotary_index_axis(fanuc);
	struct axis_words words;
	struct point target;

	if (move_take_target(fanuc, &words, &target))
		return -1;
	if (index_axis >= 0 && words.named & 1U << index_axis)
		return rotary_index(fanuc, index_axis, &words);
	length_warn_dropped(fanuc, words.named);
	if (fanuc_mode(fanuc, GROUP_MOTION) == G_RAPID || fanuc->state.modal.feed_is_rapid)
		return move_rapid(fanuc, &target, NULL);
	return move_line(fanuc, &target, NULL);
}

/* Those of @axes that move stop short of @target, or beyond it, and then all come the same way. */
int straight_approach(struct fanuc *fanuc, const struct point *target, unsigned int axes)
{
	struct point here = move_here(fanuc), before = *target;
	struct vec from = geometry_end_of(fanuc, &here), to = geometry_end_of(fanuc, target);

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		int64_t nm = (int64_t)fanuc->machine->parameters.overrun[axis] * NM_PER_UM;
		struct point step = geometry_fixed_step(fanuc, axis, nm);

		for (int i = 0; axes & 1U << axis && from.at[axis] != to.at[axis] && i < MAX_AXES;
		     i++)
			before.nm[i] -= step.nm[i];
	}
	return move_rapid(fanuc, &before, NULL) ? -1 : move_rapid(fanuc, target, NULL);
}

int straight_one_way(struct fanuc *fanuc)
{
	struct axis_words words;
	struct point target;

	if (move_take_target(fanuc, &words, &target))
		return -1;
	length_warn_dropped(fanuc, words.named);
	return straight_approach(fanuc, &target, words.named);
}

/* The lead is measured along the axis that goes furthest. */
int straight_thread(struct fanuc *fanuc)
{
	struct move_style style = {
		.flags = ACTION_NO_OVERRIDE | ACTION_DEFER_HOLD | ACTION_NO_REVERSE |
			 ACTION_NO_SINGLE_BLOCK,
		.sync = SYNC_THREAD,
	};
	int64_t lead_nm = fanuc->state.modal.lead_nm;
	struct point here = move_here(fanuc), target;
	double longest = 0, length = 0;
	struct axis_words words;

	if (move_take_target(fanuc, &words, &target))
		return -1;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		double step = (double)llabs(target.nm[axis] - here.nm[axis]);

		longest = fmax(longest, step);
		length = hypot(length, step);
	}
	if (length == 0)
		return 0;
	if (lead_nm < MIN_LEAD_NM || nm_to_mm(lead_nm) > MAX_LEAD_MM)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "G33 needs an F of its own, a lead of up to %d mm",
				    MAX_LEAD_MM);
	style.pitch = nm_to_mm(lead_nm) * length / longest;
	if (move_line(fanuc, &target, &style))
		return -1;
	/* The tool must leave the thread before a hold can act. */
	fanuc->next_flags |= ACTION_DEFER_HOLD;
	return 0;
}
