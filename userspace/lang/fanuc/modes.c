// SPDX-License-Identifier: GPL-2.0-only
/* Modal G codes, and those with words of their own that are no move. */
#include "lang/fanuc/fanuc.h"

#define ABSENT (-1)
#define MAX_PRECISION 10

/* The P of G05. */
enum {
	HIGH_SPEED_OFF = 0,
	HIGH_SPEED_REMOTE = 1,
	HIGH_SPEED_LINES = 2,
	HIGH_SPEED_PRECISE = 10000,
	HIGH_SPEED_LAST_CYCLE = 10999
};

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

/* Turning one mode off leaves another alone. */
static void switch_contour(struct fanuc *fanuc, enum contour_mode mode, bool on)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	if (!on && modal->contour != mode)
		return;
	modal->contour = on ? mode : CONTOUR_NORMAL;
	modal->precision = 0;
	fanuc->next_flags |= ACTION_NO_REVERSE;
}

static int take_precision(struct fanuc *fanuc)
{
	int *precision = &fanuc->state.modal.precision;

	if (!peek_word(fanuc, 'R'))
		return 0;
	if (take_whole(fanuc, 'R', precision))
		return -1;
	if (*precision < 1 || *precision > MAX_PRECISION)
		return refuse_block(fanuc, FAULT_RANGE, "the precision level is R1 to R%d, not R%d",
				    MAX_PRECISION, *precision);
	return 0;
}

static int check_precise(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	if (!parameters->dry_run_feed)
		return refuse_block(fanuc, FAULT_NO_DRY_RUN_FEED,
				    "G05 P10000 needs a feed in parameter 1410");
	if (!parameters->max_feed)
		return refuse_block(fanuc, FAULT_NO_MAX_FEED,
				    "G05 P10000 needs a feed in parameter 1422");
	return take_precision(fanuc);
}

/* G05 */
int modes_high_speed(struct fanuc *fanuc)
{
	int p = ABSENT;

	if (take_whole(fanuc, 'P', &p))
		return -1;
	if (p == ABSENT || p == HIGH_SPEED_REMOTE ||
	    (p > HIGH_SPEED_PRECISE && p <= HIGH_SPEED_LAST_CYCLE))
		return refuse_block(
			fanuc, FAULT_NOT_BUILT,
			"the remote buffer and stored high-speed cycles are not built; G05 P0, P2 and P10000 are");
	if (p != HIGH_SPEED_OFF && p != HIGH_SPEED_LINES && p != HIGH_SPEED_PRECISE)
		return refuse_block(fanuc, FAULT_CONTOUR_CODE,
				    "G05 takes P0, P2 or P10000, not P%d", p);
	if (p != HIGH_SPEED_PRECISE)
		fanuc->geometry.smooth_axes = 0;
	switch_contour(fanuc, CONTOUR_FAST_LINES, p == HIGH_SPEED_LINES);
	switch_contour(fanuc, CONTOUR_PRECISE, p == HIGH_SPEED_PRECISE);
	return p == HIGH_SPEED_PRECISE ? check_precise(fanuc) : 0;
}

/* G05.1 */
int modes_fine_contour(struct fanuc *fanuc)
{
	int q = ABSENT;

	if (take_whole(fanuc, 'Q', &q))
		return -1;
	if (q == 2)
		return spline_smooth_on(fanuc);
	if (q != 0 && q != 1)
		return refuse_block(fanuc, FAULT_CONTOUR_CODE,
				    "G05.1 needs Q1 or Q2 to begin a mode, or Q0 to end it");
	fanuc->geometry.smooth_axes = 0;
	switch_contour(fanuc, CONTOUR_FINE, q);
	return q ? take_precision(fanuc) : 0;
}

/* G08 */
int modes_look_ahead(struct fanuc *fanuc)
{
	int p = ABSENT;

	if (take_whole(fanuc, 'P', &p))
		return -1;
	if (p != 0 && p != 1)
		return refuse_block(fanuc, FAULT_LOOK_AHEAD,
				    "G08 needs P1 to begin its mode, or P0 to end it");
	switch_contour(fanuc, CONTOUR_LOOK_AHEAD, p);
	return 0;
}

/* A block under G05 P2: an increment at a feed per minute, whatever the modes say. */
int modes_fast_line(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct move_style style = { .feed = nm_to_mm(modal->feed_nm),
				    .flags = ACTION_NO_SINGLE_BLOCK };
	struct point target = move_here(fanuc);
	struct axis_words words;

	if (fanuc->block.groups || fanuc->block.m_count || fanuc->block.corner.address ||
	    fanuc_mode(fanuc, GROUP_FEED_MODE) != G_PER_MINUTE)
		return refuse_block(
			fanuc, FAULT_G_CODE,
			"under G05 P2, which needs G94, a block holds only axes and F; end it with G05 P0");
	if (feed_take_rate(fanuc, 'F', &style.feed) || take_axes(fanuc, &words) ||
	    take_check_none_left(fanuc))
		return -1;
	modal->feed_nm = llround(style.feed * NM_PER_MM);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		target.nm[axis] += words.nm[axis];
	return move_line(fanuc, &target, &style);
}
