// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two segments are nearest at an end of one, where they cross, or where both are square to the
 * line between them. Each such point of one is tried against the whole of the other.
 */
#include "path/segment.h"

#define MAX_CANDIDATES 4

struct segment segment_of(const struct shape *shape, const int axis[2])
{
	struct segment segment = { .from = xy_of(&shape->from, axis),
				   .to = xy_of(&shape->to, axis) };
	double bulge = 0;

	if (shape->kind == SHAPE_ARC) {
		segment.center = shape_center(shape);
		segment.radius = shape_radius(shape, 0.5);
		segment.sweep = shape->arc.sweep;
		segment.blur = fabs(shape_radius(shape, 0) - segment.radius);
		bulge = segment.radius * (1 - cos(fmin(fabs(segment.sweep) / 2, M_PI))) +
			segment.blur;
	}
	segment.low = (struct xy){ fmin(segment.from.x, segment.to.x) - bulge,
				   fmin(segment.from.y, segment.to.y) - bulge };
	segment.high = (struct xy){ fmax(segment.from.x, segment.to.x) + bulge,
				    fmax(segment.from.y, segment.to.y) + bulge };
	return segment;
}

static bool arc_faces(const struct segment *arc, struct xy point)
{
	double angle = xy_angle(xy_sub(arc->from, arc->center), xy_sub(point, arc->center));

	if (arc->sweep < 0)
		angle = -angle;
	return (angle < 0 ? angle + 2 * M_PI : angle) <= fabs(arc->sweep);
}

static struct xy nearest(const struct segment *segment, struct xy point)
{
	struct xy way = xy_sub(segment->to, segment->from), spoke = xy_sub(point, segment->center);
	double along = xy_dot(xy_sub(point, segment->from), way);

	if (segment->sweep == 0 && along > 0 && along < xy_dot(way, way))
		return xy_add_scaled(segment->from, along / xy_dot(way, way), way);
	if (segment->sweep != 0 && xy_length(spoke) > 0 && arc_faces(segment, point))
		return xy_add_scaled(segment->center, segment->radius, xy_unit(spoke));
	return xy_distance(point, segment->from) < xy_distance(point, segment->to) ? segment->from :
										     segment->to;
}

double segment_point_distance(const struct segment *segment, struct xy point)
{
	return xy_distance(point, nearest(segment, point));
}

/* The points of @arc's circle along @toward, and where it crosses the line at @distance that way.
 */
static int circle_candidates(const struct segment *arc, struct xy toward, double distance,
			     struct xy points[MAX_CANDIDATES])
{
	struct xy foot = xy_add_scaled(arc->center, distance, toward);
	double square = (arc->radius - distance) * (arc->radius + distance);

	points[0] = xy_add_scaled(arc->center, arc->radius, toward);
	points[1] = xy_add_scaled(arc->center, -arc->radius, toward);
	if (square <= 0)
		return 2;
	points[2] = xy_add_scaled(foot, sqrt(square), xy_left(toward));
	points[3] = xy_add_scaled(foot, -sqrt(square), xy_left(toward));
	return 4;
}

/* @a is an arc if @b is. */
static int find_candidates(const struct segment *a, const struct segment *b,
			   struct xy points[MAX_CANDIDATES])
{
	struct xy normal = xy_left(xy_unit(xy_sub(b->to, b->from)));
	double apart = xy_distance(a->center, b->center);
	double start = xy_dot(xy_sub(a->from, b->from), normal);
	double end = xy_dot(xy_sub(a->to, b->from), normal);

	if (a->sweep == 0) {
		if (start * end >= 0)
			return 0;
		points[0] = xy_add_scaled(a->from, start / (start - end), xy_sub(a->to, a->from));
		return 1;
	}
	if (b->sweep == 0)
		return circle_candidates(a, normal, xy_dot(xy_sub(b->from, a->center), normal),
					 points);
	if (apart < SHAPE_EPSILON)
		return 0;
	return circle_candidates(
		a, xy_unit(xy_sub(b->center, a->center)),
		(apart + (a->radius - b->radius) * (a->radius + b->radius) / apart) / 2, points);
}

double segment_distance(const struct segment *a, const struct segment *b, double enough)
{
	const struct segment *first = b->sweep != 0 ? b : a, *second = b->sweep != 0 ? a : b;
	struct xy points[MAX_CANDIDATES];
	double least;

	if (a->low.x - b->high.x >= enough || b->low.x - a->high.x >= enough ||
	    a->low.y - b->high.y >= enough || b->low.y - a->high.y >= enough)
		return enough;
	least = fmin(fmin(segment_point_distance(a, b->from), segment_point_distance(a, b->to)),
		     fmin(segment_point_distance(b, a->from), segment_point_distance(b, a->to)));
	for (int i = find_candidates(first, second, points) - 1; i >= 0; i--)
		least = fmin(least, segment_point_distance(second, nearest(first, points[i])));
	return least;
}
