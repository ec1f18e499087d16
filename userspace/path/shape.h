/* SPDX-License-Identifier: GPL-2.0-only */
/* Every curve that a program can describe, as a function of t from 0 to 1. */
#ifndef PATH_SHAPE_H
#define PATH_SHAPE_H

#include "path/action.h"
#include "path/bend.h"

/* Points closer than this, in mm, are the same point. */
#define SHAPE_EPSILON 1e-7

/* The plain kinds come first: those up to SHAPE_ARC. */
enum shape_kind {
	SHAPE_LINE,
	SHAPE_ARC,
	SHAPE_SPIRAL, /* the geometry of an arc, over any number of turns */
	SHAPE_INVOLUTE,
	SHAPE_EXPONENTIAL,
	SHAPE_BEZIER,
};

/* The rotary axis has made ln(1 + growth * t) / ln(1 + growth) of its way; the others, t. */
struct exponential {
	int rotary;
	double growth;
	double max_step; /* of t, for one chord */
};

/* A rational cubic. Its first and last control points are the ends of the shape. */
struct bezier {
	struct vec inner[2];
	double weight[4];
};

struct shape {
	enum shape_kind kind;
	struct vec from, to;
	struct arc arc; /* of the round kinds: the sweep is the angle seen from the centre */
	union {
		double base_radius; /* of an involute */
		struct exponential exponential;
		struct bezier bezier;
	};
};

static inline bool shape_is_round(const struct shape *shape)
{
	return shape->kind == SHAPE_ARC || shape->kind == SHAPE_SPIRAL ||
	       shape->kind == SHAPE_INVOLUTE;
}

static inline struct xy shape_center(const struct shape *shape)
{
	return (struct xy){ shape->arc.center[0], shape->arc.center[1] };
}

/* From the centre of a round shape to @point. */
static inline struct xy shape_spoke(const struct shape *shape, const struct vec *point)
{
	return xy_sub(xy_of(point, shape->arc.axis), shape_center(shape));
}

struct vec shape_point(const struct shape *shape, double t);

/* The radius of curvature of a round shape. A spiral counts as the circle round its centre. */
double shape_radius(const struct shape *shape, double t);

/* A step of t so short that the shape cannot leave a chord and come back unseen. */
double shape_max_step(const struct shape *shape);

/* Whether the shape moves along either axis of a plane. */
bool shape_moves_in(const struct shape *shape, const int axis[2]);

/* The start (@end 0) or end (1) of a line or round shape that moves in the plane of @axis. */
struct bend shape_bend(const struct shape *shape, const int axis[2], int end);

/* The unit tangent over all axes at the start or end; zero if nothing moves. */
struct vec shape_tangent(const struct shape *shape, int end);

/* The length of a line or an arc within the plane. */
double shape_plane_length(const struct shape *shape, const int axis[2]);

/*
 * Moves both ends within the plane, each by less than half a turn. The sweep follows the ends
 * instead of being found anew, so a full circle stays one; it changes sign if they pass each other.
 */
void shape_move_ends(struct shape *shape, const int axis[2], struct xy from, struct xy to);

void shape_shift(struct shape *shape, const struct vec *by);

/* The part of a line or an arc from @start to @end. */
struct shape shape_part(const struct shape *shape, double start, double end);

/* How far the string has unwound, in radians, where an involute is @radius from the centre. */
double involute_roll(double base_radius, double radius);

/* The angle, seen from the centre, between the foot of an involute and its point at @roll. */
static inline double involute_angle(double roll)
{
	return roll - atan(roll);
}

#endif
