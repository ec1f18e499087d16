/* SPDX-License-Identifier: GPL-2.0-only */
/* Normal direction control: a rotary axis that stays at a right angle to the path. */
#ifndef PATH_NORMAL_H
#define PATH_NORMAL_H

#include "path/piece.h"

/*
 * Sets the controlled axis along @piece, given that it stands at @degrees, and updates those.
 * Returns true if @turn has to run first, to bring the axis into place.
 */
bool normal_follow(struct piece *piece, const struct contour_rules *rules, double *degrees,
		   struct piece *turn);

#endif
