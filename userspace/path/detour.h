/* SPDX-License-Identifier: GPL-2.0-only */
/* The points by which an offset tool gets from one element of a contour to the next. */
#ifndef PATH_DETOUR_H
#define PATH_DETOUR_H

#include "path/bend.h"

#define DETOUR_MAX_POINTS 4

/* The first element ends at the first point, lines link the rest, the second starts at the last. */
struct detour {
	struct xy point[DETOUR_MAX_POINTS];
	int count;
};

struct joint {
	struct bend in, out;
	double offset; /* to the left */
	double reach;  /* the length of the shorter element */
};

static inline struct detour detour_at(struct xy point)
{
	return (struct detour){ .point = { point }, .count = 1 };
}

/* Whether the contour turns towards the tool. */
bool joint_is_inner(const struct joint *joint);

/* An ordinary corner. Returns false for an inner one whose offset elements do not meet. */
bool detour_corner(const struct joint *joint, struct detour *detour);

/* The end of the move that takes up the offset, and the start of the one that takes it out. */
struct detour detour_start(const struct joint *joint, bool around);
struct detour detour_finish(const struct joint *joint, bool around);

/* Where the offset elements cross, the second shifted by @out_offset. False if nowhere near. */
bool detour_crossing(const struct joint *joint, double out_offset, struct xy *crossing);

/* Drops each point that is within @limit, on both axes, of the one before it. */
void detour_thin(struct detour *detour, double limit);

#endif
