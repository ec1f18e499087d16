// SPDX-License-Identifier: GPL-2.0-only
#include "path/arc.h"

double arc_sweep(const double from[2], const double to[2], bool counterclockwise)
{
	double cross = from[0] * to[1] - from[1] * to[0];
	double dot = from[0] * to[0] + from[1] * to[1];
	double angle = atan2(counterclockwise ? cross : -cross, dot);

	if (angle <= 0)
		angle += 2 * M_PI;
	return counterclockwise ? angle : -angle;
}

double arc_from_radius(const double chord[2], double radius, bool counterclockwise,
		       double center[2])
{
	double half = hypot(chord[0], chord[1]) / 2;
	double height = sqrt(fmax(0, (fabs(radius) - half) * (fabs(radius) + half)));
	double angle;

	/* The centre of a short arc lies on the side of the chord that the arc turns to. */
	double to_left = (counterclockwise == (radius > 0) ? height : -height) / (2 * half);

	center[0] = chord[0] / 2 - to_left * chord[1];
	center[1] = chord[1] / 2 + to_left * chord[0];
	angle = 2 * atan2(half, radius > 0 ? height : -height);
	return counterclockwise ? angle : -angle;
}

double arc_radius_at(const struct arc *arc, const struct vec *point)
{
	return hypot(point->at[arc->axis[0]] - arc->center[0],
		     point->at[arc->axis[1]] - arc->center[1]);
}

/* At t from 0 to 1, the angle is angle + sweep * t and the radius is radius + growth * t. */
struct spiral {
	double angle, sweep;
	double radius, growth;
};

/* The direction of travel. It turns one way only, as the sweep does. */
static double spiral_heading(const struct spiral *spiral, double t)
{
	return spiral->angle + spiral->sweep * t +
	       atan2((spiral->radius + spiral->growth * t) * spiral->sweep, spiral->growth);
}

static double spiral_find_heading(const struct spiral *spiral, double heading)
{
	double before = 0, after = 1;

	for (int i = 0; i < 48; i++) {
		double middle = (before + after) / 2;

		if ((spiral_heading(spiral, middle) < heading) == (spiral->sweep > 0))
			before = middle;
		else
			after = middle;
	}
	return before;
}

/* An axis turns round where the heading is a multiple of a right angle. */
void arc_extend_box(const struct move *move, struct vec *low, struct vec *high)
{
	const struct arc *arc = &move->arc;
	double start_radius = arc_radius_at(arc, &move->from);
	struct spiral spiral = {
		.angle = atan2(move->from.at[arc->axis[1]] - arc->center[1],
			       move->from.at[arc->axis[0]] - arc->center[0]),
		.sweep = arc->sweep,
		.radius = start_radius,
		.growth = arc_radius_at(arc, &move->to) - start_radius,
	};
	double start = spiral_heading(&spiral, 0) / M_PI_2;
	double end = spiral_heading(&spiral, 1) / M_PI_2;

	for (int quarter = (int)ceil(fmin(start, end)); quarter <= fmax(start, end); quarter++) {
		double t = spiral_find_heading(&spiral, quarter * M_PI_2);
		double angle = spiral.angle + spiral.sweep * t;
		double radius = spiral.radius + spiral.growth * t;
		double point[2] = { arc->center[0] + radius * cos(angle),
				    arc->center[1] + radius * sin(angle) };

		for (int i = 0; i < 2; i++) {
			low->at[arc->axis[i]] = fmin(low->at[arc->axis[i]], point[i]);
			high->at[arc->axis[i]] = fmax(high->at[arc->axis[i]], point[i]);
		}
	}
}
