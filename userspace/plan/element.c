// SPDX-License-Identifier: GPL-2.0-only
#include "plan/element.h"

#include "path/arc.h"

static void arc_of_move(struct element *element, const struct move *move, const struct vec *from)
{
	const struct arc *arc = &move->arc;
	double radius = arc_radius_at(arc, from), end_radius = arc_radius_at(arc, &move->to);
	double angle = atan2(from->at[arc->axis[1]] - arc->center[1],
			     from->at[arc->axis[0]] - arc->center[0]);
	double end_angle = atan2(move->to.at[arc->axis[1]] - arc->center[1],
				 move->to.at[arc->axis[0]] - arc->center[0]);
	/* The ends, not the sweep, decide the last digits, so that the arc meets its neighbours. */
	double sweep = arc->sweep + remainder(end_angle - angle - arc->sweep, 2 * M_PI);
	double in_plane = hypot(fmax(radius, end_radius) * sweep, end_radius - radius);

	for (int side = 0; side < 2; side++) {
		element->arc.axis[side] = arc->axis[side];
		element->arc.center[side] = arc->center[side];
		element->c[1].at[arc->axis[side]] = 0;
	}
	element->kind = ELEMENT_ARC;
	element->length = hypot(in_plane, vec_length(element->c[1]));
	element->arc.radius = radius;
	element->arc.growth = (end_radius - radius) / element->length;
	element->arc.angle = angle;
	element->arc.turn = sweep / element->length;
}

void element_of_move(struct element *element, const struct action *action, const struct vec *from)
{
	element->kind = ELEMENT_LINE;
	element->c[0] = *from;
	element->c[1] = vec_sub(action->move.to, *from);
	element->length = vec_length(element->c[1]);
	if (action->kind == ACTION_ARC)
		arc_of_move(element, &action->move, from);
	element->c[1] = vec_scale(element->c[1], 1 / element->length);
}

void element_between(struct element *element, const struct jet *start, const struct jet *end,
		     double length)
{
	double h = length;

	element->kind = ELEMENT_BLEND;
	element->length = length;
	for (int i = 0; i < MAX_AXES; i++) {
		/* What the start's own parabola misses at the end, in value, slope and bend. */
		double slope = start->d1.at[i], bend = start->d2.at[i];
		double e0 = (end->p.at[i] - start->p.at[i] - slope * h - bend * h * h / 2) / h;
		double e1 = end->d1.at[i] - slope - bend * h;
		double e2 = (end->d2.at[i] - bend) * h;

		element->c[0].at[i] = start->p.at[i];
		element->c[1].at[i] = slope;
		element->c[2].at[i] = bend / 2;
		element->c[3].at[i] = (10 * e0 - 4 * e1 + e2 / 2) / (h * h);
		element->c[4].at[i] = (-15 * e0 + 7 * e1 - e2) / (h * h * h);
		element->c[5].at[i] = (6 * e0 - 3 * e1 + e2 / 2) / (h * h * h * h);
	}
}

void element_trim_start(struct element *element, double length)
{
	element->c[0] = vec_add_scaled(element->c[0], length, element->c[1]);
	element->length -= length;
	if (element->kind == ELEMENT_ARC) {
		element->arc.radius += element->arc.growth * length;
		element->arc.angle += element->arc.turn * length;
	}
}

static void arc_at(const struct element *element, double s, struct jet *jet)
{
	double growth = element->arc.growth, turn = element->arc.turn;
	double radius = element->arc.radius + growth * s, angle = element->arc.angle + turn * s;
	double outward[2] = { cos(angle), sin(angle) }, along[2] = { -outward[1], outward[0] };

	for (int side = 0; side < 2; side++) {
		int i = element->arc.axis[side];

		jet->p.at[i] = element->arc.center[side] + radius * outward[side];
		jet->d1.at[i] = growth * outward[side] + radius * turn * along[side];
		jet->d2.at[i] = turn * (2 * growth * along[side] - radius * turn * outward[side]);
	}
}

