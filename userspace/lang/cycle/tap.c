// SPDX-License-Identifier: GPL-2.0-only
/* G84 and G74, with a floating holder or rigid. From R to R nothing may change the feed. */
#include "lang/cycle/hole.h"

#define TAP_FLAGS (ACTION_NO_OVERRIDE | ACTION_DEFER_HOLD | ACTION_NO_REVERSE)

static bool is_left_handed(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_CYCLE) == G_TAP_LEFT ||
	       fanuc_mode(fanuc, GROUP_CYCLE) == G_RIGID_TAP_LEFT;
}

static int leave(struct fanuc *fanuc)
{
	fanuc->flags &= ~TAP_FLAGS;
	return hole_out(fanuc) ? -1 : hole_next(fanuc);
}

static int tap_floating(struct fanuc *fanuc)
{
	bool left = is_left_handed(fanuc);

	fanuc->flags |= TAP_FLAGS;
	if (hole_feed(fanuc, fanuc->run.bottom_nm, NULL))
		return -1;
	hole_dwell(fanuc);
	spindle_set(fanuc, left ? SPINDLE_CW : SPINDLE_CCW);
	if (hole_feed(fanuc, fanuc->run.r_nm, NULL))
		return -1;
	spindle_set(fanuc, left ? SPINDLE_CCW : SPINDLE_CW);
	return leave(fanuc);
}

static double rigid_feed(const struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;

	return nm_to_mm(modal->feed_nm) *
	       (modal->g[GROUP_FEED_MODE] == G_PER_TURN ? modal->speed : 1);
}

static double max_rigid_rpm(const struct machine *machine)
{
	const int *gears = machine->parameters.max_tap_speed;
	double highest = fmax(gears[0], fmax(gears[1], gears[2]));

	return highest > 0 ? fmin(highest, machine->spindle.max_rpm) : machine->spindle.max_rpm;
}

/* The tap follows its thread both ways, so the spindle's direction goes with that of the move. */
static int rigid_move(struct fanuc *fanuc, int64_t level_nm, bool cutting)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	const struct fanuc_modal *modal = &fanuc->state.modal;
	bool inwards = (level_nm - move_here(fanuc).nm[modal->hole.axis]) * fanuc->run.sense > 0;
	struct move_style style = { .feed = rigid_feed(fanuc), .sync = SYNC_RIGID };

	style.pitch = style.feed / modal->speed * (inwards == is_left_handed(fanuc) ? -1 : 1);
	if (!cutting && parameters->fast_extraction && parameters->extraction_percent)
		style.feed *= fmin(parameters->extraction_percent / 100.0,
				   max_rigid_rpm(fanuc->machine) / modal->speed);
	return hole_feed(fanuc, level_nm, &style);
}

static int rigid_peck(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct cycle_run *run = &fanuc->run;

	run->depth_nm = hole_next_depth(fanuc);
	if (rigid_move(fanuc, run->depth_nm, true))
		return -1;
	if (run->depth_nm == run->bottom_nm) {
		hole_dwell(fanuc);
		if (rigid_move(fanuc, run->r_nm, false))
			return -1;
		hole_dwell(fanuc);
		return leave(fanuc);
	}
	fanuc->resume = rigid_peck;
	if (parameters->tap_pecks_to_r && rigid_move(fanuc, run->r_nm, false))
		return -1;
	return rigid_move(fanuc, hole_above_depth(fanuc, parameters->tap_clearance), false);
}

static int check_rigid(struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	int max_feed = fanuc->machine->parameters.max_feed;

	if (modal->g[GROUP_SURFACE_SPEED] == G_SURFACE_SPEED)
		return refuse_block(fanuc, FAULT_CONFLICT,
				    "rigid tapping needs a constant spindle speed, G97");
	if (!modal->speed || modal->speed > max_rigid_rpm(fanuc->machine))
		return refuse_block(fanuc, FAULT_RIGID_SPEED,
				    "rigid tapping takes S1 to S%.0f, not S%d",
				    max_rigid_rpm(fanuc->machine), modal->speed);
	if (!modal->feed_nm)
		return refuse_block(fanuc, FAULT_RIGID_FEED,
				    "rigid tapping needs an F, under G94 or G95");
	if (max_feed && rigid_feed(fanuc) > max_feed)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "tapping at %.0f mm/min is above the highest feed, %d",
				    rigid_feed(fanuc), max_feed);
	return 0;
}

int tap_begin(struct fanuc *fanuc)
{
	if (fanuc->state.modal.hole.rigid != RIGID_TAPPING)
		return hole_approach(fanuc) ? -1 : tap_floating(fanuc);
	if (check_rigid(fanuc))
		return -1;
	if (fanuc->state.modal.spindle != SPINDLE_STOP)
		spindle_set(fanuc, SPINDLE_STOP);
	if (hole_approach(fanuc))
		return -1;
	fanuc->flags |= fanuc->machine->parameters.tap_may_hold ? TAP_FLAGS & ~ACTION_DEFER_HOLD :
								  TAP_FLAGS;
	return rigid_peck(fanuc);
}
