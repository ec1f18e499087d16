// SPDX-License-Identifier: GPL-2.0-only
/*
 * With speed v, acceleration a and jerk j along s, an axis p(s) has
 *
 *	velocity     = v p'
 *	acceleration = v^2 p'' + a p'
 *	jerk         = v^3 p''' + 3 v a p'' + j p'
 */
#include "plan/caps.h"

/* The most that the shape alone may take, so that the speed can still change. */
#define SHAPE_SHARE 0.85

/* A ramp that is much shorter would fall inside one segment, which could not follow it. */
#define SHORTEST_RAMP 0.002

struct caps caps_of_axis(const struct axis *axis)
{
	double acceleration = fmin(axis->max_acceleration, axis->max_velocity / SHORTEST_RAMP);

	return (struct caps){ axis->max_velocity, acceleration,
			      fmin(axis->max_jerk, acceleration / SHORTEST_RAMP) };
}

/* An axis that does not move has bounds of zero, and so allows an infinite amount. */
struct caps caps_along(const struct machine *machine, const struct bounds *bounds, double feed)
{
	const double *d1 = bounds->d1.at, *d2 = bounds->d2.at, *d3 = bounds->d3.at;
	double v = feed, a = INFINITY, j = INFINITY;
	struct caps axis[MAX_AXES];

	for (int i = 0; i < machine->axis_count; i++) {
		axis[i] = caps_of_axis(&machine->axis[i]);
		v = fmin(v, axis[i].speed / d1[i]);
		v = fmin(v, sqrt(SHAPE_SHARE * axis[i].acceleration / d2[i]));
		if (d3[i] > 0)
			v = fmin(v, cbrt(SHAPE_SHARE * axis[i].jerk / d3[i]));
	}
	for (int i = 0; i < machine->axis_count; i++) {
		axis[i].jerk -= v * v * v * d3[i];
		a = fmin(a, (axis[i].acceleration - v * v * d2[i]) / d1[i]);
		a = fmin(a, axis[i].jerk / 2 / (3 * v * d2[i]));
	}
	for (int i = 0; i < machine->axis_count; i++)
		j = fmin(j, (axis[i].jerk - 3 * v * a * d2[i]) / d1[i]);
	return (struct caps){ v, a, j };
}
