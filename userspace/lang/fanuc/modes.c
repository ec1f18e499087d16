// SPDX-License-Identifier: GPL-2.0-only
/* Modal G codes, and those with words of their own that are no move. */
#include "lang/fanuc/fanuc.h"

/* G22: X Y Z are one corner and I J K the other, in machine coordinates. */
static int set_zone(struct fanuc *fanuc)
{
	struct parameters *parameters = &fanuc->state.machine.parameters;

	for (int i = 0; i < 6; i++) {
		int axis = machine_find_role(fanuc->machine, ROLE_X + i % 3);
		int *corner = i < 3 ? parameters->zone_plus : parameters->zone_minus;
		char address = "XYZIJK"[i];
		int64_t nm = 0;

		if (axis < 0 || !peek_word(fanuc, address))
			continue;
		if (take_length(fanuc, address, &nm))
			return -1;
		corner[axis] = (int)llround((double)nm / NM_PER_UM);
		fanuc_record(fanuc, &corner[axis]);
	}
	return 0;
}

static int set_infeed(struct fanuc *fanuc)
{
	int64_t nm = 0;

	if (take_length(fanuc, 'R', &nm))
		return -1;
	if (nm <= 0)
		return refuse_block(fanuc, FAULT_INFEED,
				    "G161 needs an R above zero, the way for each trigger");
	fanuc->state.modal.infeed_nm = nm;
	return 0;
}

int modes_select(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	const struct block *block = &fanuc->block;
	int feed_mode = modal->g[GROUP_FEED_MODE], cycle = modal->g[GROUP_CYCLE];

	if (!block->groups)
		return 0;
	if (spindle_select_mode(fanuc) || hole_check_plane(fanuc))
		return -1;
	if (block_g(block, GROUP_UNITS) != G_NONE) {
		offsets_select_units(fanuc, block_g(block, GROUP_UNITS));
		fanuc->next_flags |= ACTION_NO_REVERSE;
	}
	for (uint32_t groups = block->groups & ~(1U << GROUP_ONE_SHOT); groups;
	     groups &= groups - 1) {
		int group = __builtin_ctz(groups);

		modal->g[group] = block->g[group].number;
	}
	/* An F means something else in each mode, so none is carried over. */
	if (modal->g[GROUP_FEED_MODE] != feed_mode)
		modal->feed_nm = 0;
	if (block_g(block, GROUP_MACRO) == G_MACRO_OFF)
		call_cancel_modal(fanuc);
	hole_select(fanuc, cycle);
	grind_select(fanuc);
	if (block_g(block, GROUP_STROKE_CHECK) == G_ZONE_ON && set_zone(fanuc))
		return -1;
	return block_g(block, GROUP_INFEED) == G_INFEED_ON ? set_infeed(fanuc) : 0;
}
