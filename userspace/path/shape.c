// SPDX-License-Identifier: GPL-2.0-only
#include "path/shape.h"

#define MAX_STEP_RADIANS (M_PI / 6)
#define MAX_BEZIER_STEP 0.25

/* Of t: short enough for a tangent, long enough for its digits. */
#define TANGENT_STEP 1e-6

static struct vec between(const struct shape *shape, double share)
{
	return vec_add_scaled(shape->from, share, vec_sub(shape->to, shape->from));
}

static double radius_at(const struct shape *shape, int end)
{
	return xy_length(shape_spoke(shape, end ? &shape->to : &shape->from));
}

/* Sets the plane axes of @point by the angle from the start, and the radius. */
static struct vec around(const struct shape *shape, struct vec point, double angle, double radius)
{
	struct xy spoke = xy_unit(shape_spoke(shape, &shape->from));

	/* A spiral that starts at its centre has a direction only at its end. */
	if (radius_at(shape, 0) < SHAPE_EPSILON) {
		spoke = xy_unit(shape_spoke(shape, &shape->to));
		angle -= shape->arc.sweep;
	}
	xy_store(&point, shape->arc.axis,
		 xy_add_scaled(shape_center(shape), radius, xy_turn(spoke, angle)));
	return point;
}

double involute_roll(double base_radius, double radius)
{
	return sqrt(fmax(0, (radius - base_radius) * (radius + base_radius))) / base_radius;
}

static double roll_at(const struct shape *shape, double t)
{
	return (1 - t) * involute_roll(shape->base_radius, radius_at(shape, 0)) +
	       t * involute_roll(shape->base_radius, radius_at(shape, 1));
}

/*
 * At roll u the radius is R sqrt(1 + u^2), and the length from the foot is R u^2 / 2. The other
 * axes go evenly with that length, and so does the angle by which the end misses the curve.
 */
static struct vec involute_point(const struct shape *shape, double t)
{
	double first = roll_at(shape, 0), last = roll_at(shape, 1), roll = roll_at(shape, t);
	double share = first + last > 0 ? t * (first + roll) / (first + last) : t;
	double whole = copysign(involute_angle(last) - involute_angle(first), shape->arc.sweep);
	double angle = copysign(involute_angle(roll) - involute_angle(first), shape->arc.sweep);

	return around(shape, between(shape, share), angle + share * (shape->arc.sweep - whole),
		      shape->base_radius * hypot(1, roll));
}

static struct vec exponential_point(const struct shape *shape, double t)
{
	const struct exponential *curve = &shape->exponential;
	struct vec point = between(shape, t);

	point.at[curve->rotary] =
		between(shape, log1p(curve->growth * t) / log1p(curve->growth)).at[curve->rotary];
	return point;
}

/* Summed from the start point, so that an axis at rest stays exactly at rest. */
static struct vec bezier_point(const struct shape *shape, double t)
{
	const struct bezier *curve = &shape->bezier;
	const struct vec *control[4] = { &shape->from, &curve->inner[0], &curve->inner[1],
					 &shape->to };
	double s = 1 - t, total = 0;
	double basis[4] = { s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t };
	struct vec sum = { 0 };

	for (int i = 0; i < 4; i++) {
		sum = vec_add_scaled(sum, basis[i] * curve->weight[i],
				     vec_sub(*control[i], shape->from));
		total += basis[i] * curve->weight[i];
	}
	return vec_add_scaled(shape->from, 1 / total, sum);
}

struct vec shape_point(const struct shape *shape, double t)
{
	if (t <= 0 || t >= 1)
		return t <= 0 ? shape->from : shape->to;
	switch (shape->kind) {
	case SHAPE_ARC:
	case SHAPE_SPIRAL:
		return around(shape, between(shape, t), t * shape->arc.sweep,
			      shape_radius(shape, t));
	case SHAPE_INVOLUTE:
		return involute_point(shape, t);
	case SHAPE_EXPONENTIAL:
		return exponential_point(shape, t);
	case SHAPE_BEZIER:
		return bezier_point(shape, t);
	default:
		return between(shape, t);
	}
}

double shape_radius(const struct shape *shape, double t)
{
	if (shape->kind == SHAPE_INVOLUTE)
		return shape->base_radius * roll_at(shape, t);
	return (1 - t) * radius_at(shape, 0) + t * radius_at(shape, 1);
}

