// SPDX-License-Identifier: GPL-2.0-only
#include "path/travel.h"

#include "base/fault.h"
#include "path/arc.h"

/* Rounding must not refuse an arc that only touches a limit. */
#define SLACK_MM 1e-10

static void span_ends(const struct move *move, struct vec *low, struct vec *high)
{
	for (int i = 0; i < MAX_AXES; i++) {
		bool rising = move->from.at[i] < move->to.at[i];

		low->at[i] = rising ? move->from.at[i] : move->to.at[i];
		high->at[i] = rising ? move->to.at[i] : move->from.at[i];
	}
}

void travel_extents(const struct action *action, struct vec *low, struct vec *high)
{
	span_ends(&action->move, low, high);
	if (action->kind == ACTION_ARC)
		arc_extend_box(&action->move, low, high);
}

static double upper_limit(const struct axis *axis)
{
	return axis->max < MACHINE_MAX_POSITION ? axis->max : MACHINE_MAX_POSITION;
}

static double lower_limit(const struct axis *axis)
{
	return axis->min > -MACHINE_MAX_POSITION ? axis->min : -MACHINE_MAX_POSITION;
}

/* Saves the search for bulges on nearly every arc. */
static bool whole_circle_fits(const struct machine *machine, const struct move *move)
{
	const struct arc *arc = &move->arc;
	double radius = fmax(arc_radius_at(arc, &move->from), arc_radius_at(arc, &move->to));

	for (int i = 0; i < 2; i++) {
		const struct axis *axis = &machine->axis[arc->axis[i]];

		if (arc->center[i] + radius > upper_limit(axis) ||
		    arc->center[i] - radius < lower_limit(axis))
			return false;
	}
	return true;
}

static int refuse(const struct action *action, const struct axis *axis, double reach, double limit,
		  struct alarm *alarm)
{
	return fault_raise(
		alarm, reach > limit ? FAULT_TRAVEL_PLUS : FAULT_TRAVEL_MINUS, action->place,
		"the %s would take %c to machine position %.4f, beyond its limit of %.4f",
		action->kind == ACTION_ARC ? "arc" : "move", axis->name, reach, limit);
}

int travel_check(const struct machine *machine, const struct action *action, struct alarm *alarm)
{
	const struct move *move = &action->move;
	struct vec low, high;

	span_ends(move, &low, &high);
	if (action->kind == ACTION_ARC && !whole_circle_fits(machine, move))
		arc_extend_box(move, &low, &high);
	for (int i = 0; i < machine->axis_count; i++) {
		const struct axis *axis = &machine->axis[i];
		double top = high.at[i] - SLACK_MM, bottom = low.at[i] + SLACK_MM;

		if (top > upper_limit(axis) && top > move->from.at[i])
			return refuse(action, axis, high.at[i], upper_limit(axis), alarm);
		if (bottom < lower_limit(axis) && bottom < move->from.at[i])
			return refuse(action, axis, low.at[i], lower_limit(axis), alarm);
	}
	return 0;
}
