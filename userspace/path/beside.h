/* SPDX-License-Identifier: GPL-2.0-only */
/* The path of an offset tool along one element of a contour, and whether there is one. */
#ifndef PATH_BESIDE_H
#define PATH_BESIDE_H

#include "path/detour.h"
#include "path/piece.h"

/* Refuses an element that no tool at its offset can follow. Returns 0, or -1 with @alarm. */
int beside_check(const struct piece *piece, struct alarm *alarm);

/*
 * Sets @path to run beside @piece from the last point of @start to the first of @end. Where it
 * would run backwards, those two points are dropped and the next are tried. Returns 0, or -1 with
 * @alarm once each corner is down to its last.
 */
int beside_fit(const struct piece *piece, struct detour *start, struct detour *end,
	       struct shape *path, struct alarm *alarm);

#endif
