// SPDX-License-Identifier: GPL-2.0-only
/* The box of G22, in machine coordinates. Its faces are allowed. */
#include <string.h>

#include "base/fault.h"
#include "path/arc.h"
#include "path/travel.h"

#define SLACK_MM 1e-7
#define CHORD_ERROR_MM 0.0005
#define MAX_CHORDS 8192

struct zone {
	unsigned int axes;
	struct vec low, high;
};

static struct zone find_zone(const struct machine *machine)
{
	struct zone zone = { 0 };

	for (int i = 0; i < machine->axis_count; i++) {
		int plus = machine->parameters.zone_plus[i],
		    minus = machine->parameters.zone_minus[i];

		if (plus == minus)
			continue;
		zone.axes |= 1U << i;
		zone.low.at[i] = fmin(plus, minus) / 1000;
		zone.high.at[i] = fmax(plus, minus) / 1000;
	}
	return zone;
}

/* The axis that is nearest to a face from inside, and how near. */
static double depth_of(const struct zone *zone, const struct vec *point, int *axis)
{
	double least = INFINITY;

	for (int i = 0; i < MAX_AXES; i++) {
		double depth =
			fmin(point->at[i] - zone->low.at[i], zone->high.at[i] - point->at[i]);

		if (zone->axes & 1U << i && depth < least) {
			least = depth;
			*axis = i;
		}
	}
	return least;
}

/* The axis through whose face the line enters the box or goes deeper, or -1. */
static int line_enters(const struct zone *zone, const struct vec *from, const struct vec *to)
{
	double enter = 0, leave = 1;
	int axis = -1;

	if (depth_of(zone, from, &axis) > SLACK_MM) {
		double middle = (zone->low.at[axis] + zone->high.at[axis]) / 2;

		return (to->at[axis] - from->at[axis]) * (from->at[axis] - middle) > 0 ? -1 : axis;
	}
	for (int i = 0; i < MAX_AXES; i++) {
		double step = to->at[i] - from->at[i];
		double low = zone->low.at[i] + SLACK_MM - from->at[i];
		double high = zone->high.at[i] - SLACK_MM - from->at[i];

		if (!(zone->axes & 1U << i))
			continue;
		if (step == 0 && (low >= 0 || high <= 0))
			return -1;
		if (step == 0)
			continue;
		if (fmin(low / step, high / step) > enter) {
			enter = fmin(low / step, high / step);
			axis = i;
		}
		leave = fmin(leave, fmax(low / step, high / step));
	}
	return enter < leave ? axis : -1;
}

static struct vec arc_point(const struct move *move, double share)
{
	const struct arc *arc = &move->arc;
	struct vec point = vec_add_scaled(move->from, share, vec_sub(move->to, move->from));
	double radius = arc_radius_at(arc, &move->from) * (1 - share) +
			arc_radius_at(arc, &move->to) * share;
	double angle = share * arc->sweep + atan2(move->from.at[arc->axis[1]] - arc->center[1],
						  move->from.at[arc->axis[0]] - arc->center[0]);

	point.at[arc->axis[0]] = arc->center[0] + radius * cos(angle);
	point.at[arc->axis[1]] = arc->center[1] + radius * sin(angle);
	return point;
}

/* Where a dog-leg that has come as far as @point bends next: one more axis arrives there. */
static struct vec next_bend(const struct machine *machine, struct vec point, const struct vec *to)
{
	double time = INFINITY;

	for (int i = 0; i < machine->axis_count; i++)
		if (point.at[i] != to->at[i])
			time = fmin(time,
				    fabs(to->at[i] - point.at[i]) / machine->axis[i].max_velocity);
	for (int i = 0; i < machine->axis_count; i++) {
		double left = to->at[i] - point.at[i], reach = time * machine->axis[i].max_velocity;

		point.at[i] = fabs(left) <= reach + SLACK_MM ? to->at[i] :
							       point.at[i] + copysign(reach, left);
	}
	return point;
}

static int count_pieces(const struct action *action)
{
	const struct move *move = &action->move;

	if (action->kind != ACTION_ARC)
		return move->dogleg ? MAX_AXES : 1;
	/* A chord over the angle a misses its arc by r a^2 / 8. */
	return (int)fmin(MAX_CHORDS,
			 1 + fabs(move->arc.sweep) * sqrt(arc_radius_at(&move->arc, &move->from) /
							  (8 * CHORD_ERROR_MM)));
}

static int refuse(const struct action *action, const struct axis *axis, bool plus,
		  struct alarm *alarm)
{
	return fault_raise(alarm, plus ? FAULT_ZONE_PLUS : FAULT_ZONE_MINUS, action->place,
			   "moving in the %s direction, %c would enter the forbidden zone of G22",
			   plus ? "plus" : "minus", axis->name);
}

static int check_inside(const struct machine *machine, const struct zone *zone,
			const struct action *action, struct alarm *alarm)
{
	const struct move *move = &action->move;
	struct vec from = move->from;
	int pieces = count_pieces(action);

	for (int piece = 1;
	     piece <= pieces && vec_length(vec_sub(move->to, from)) + fabs(move->arc.sweep) > 0;
	     piece++) {
		struct vec to = move->to;
		int axis;

		if (action->kind == ACTION_ARC)
			to = arc_point(move, (double)piece / pieces);
		else if (move->dogleg)
			to = next_bend(machine, from, &move->to);
		axis = line_enters(zone, &from, &to);
		if (axis >= 0)
			return refuse(action, &machine->axis[axis], to.at[axis] > from.at[axis],
				      alarm);
		from = to;
	}
	return 0;
}

int travel_check_zone(const struct machine *machine, const struct action *action,
		      struct alarm *alarm)
{
	const struct vec *from = &action->move.from;
	const struct parameters *parameters = &machine->parameters;
	struct vec low, high;
	bool apart = false;
	struct zone zone;

	if (!memcmp(parameters->zone_plus, parameters->zone_minus, sizeof(parameters->zone_plus)))
		return 0;
	zone = find_zone(machine);
	travel_extents(action, &low, &high);
	for (int i = 0; i < machine->axis_count; i++) {
		bool plus = high.at[i] - SLACK_MM > fmax(zone.high.at[i], from->at[i]);
		bool minus = low.at[i] + SLACK_MM < fmin(zone.low.at[i], from->at[i]);

		if (!(zone.axes & 1U << i))
			continue;
		if (machine->parameters.zone_is_outside && (plus || minus))
			return refuse(action, &machine->axis[i], plus, alarm);
		apart |= high.at[i] <= zone.low.at[i] || low.at[i] >= zone.high.at[i];
	}
	if (machine->parameters.zone_is_outside || apart)
		return 0;
	return check_inside(machine, &zone, action, alarm);
}
