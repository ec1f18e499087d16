// SPDX-License-Identifier: GPL-2.0-only
#include "path/slowdown.h"

/* An exit feed of zero means none, so a stop is asked for with this, in mm/min. */
#define CREEP_FEED 0.001

static double by_angle(const struct piece *in, const struct piece *out,
		       const struct contour_rules *rules)
{
	struct vec leaving = shape_tangent(&in->shape, 1), entering = shape_tangent(&out->shape, 0);
	struct xy a = xy_of(&leaving, in->plane), b = xy_of(&entering, in->plane);

	if (xy_length(a) == 0 || xy_length(b) == 0 ||
	    180 - fabs(xy_angle(a, b)) / RADIANS_PER_DEGREE >= rules->sharp_degrees ||
	    fmin(in->action.move.feed, out->action.move.feed) <= rules->corner_feed)
		return 0;
	return fmax(rules->corner_feed, CREEP_FEED);
}

/* The feed is divided by the largest ratio of an axis's step in speed to its limit. */
static double by_speed_step(const struct piece *in, const struct piece *out,
			    const struct contour_rules *rules)
{
	struct vec step = vec_sub(vec_scale(shape_tangent(&out->shape, 0), out->action.move.feed),
				  vec_scale(shape_tangent(&in->shape, 1), in->action.move.feed));
	double ratio = 0;

	for (int axis = 0; axis < MAX_AXES; axis++)
		if (rules->max_speed_step[axis] > 0)
			ratio = fmax(ratio, fabs(step.at[axis]) / rules->max_speed_step[axis]);
	return ratio > 1 ? in->action.move.feed / ratio : 0;
}

double slowdown_corner(const struct piece *in, const struct piece *out,
		       const struct contour_rules *rules)
{
	return rules->by_speed_step ? by_speed_step(in, out, rules) : by_angle(in, out, rules);
}

static double limit_by_radius(double feed, double radius, double acceleration,
			      const struct contour_rules *rules)
{
	if (acceleration <= 0)
		return feed;
	return fmin(feed, fmax(sqrt(radius * acceleration), rules->least_curve_feed));
}

/*
 * The cutting edge keeps the feed if the centre, on a curve of radius r, runs at r / (r + offset)
 * of it; the offset counts as negative on the outside.
 */
static double involute_feed(const struct piece *piece, double radius,
			    const struct contour_rules *rules)
{
	double inward = copysign(1, piece->shape.arc.sweep) * piece->cutter.offset;
	double feed = piece->action.move.feed;
	double least = feed * rules->least_involute_ratio;

	if (piece->cutter.use == CUTTER_ON && inward != 0)
		feed *= radius / fmax(radius + inward, SHAPE_EPSILON);
	if (rules->max_feed > 0)
		feed = fmin(feed, rules->max_feed);
	return fmax(limit_by_radius(feed, radius, rules->involute_acceleration, rules), least);
}

double slowdown_curve(const struct piece *piece, double t, const struct contour_rules *rules)
{
	double feed = piece->action.move.feed;

	if (piece->shape.kind == SHAPE_INVOLUTE)
		feed = involute_feed(piece, shape_radius(&piece->shape, t), rules);
	else if (piece->shape.kind == SHAPE_SPIRAL)
		feed = limit_by_radius(feed, shape_radius(&piece->shape, t),
				       rules->spiral_acceleration, rules);
	else if (piece->end_feed > 0)
		feed += t * (piece->end_feed - feed);
	return fmax(feed, CREEP_FEED);
}

double slowdown_axes(double feed, const struct vec *step, double length,
		     const struct contour_rules *rules)
{
	for (int axis = 0; axis < MAX_AXES; axis++)
		if (rules->max_axis_feed[axis] > 0 && step->at[axis] != 0)
			feed = fmin(feed,
				    rules->max_axis_feed[axis] * length / fabs(step->at[axis]));
	return feed;
}