static struct jet blend_at(const struct element *element, double s)
{
	struct jet jet = { .p = element->c[5] };

	for (int k = 4; k >= 0; k--) {
		for (int i = 0; i < MAX_AXES; i++) {
			jet.d2.at[i] = jet.d2.at[i] * s + 2 * jet.d1.at[i];
			jet.d1.at[i] = jet.d1.at[i] * s + jet.p.at[i];
			jet.p.at[i] = jet.p.at[i] * s + element->c[k].at[i];
		}
	}
	return jet;
}

struct jet element_at(const struct element *element, double s)
{
	struct jet jet;

	if (element->kind == ELEMENT_BLEND)
		return blend_at(element, s);
	jet = (struct jet){ vec_add_scaled(element->c[0], s, element->c[1]),
			    element->c[1],
			    { { 0 } } };
	if (element->kind == ELEMENT_ARC)
		arc_at(element, s, &jet);
	return jet;
}

static double widest_radius(const struct element *element)
{
	return element->arc.radius + fmax(0, element->arc.growth * element->length);
}

static void arc_bounds(const struct element *element, struct bounds *bounds)
{
	double growth = element->arc.growth, turn = fabs(element->arc.turn);
	double along = widest_radius(element) * turn;

	for (int side = 0; side < 2; side++) {
		int i = element->arc.axis[side];

		bounds->d1.at[i] = hypot(along, growth);
		bounds->d2.at[i] = turn * hypot(along, 2 * growth);
		bounds->d3.at[i] = turn * turn * hypot(along, 3 * growth);
	}
}

/* Between samples h apart, a function exceeds them by at most h^2/8 of its second derivative. */
static void blend_bounds(const struct element *element, int i, struct bounds *bounds)
{
	enum {
		STEPS = 8
	};
	double c1 = element->c[1].at[i], c2 = element->c[2].at[i], c3 = element->c[3].at[i];
	double c4 = element->c[4].at[i], c5 = element->c[5].at[i];
	double h = element->length / STEPS, miss = h * h / 8, d1 = 0, d2 = 0, d3 = 0;
	double d4 = fmax(fabs(24 * c4), fabs(24 * c4 + 120 * c5 * element->length));

	for (int step = 0; step <= STEPS; step++) {
		double s = step * h;

		d1 = fmax(d1, fabs(c1 + s * (2 * c2 + s * (3 * c3 + s * (4 * c4 + s * 5 * c5)))));
		d2 = fmax(d2, fabs(2 * c2 + s * (6 * c3 + s * (12 * c4 + s * 20 * c5))));
		d3 = fmax(d3, fabs(6 * c3 + s * (24 * c4 + s * 60 * c5)));
	}
	bounds->d3.at[i] = d3 + miss * fabs(120 * c5);
	bounds->d2.at[i] = d2 + miss * d4;
	bounds->d1.at[i] = d1 + miss * bounds->d3.at[i];
}

struct bounds element_bounds(const struct element *element)
{
	struct bounds bounds = { 0 };

	for (int i = 0; i < MAX_AXES; i++) {
		bounds.d1.at[i] = fabs(element->c[1].at[i]);
		if (element->kind == ELEMENT_BLEND &&
		    (element->c[1].at[i] != 0 || element->c[2].at[i] != 0 ||
		     element->c[3].at[i] != 0 || element->c[4].at[i] != 0 ||
		     element->c[5].at[i] != 0))
			blend_bounds(element, i, &bounds);
	}
	if (element->kind == ELEMENT_ARC)
		arc_bounds(element, &bounds);
	return bounds;
}

double element_feed_share(const struct element *element)
{
	if (element->kind != ELEMENT_ARC)
		return 1;
	return hypot(widest_radius(element) * element->arc.turn, element->arc.growth);
}
