// SPDX-License-Identifier: GPL-2.0-only
/* G73, G81, G82 and G83, a peck at a step. */
#include "lang/cycle/hole.h"
#include "lang/macro/macro.h"

static int peck(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct cycle_run *run = &fanuc->run;
	int cycle = fanuc_mode(fanuc, GROUP_CYCLE);
	bool deep = cycle == G_DEEP_DRILL;

	run->depth_nm = deep || cycle == G_CHIP_BREAK ? hole_next_depth(fanuc) : run->bottom_nm;
	if (hole_feed(fanuc, run->depth_nm, NULL))
		return -1;
	if (run->depth_nm == run->bottom_nm) {
		if (cycle == G_DRILL_DWELL)
			hole_dwell(fanuc);
		return hole_out(fanuc) ? -1 : hole_next(fanuc);
	}
	fanuc->resume = peck;
	if (deep && hole_rapid(fanuc, run->r_nm))
		return -1;
	return hole_rapid(fanuc, hole_above_depth(fanuc, deep ? parameters->peck_clearance :
								parameters->chip_break));
}

int drill_begin(struct fanuc *fanuc)
{
	return hole_approach(fanuc) ? -1 : peck(fanuc);
}

/* The small-hole cycle. The skip input tells of overload, so each cut waits for its result. */
static int small_after_cut(struct fanuc *fanuc);

static const struct skip overload = { SKIP_STOP, 1 };

static struct move_style travel_style(const struct fanuc *fanuc, int parameter)
{
	double feed = fanuc->state.modal.hole.travel_feed;

	return (struct move_style){ .feed = feed > 0 ? feed : parameter };
}

static int small_cut(struct fanuc *fanuc)
{
	struct move_style style = { .feed = feed_per_minute(fanuc) * fanuc->run.feed_share,
				    .skip = overload };

	if (fanuc->skipped)
		return small_after_cut(fanuc);
	fanuc->resume = small_after_cut;
	return hole_feed(fanuc, hole_next_depth(fanuc), &style);
}

static double share_of(int percent)
{
	return percent ? percent / 100.0 : 1;
}

static void change_conditions(struct fanuc *fanuc, bool overloaded)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct cycle_run *run = &fanuc->run;
	double feed_share = run->feed_share * share_of(overloaded ? parameters->overload_feed :
								    parameters->normal_feed);
	double speed_share =
		share_of(overloaded ? parameters->overload_speed : parameters->normal_speed);

	if ((overloaded ? parameters->steady_after_overload : parameters->steady_otherwise) ||
	    feed_share < parameters->least_peck_feed / 100.0)
		return;
	run->feed_share = fmin(feed_share, WORD_MAX);
	if (speed_share != 1 && run->spindle != SPINDLE_STOP)
		spindle_run_at(fanuc, run->spindle, fanuc->state.modal.rpm * speed_share);
}

static int report(struct fanuc *fanuc, int variable, int count)
{
	return variable >= COMMON_FIRST ? variable_write(fanuc, variable, count) : 0;
}

static int small_finish(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	const struct cycle_run *run = &fanuc->run;

	hole_dwell(fanuc);
	if (hole_out(fanuc) || report(fanuc, parameters->retraction_variable, run->pecks) ||
	    report(fanuc, parameters->overload_variable, run->overloads))
		return -1;
	fanuc_signal(fanuc, SIGNAL_SMALL_HOLE_CYCLE, false);
	if (run->spindle != SPINDLE_STOP && fanuc->state.modal.rpm != run->rpm)
		spindle_run_at(fanuc, run->spindle, run->rpm);
	return hole_next(fanuc);
}

static int small_after_cut(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct move_style back = travel_style(fanuc, parameters->retract_feed);
	struct move_style forth = travel_style(fanuc, parameters->advance_feed);
	struct cycle_run *run = &fanuc->run;
	int64_t reached_nm = move_here(fanuc).nm[fanuc->state.modal.hole.axis];
	bool overloaded = fanuc->skipped;

	if (!overloaded)
		run->depth_nm = hole_next_depth(fanuc);
	else if ((reached_nm - run->depth_nm) * run->sense > 0)
		run->depth_nm = reached_nm;
	if ((run->bottom_nm - run->depth_nm) * run->sense <= 0)
		return small_finish(fanuc);
	run->pecks += run->pecks < WORD_MAX;
	run->overloads += overloaded && run->overloads < WORD_MAX;
	back.flags = ACTION_STEP_AFTER;
	if (hole_feed(fanuc, run->r_nm, &back))
		return -1;
	change_conditions(fanuc, overloaded);
	forth.skip = overload;
	forth.flags = parameters->steps_small_hole ? ACTION_STEP_AFTER : 0;
	fanuc->skipped = false;
	fanuc->resume = small_cut;
	return hole_feed(fanuc, hole_above_depth(fanuc, parameters->small_hole_clearance), &forth);
}

int drill_small_begin(struct fanuc *fanuc)
{
	struct cycle_run *run = &fanuc->run;

	run->pecks = run->overloads = 0;
	run->feed_share = 1;
	run->rpm = fanuc->state.modal.rpm;
	fanuc->skipped = false;
	fanuc_signal(fanuc, SIGNAL_SMALL_HOLE_CYCLE, true);
	return hole_approach(fanuc) ? -1 : small_cut(fanuc);
}
