// SPDX-License-Identifier: GPL-2.0-only
#include "control/feeder.h"

#include "control/alarms.h"

/* More is queued only for the sake of a stalled disk; the slowest machine stops in 25 s. */
#define LEAD_NS (90 * 1000000000ULL)

#define READS_PER_FEED 256

void feeder_restart(struct feeder *feeder, const struct vec *position)
{
	planner_restart(feeder->planner, position);
	feeder->rpm = 0;
	feeder->coolant = 0;
	feeder_pass_barrier(feeder);
}

void feeder_pass_barrier(struct feeder *feeder)
{
	feeder->barrier = BARRIER_NONE;
	feeder->drained = false;
}

static void set_barrier(struct feeder *feeder, enum barrier barrier)
{
	planner_stop(feeder->planner);
	feeder->barrier = barrier;
}

static void switch_spindle(struct feeder *feeder, const struct action *action, double rpm)
{
	struct switches switches = { .spindle = true, .rpm = rpm };

	planner_pause(feeder->planner, action, feeder->machine->spindle.settle_time, &switches);
	feeder->rpm = rpm;
}

static void plan_spindle(struct feeder *feeder, const struct action *action)
{
	double rpm = action->spindle.state == SPINDLE_CW  ? action->spindle.rpm :
		     action->spindle.state == SPINDLE_CCW ? -action->spindle.rpm :
							    0;

	/* Never straight from one direction to the other. */
	if (rpm * feeder->rpm < 0)
		switch_spindle(feeder, action, 0);
	if (rpm != feeder->rpm)
		switch_spindle(feeder, action, rpm);
}

static void plan_coolant(struct feeder *feeder, const struct action *action)
{
	uint32_t on = (action->coolant.mist ? OUTPUT_MIST : 0) |
		      (action->coolant.flood ? OUTPUT_FLOOD : 0);
	struct switches switches = { .on = on, .off = (OUTPUT_MIST | OUTPUT_FLOOD) & ~on };

	if (on != feeder->coolant)
		planner_pause(feeder->planner, action, 0, &switches);
	feeder->coolant = on;
}

static void plan_action(struct feeder *feeder, const struct action *action)
{
	switch (action->kind) {
	case ACTION_RAPID:
	case ACTION_LINE:
	case ACTION_ARC:
		planner_move(feeder->planner, action);
		break;
	case ACTION_DWELL:
		planner_pause(feeder->planner, action, action->seconds, NULL);
		break;
	case ACTION_SPINDLE:
		plan_spindle(feeder, action);
		break;
	case ACTION_COOLANT:
		plan_coolant(feeder, action);
		break;
	default:
		set_barrier(feeder, BARRIER_ACTION);
		break;
	}
}

static void read_action(struct feeder *feeder)
{
	switch (interp_next(feeder->interp, &feeder->action, &feeder->alarm)) {
	case INTERP_ACTION:
		if (alarm_of_action(&feeder->alarm, &feeder->action, feeder->tolerates_aux))
			set_barrier(feeder, BARRIER_ALARM);
		else
			plan_action(feeder, &feeder->action);
		break;
	case INTERP_BUSY:
		break;
	case INTERP_WAIT:
		set_barrier(feeder, BARRIER_READ_AHEAD);
		break;
	case INTERP_ALARM:
		set_barrier(feeder, BARRIER_ALARM);
		break;
	}
}

bool feeder_hungry(const struct feeder *feeder, const struct swarf_status *status)
{
	return !feeder->drained && status->room >= SWARF_MAX_BATCH && status->queued_ns < LEAD_NS;
}

int feeder_feed(struct feeder *feeder, const struct swarf_status *status)
{
	unsigned int count = 0, reads = 0;

	while (count < SWARF_MAX_BATCH && reads < READS_PER_FEED && !feeder->drained) {
		struct swarf_segment *segment = &feeder->batch[count];

		if (planner_next(feeder->planner, segment)) {
			segment->sequence = status->tail + count++;
			segment->generation = status->generation;
		} else if (feeder->barrier) {
			feeder->drained = true;
		} else {
			read_action(feeder);
			reads++;
		}
	}
	return count ? link_push(feeder->link, feeder->batch, count) : 0;
}
