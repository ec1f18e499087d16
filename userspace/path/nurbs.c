// SPDX-License-Identifier: GPL-2.0-only
#include "path/nurbs.h"

#include <string.h>

/* A control point times its weight, seen from an origin, and the weight. */
struct weighted {
	struct vec point;
	double weight;
};

void nurbs_begin(struct nurbs *nurbs, int order)
{
	memset(nurbs, 0, sizeof(*nurbs));
	nurbs->order = order;
}

static double knot_at(const struct nurbs *nurbs, uint64_t index)
{
	return nurbs->knot[index % NURBS_WINDOW];
}

static struct weighted mix(const struct weighted *a, const struct weighted *b, double share)
{
	return (struct weighted){
		vec_add_scaled(a->point, share, vec_sub(b->point, a->point)),
		a->weight + share * (b->weight - a->weight),
	};
}

/*
 * Bezier point @which of the span from knot @span on is the blossom with @which arguments at the
 * end of the span and the rest at its start: de Boor's scheme, with one argument for each level.
 */
static struct weighted blossom(const struct nurbs *nurbs, uint64_t span, int which,
			       const struct vec *origin)
{
	int degree = nurbs->order - 1;
	uint64_t first = span - degree;
	struct weighted row[NURBS_MAX_ORDER] = { 0 };

	for (int i = 0; i <= degree; i++) {
		int slot = (first + i) % NURBS_WINDOW;

		row[i].weight = nurbs->weight[slot];
		row[i].point = vec_scale(vec_sub(nurbs->point[slot], *origin), row[i].weight);
	}
	for (int level = 1; level <= degree; level++) {
		double at = knot_at(nurbs, level <= which ? span + 1 : span);

		for (int i = degree; i >= level; i--) {
			double low = knot_at(nurbs, first + i);
			double high = knot_at(nurbs, span + i + 1 - level);

			row[i] = mix(&row[i - 1], &row[i], (at - low) / (high - low));
		}
	}
	return row[degree];
}

static void make_span(const struct nurbs *nurbs, uint64_t span, struct shape *shape)
{
	const struct vec *origin = &nurbs->point[span % NURBS_WINDOW];
	struct vec *control[4] = { &shape->from, &shape->bezier.inner[0], &shape->bezier.inner[1],
				   &shape->to };
	struct weighted row[NURBS_MAX_ORDER] = { 0 };

	for (int i = 0; i < nurbs->order; i++)
		row[i] = blossom(nurbs, span, i, origin);
	/* Raises the degree to three. */
	for (int count = nurbs->order; count < NURBS_MAX_ORDER; count++) {
		row[count] = row[count - 1];
		for (int i = count - 1; i > 0; i--)
			row[i] = mix(&row[i], &row[i - 1], (double)i / count);
	}
	*shape = (struct shape){ .kind = SHAPE_BEZIER };
	for (int i = 0; i < 4; i++) {
		*control[i] = vec_add_scaled(*origin, 1 / row[i].weight, row[i].point);
		shape->bezier.weight[i] = row[i].weight;
	}
}

static enum nurbs_result check_knot(const struct nurbs *nurbs, double knot, bool has_point)
{
	uint64_t order = nurbs->order;
	bool in_tail = nurbs->knots > nurbs->points;
	double last = nurbs->knots ? knot_at(nurbs, nurbs->knots - 1) : knot;

	if (has_point && in_tail)
		return NURBS_POINT_IN_TAIL;
	if (!has_point && nurbs->points < order)
		return NURBS_FEW_POINTS;
	if (knot < last)
		return NURBS_FALLING_KNOT;
	if (nurbs->knots < order || in_tail)
		return knot == last ? NURBS_MORE : NURBS_LOOSE_END;
	if (knot == last && (!has_point || nurbs->repeats + 1 >= nurbs->order))
		return NURBS_TORN;
	return NURBS_MORE;
}

/* A span is given out with the last knot that the scheme reads for it, @order after its first. */
enum nurbs_result nurbs_add(struct nurbs *nurbs, double knot, const struct vec *point,
			    double weight, struct shape *span)
{
	enum nurbs_result fault = check_knot(nurbs, knot, point);
	uint64_t order = nurbs->order, index;

	if (fault != NURBS_MORE)
		return fault;
	nurbs->repeats =
		nurbs->knots && knot == knot_at(nurbs, nurbs->knots - 1) ? nurbs->repeats + 1 : 1;
	nurbs->knot[nurbs->knots++ % NURBS_WINDOW] = knot;
	if (point) {
		nurbs->weight[nurbs->points % NURBS_WINDOW] = weight;
		nurbs->point[nurbs->points++ % NURBS_WINDOW] = *point;
	}
	if (nurbs->knots < 2 * order)
		return NURBS_MORE;
	index = nurbs->knots - 1 - order;
	if (knot_at(nurbs, index) == knot_at(nurbs, index + 1))
		return NURBS_MORE;
	make_span(nurbs, index, span);
	return index + 1 == nurbs->points ? NURBS_LAST_SPAN : NURBS_SPAN;
}
