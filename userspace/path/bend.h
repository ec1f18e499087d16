/* SPDX-License-Identifier: GPL-2.0-only */
/* One end of a curve, as the line or circle that it follows there. */
#ifndef PATH_BEND_H
#define PATH_BEND_H

#include <stdbool.h>

#include "path/xy.h"

struct bend {
	struct xy point;
	struct xy tangent; /* a unit vector, in the direction of travel */
	double curvature;  /* one over the radius; positive turns left, 0 is straight */
};

/* The point that lies @offset to the left of the end. */
static inline struct xy bend_beside(const struct bend *bend, double offset)
{
	return xy_add_scaled(bend->point, offset, xy_left(bend->tangent));
}

/*
 * @in ends where @out starts. Shifts each to the left by its offset, and finds the crossing that
 * is nearest to the corner. Returns false if they do not meet.
 */
bool bend_cross(const struct bend *in, double in_offset, const struct bend *out, double out_offset,
		struct xy *crossing);

/* The point of the line or circle that is nearest to @point. */
struct xy bend_foot(const struct bend *bend, struct xy point);

/* The point of the line or circle at the straight distance @chord ahead; behind, if negative. */
bool bend_walk(const struct bend *bend, double chord, struct xy *point);

#endif
