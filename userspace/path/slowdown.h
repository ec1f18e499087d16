/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules that lower a programmed feed: at corners, and along tight curves. */
#ifndef PATH_SLOWDOWN_H
#define PATH_SLOWDOWN_H

#include "path/piece.h"

/* The feed at which @in may pass into @out, both cuts; 0 if the corner needs no less than theirs.
 */
double slowdown_corner(const struct piece *in, const struct piece *out,
		       const struct contour_rules *rules);

/* The feed of @piece at @t. */
double slowdown_curve(const struct piece *piece, double t, const struct contour_rules *rules);

/* Lowers @feed until no axis is too fast. Each covers at most @step while the feed covers @length.
 */
double slowdown_axes(double feed, const struct vec *step, double length,
		     const struct contour_rules *rules);

#endif
