// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seen from its end, with n the left normal and k the curvature, a bend shifted left by d is
 *
 *	n.x - k |x|^2 / 2 = d - k d^2 / 2
 *
 * for lines and circles alike. No centre appears, so huge radii lose no precision.
 */
#include "path/bend.h"

/* Sines below this are rounding. */
#define PARALLEL 1e-12

/* The cosine of a corner that turns back on itself, within about a degree. */
#define REVERSAL (-0.9998)

struct carrier {
	struct xy normal;
	double curvature, level;
};

static struct carrier shifted(const struct bend *bend, double offset)
{
	return (struct carrier){ xy_left(bend->tangent), bend->curvature,
				 offset - bend->curvature * offset * offset / 2 };
}

static bool cross_lines(const struct carrier *a, const struct carrier *b, struct xy *x)
{
	double sine = xy_cross(a->normal, b->normal);

	if (fabs(sine) < PARALLEL)
		return false;
	x->x = (a->level * b->normal.y - b->level * a->normal.y) / sine;
	x->y = (b->level * a->normal.x - a->level * b->normal.x) / sine;
	return true;
}

/* Taking |x|^2 out of both equations leaves the line through both crossings. x[0] is the nearer. */
static bool cross_circle(const struct carrier *circle, const struct carrier *other, struct xy x[2])
{
	double share = other->curvature / circle->curvature;
	struct xy across = xy_add_scaled(other->normal, -share, circle->normal);
	double size = xy_length(across);
	double a = circle->curvature / 2, b, c, root, q;
	struct xy foot, along;

	if (size < PARALLEL)
		return false;
	foot = xy_scale(across, (other->level - share * circle->level) / (size * size));
	along = xy_scale(xy_left(across), 1 / size);
	b = -xy_dot(circle->normal, along);
	c = circle->level - xy_dot(circle->normal, foot) + a * xy_dot(foot, foot);
	root = b * b - 4 * a * c;
	if (root < -PARALLEL)
		return false;
	q = -(b + copysign(sqrt(fmax(root, 0)), b)) / 2;
	x[0] = xy_add_scaled(foot, root > 0 ? c / q : q / a, along);
	x[1] = xy_add_scaled(foot, q / a, along);
	return true;
}

bool bend_cross(const struct bend *in, double in_offset, const struct bend *out, double out_offset,
		struct xy *crossing)
{
	struct carrier a = shifted(in, in_offset), b = shifted(out, out_offset);
	struct xy x[2];

	if (a.curvature == 0 && b.curvature == 0) {
		if (!cross_lines(&a, &b, x))
			return false;
	} else {
		if (!(fabs(a.curvature) > fabs(b.curvature) ? cross_circle(&a, &b, x) :
							      cross_circle(&b, &a, x)))
			return false;
		/* At a cusp both are equally near, and only the one before the corner is real. */
		if (xy_dot(in->tangent, out->tangent) < REVERSAL && xy_dot(in->tangent, x[0]) > 0 &&
		    xy_dot(in->tangent, x[1]) < 0)
			x[0] = x[1];
	}
	*crossing = xy_add_scaled(in->point, 1, x[0]);
	return true;
}

struct xy bend_foot(const struct bend *bend, struct xy point)
{
	struct xy center;

	if (bend->curvature == 0)
		return xy_add_scaled(bend->point, xy_dot(xy_sub(point, bend->point), bend->tangent),
				     bend->tangent);
	center = bend_beside(bend, 1 / bend->curvature);
	return xy_add_scaled(center, 1 / fabs(bend->curvature), xy_unit(xy_sub(point, center)));
}

/* A chord leaves the tangent at the angle whose sine is k * chord / 2. */
bool bend_walk(const struct bend *bend, double chord, struct xy *point)
{
	double sine = bend->curvature * chord / 2;

	if (fabs(sine) > 1)
		return false;
	*point = xy_add_scaled(bend->point, chord, xy_turn(bend->tangent, asin(sine)));
	return true;
}