double shape_max_step(const struct shape *shape)
{
	switch (shape->kind) {
	case SHAPE_ARC:
	case SHAPE_SPIRAL:
		return fmin(1, MAX_STEP_RADIANS / fabs(shape->arc.sweep));
	case SHAPE_INVOLUTE:
		return MAX_STEP_RADIANS /
		       fmax(MAX_STEP_RADIANS, fabs(roll_at(shape, 1) - roll_at(shape, 0)));
	case SHAPE_EXPONENTIAL:
		return shape->exponential.max_step;
	case SHAPE_BEZIER:
		return MAX_BEZIER_STEP;
	default:
		return 1;
	}
}

bool shape_moves_in(const struct shape *shape, const int axis[2])
{
	return shape_is_round(shape) ||
	       xy_distance(xy_of(&shape->from, axis), xy_of(&shape->to, axis)) > SHAPE_EPSILON;
}

struct bend shape_bend(const struct shape *shape, const int axis[2], int end)
{
	const struct vec *point = end ? &shape->to : &shape->from;
	struct bend bend = { .point = xy_of(point, axis) };
	double turn = copysign(1, shape->arc.sweep);
	struct xy outward;

	if (!shape_is_round(shape)) {
		bend.tangent = xy_unit(xy_sub(xy_of(&shape->to, axis), xy_of(&shape->from, axis)));
		return bend;
	}
	outward = xy_unit(shape_spoke(shape, point));
	if (radius_at(shape, end) < SHAPE_EPSILON)
		outward = xy_turn(xy_unit(shape_spoke(shape, end ? &shape->from : &shape->to)),
				  end ? shape->arc.sweep : -shape->arc.sweep);
	bend.tangent = xy_scale(xy_left(outward), turn);
	/* At roll u an involute goes u across the spoke for each 1 along it. */
	if (shape->kind == SHAPE_INVOLUTE)
		bend.tangent = xy_unit(xy_add_scaled(
			xy_scale(bend.tangent, roll_at(shape, end)),
			copysign(1, radius_at(shape, 1) - radius_at(shape, 0)), outward));
	bend.curvature = turn / fmax(shape_radius(shape, end), SHAPE_EPSILON);
	return bend;
}

struct vec shape_tangent(const struct shape *shape, int end)
{
	double step = shape->kind == SHAPE_LINE ? 1 : TANGENT_STEP;
	struct vec way = end ? vec_sub(shape->to, shape_point(shape, 1 - step)) :
			       vec_sub(shape_point(shape, step), shape->from);
	double length = vec_length(way);

	return length > 0 ? vec_scale(way, 1 / length) : way;
}

double shape_plane_length(const struct shape *shape, const int axis[2])
{
	if (shape_is_round(shape))
		return shape_radius(shape, 0.5) * fabs(shape->arc.sweep);
	return xy_distance(xy_of(&shape->from, axis), xy_of(&shape->to, axis));
}

/* The direction from the centre to an end, even to one that lies on the centre. */
static struct xy end_spoke(const struct shape *shape, int end)
{
	if (radius_at(shape, end) >= SHAPE_EPSILON)
		return shape_spoke(shape, end ? &shape->to : &shape->from);
	return xy_turn(shape_spoke(shape, end ? &shape->from : &shape->to),
		       end ? shape->arc.sweep : -shape->arc.sweep);
}

static double turn_to(const struct shape *shape, int end, struct xy point)
{
	struct xy spoke = xy_sub(point, shape_center(shape));

	return xy_length(spoke) < SHAPE_EPSILON ? 0 : xy_angle(end_spoke(shape, end), spoke);
}

void shape_move_ends(struct shape *shape, const int axis[2], struct xy from, struct xy to)
{
	if (shape_is_round(shape))
		shape->arc.sweep += turn_to(shape, 1, to) - turn_to(shape, 0, from);
	xy_store(&shape->from, axis, from);
	xy_store(&shape->to, axis, to);
}

void shape_shift(struct shape *shape, const struct vec *by)
{
	shape->from = vec_add_scaled(shape->from, 1, *by);
	shape->to = vec_add_scaled(shape->to, 1, *by);
	for (int i = 0; i < 2; i++) {
		if (shape_is_round(shape))
			shape->arc.center[i] += by->at[shape->arc.axis[i]];
		if (shape->kind == SHAPE_BEZIER)
			shape->bezier.inner[i] = vec_add_scaled(shape->bezier.inner[i], 1, *by);
	}
}

struct shape shape_part(const struct shape *shape, double start, double end)
{
	struct shape part = *shape;

	part.from = shape_point(shape, start);
	part.to = shape_point(shape, end);
	part.arc.sweep *= end - start;
	return part;
}
