/* SPDX-License-Identifier: GPL-2.0-only */
/* Rounds the corner between two moves, so that direction and curvature change without a step. */
#ifndef PLAN_CORNER_H
#define PLAN_CORNER_H

#include "machine/machine.h"
#include "plan/piece.h"

struct corner {
	const struct piece *before, *after;
	double most_trim; /* that each of them can spare */
	double speed;	  /* more rounding than this speed needs is of no use */
	double tolerance;
};

enum corner_kind {
	CORNER_SMOOTH,	/* the moves already join smoothly */
	CORNER_BLENDED, /* @blend replaces half its length of each */
	CORNER_SHARP,	/* the axes must stop */
};

enum corner_kind corner_round(const struct corner *corner, const struct machine *machine,
			      struct piece *blend);

#endif
