// SPDX-License-Identifier: GPL-2.0-only
/*
 * A blend reaches a distance d along each move. Where the direction steps by the vector T and the
 * curvature by K, it strays 3 d T / 16 + d^2 K / 70 from the path; at speed v it adds about
 * 0.75 v^2 T / d of acceleration and v^3 (1.5 T / d^2 + 0.75 K / d) of jerk.
 */
#include "plan/junction.h"

/* Steps below these are the rounding of doubles. */
#define SMOOTH_DIRECTION 1e-9
#define SMOOTH_CURVATURE 1e-9

/* Below this, rounding in the positions outweighs the shape of the blend. */
#define LEAST_TRIM 1e-5

#define MOST_ARC_TRIM_RADIANS 0.4
#define TRAVEL_SLACK 0.0005

/* The share of each limit that a blend at full speed aims to take. */
#define GENTLE 0.25

static double trim_for_tolerance(double turn, double bend, double tolerance)
{
	double linear = 3 * turn / 16, square = bend / 70;

	return 2 * tolerance / (linear + sqrt(linear * linear + 4 * square * tolerance));
}

static double trim_for_speed(const struct machine *machine, const struct vec *turn,
			     const struct vec *bend, double v)
{
	double trim = 10 * LEAST_TRIM;

	for (int i = 0; i < machine->axis_count; i++) {
		double t = fabs(turn->at[i]), k = fabs(bend->at[i]);
		double cube = v * v * v / (GENTLE * machine->axis[i].max_jerk);

		trim = fmax(trim, 0.75 * v * v * t / (GENTLE * machine->axis[i].max_acceleration));
		trim = fmax(trim, sqrt(1.5 * cube * t) + 0.75 * cube * k);
	}
	return trim;
}

static double trim_for_arc(const struct element *element)
{
	return element->kind == ELEMENT_ARC ? MOST_ARC_TRIM_RADIANS / fabs(element->arc.turn) :
					      INFINITY;
}

static bool within_travel(const struct machine *machine, const struct vec *point)
{
	for (int i = 0; i < machine->axis_count; i++)
		if (point->at[i] < machine->axis[i].min - TRAVEL_SLACK ||
		    point->at[i] > machine->axis[i].max + TRAVEL_SLACK)
			return false;
	return true;
}

/* Compares points of equal s, which bounds the distance from either curve to the other. */
static bool blend_fits(const struct junction *junction, const struct machine *machine,
		       const struct element *blend)
{
	enum {
		STEPS = 16
	};
	double trim = blend->length / 2;

	for (int step = 1; step < STEPS; step++) {
		double s = blend->length * step / STEPS;
		struct vec point = element_at(blend, s).p;
		struct jet path = s < trim ? element_at(junction->before,
							junction->before->length + s - trim) :
					     element_at(junction->after, s - trim);

		if (vec_length(vec_sub(point, path.p)) > 0.98 * junction->tolerance ||
		    !within_travel(machine, &point))
			return false;
	}
	return true;
}

enum junction_kind junction_round(const struct junction *junction, const struct machine *machine,
				  struct element *blend)
{
	const struct element *before = junction->before, *after = junction->after;
	struct jet end = element_at(before, before->length), start = element_at(after, 0);
	struct vec turn = vec_sub(start.d1, end.d1), bend = vec_sub(start.d2, end.d2);
	bool lines = before->kind == ELEMENT_LINE && after->kind == ELEMENT_LINE;
	double trim;

	if (vec_length(turn) < SMOOTH_DIRECTION && vec_length(bend) < SMOOTH_CURVATURE)
		return JUNCTION_SMOOTH;
	trim = trim_for_tolerance(vec_length(turn), vec_length(bend), 0.97 * junction->tolerance);
	trim = fmin(trim, trim_for_speed(machine, &turn, &bend, junction->speed));
	trim = fmin(fmin(trim, junction->most_trim),
		    fmin(trim_for_arc(before), trim_for_arc(after)));
	while (trim >= LEAST_TRIM) {
		end = element_at(before, before->length - trim);
		start = element_at(after, trim);
		element_between(blend, &end, &start, 2 * trim);
		/* Between two lines the estimate is exact, and the blend stays inside the corner.
		 */
		if (lines || blend_fits(junction, machine, blend))
			return JUNCTION_BLENDED;
		trim *= 0.8;
	}
	return JUNCTION_SHARP;
}
