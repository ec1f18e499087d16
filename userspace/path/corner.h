/* SPDX-License-Identifier: GPL-2.0-only */
/* Chamfers and radii in place of a corner. */
#ifndef PATH_CORNER_H
#define PATH_CORNER_H

#include "path/piece.h"

/*
 * Shortens @in and @out, lines or arcs that move in the plane, and makes the piece between them
 * as @in orders. Returns 1, 0 if the two are in line and need none, or -1 with @alarm.
 */
int corner_cut(struct piece *in, struct piece *out, struct piece *between, struct alarm *alarm);

#endif
