/* SPDX-License-Identifier: GPL-2.0-only */
/* Plane geometry of arcs. */
#ifndef PATH_ARC_H
#define PATH_ARC_H

#include "path/action.h"

/*
 * The sweep between two vectors from the centre. Equal directions make a full turn, never none.
 * Whole numbers, of any unit, make that test exact.
 */
double arc_sweep(const double from[2], const double to[2], bool counterclockwise);

/*
 * Finds the arc of @radius over @chord, which is not zero: the one beyond half a turn if @radius
 * is negative, half a turn if it is too short. Returns the sweep; @center is seen from the start.
 */
double arc_from_radius(const double chord[2], double radius, bool counterclockwise,
		       double center[2]);

/* The distance of @point from the centre, in the plane of @arc. */
double arc_radius_at(const struct arc *arc, const struct vec *point);

/* Widens the box from @low to @high by the points where @move bulges beyond its ends. */
void arc_extend_box(const struct move *move, struct vec *low, struct vec *high);

#endif
