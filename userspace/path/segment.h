/* SPDX-License-Identifier: GPL-2.0-only */
/* Distances between lines and arcs in a plane. */
#ifndef PATH_SEGMENT_H
#define PATH_SEGMENT_H

#include "path/shape.h"

struct segment {
	struct xy from, to;
	struct xy center;
	double radius, sweep; /* both 0 on a line */
	double blur;	      /* how far the shape may lie from this: an arc whose radii differ */
	struct xy low, high;  /* a box around it */
};

/* A line or an arc as seen in the plane of @axis. */
struct segment segment_of(const struct shape *shape, const int axis[2]);

double segment_point_distance(const struct segment *segment, struct xy point);

/* The least distance between any two points. It may return @enough instead of a greater one. */
double segment_distance(const struct segment *a, const struct segment *b, double enough);

#endif
