// SPDX-License-Identifier: GPL-2.0-only
#include "plan/sequence.h"

void sequence_restart(struct sequence *sequence, const struct vec *position)
{
	planner_restart(sequence->planner, position);
	sequence->rpm = 0;
	sequence->coolant = 0;
}

static void switch_spindle(struct sequence *sequence, const struct action *action, double rpm,
			   double settle)
{
	struct switches switches = { .spindle = true, .rpm = rpm };

	planner_pause(sequence->planner, action, settle, &switches);
	sequence->rpm = rpm;
}

static void plan_spindle(struct sequence *sequence, const struct action *action)
{
	double sign = action->spindle.state == SPINDLE_CCW ? -1 : 1;
	double rpm = action->spindle.state == SPINDLE_STOP ? 0 : sign * action->spindle.rpm;
	double settle = sequence->machine->spindle.settle_time;
	bool reverses = rpm * sequence->rpm < 0;

	/* A tap in its hole cannot wait for the spindle; anything else stops it before it reverses.
	 */
	if (reverses && action->flags & ACTION_DEFER_HOLD)
		settle = 0;
	else if (reverses)
		switch_spindle(sequence, action, 0, settle);
	if (rpm != sequence->rpm)
		switch_spindle(sequence, action, rpm, settle);
}

static void plan_coolant(struct sequence *sequence, const struct action *action)
{
	uint32_t on = (action->coolant.mist ? OUTPUT_MIST : 0) |
		      (action->coolant.flood ? OUTPUT_FLOOD : 0);
	struct switches switches = { .on = on, .off = (OUTPUT_MIST | OUTPUT_FLOOD) & ~on };

	if (on != sequence->coolant)
		planner_pause(sequence->planner, action, 0, &switches);
	sequence->coolant = on;
}

bool sequence_plan(struct sequence *sequence, const struct action *action)
{
	switch (action->kind) {
	case ACTION_RAPID:
	case ACTION_LINE:
	case ACTION_ARC:
		planner_move(sequence->planner, action);
		return true;
	case ACTION_DWELL:
		planner_pause(sequence->planner, action, action->seconds, NULL);
		return true;
	case ACTION_SPINDLE:
		plan_spindle(sequence, action);
		return true;
	case ACTION_COOLANT:
		plan_coolant(sequence, action);
		return true;
	case ACTION_TOOL:
		/* Switches nothing, but bars going back along the path of the last tool. */
		planner_pause(sequence->planner, action, 0, &(struct switches){ 0 });
		return false;
	default:
		planner_stop(sequence->planner);
		return false;
	}
}
