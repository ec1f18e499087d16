/* SPDX-License-Identifier: GPL-2.0-only */
/* Rounds the corner between two moves, so that direction and curvature change without a step. */
#ifndef PLAN_JUNCTION_H
#define PLAN_JUNCTION_H

#include "machine/machine.h"
#include "plan/element.h"

struct junction {
	const struct element *before, *after;
	double most_trim; /* that each of them can spare */
	double speed;	  /* more rounding than this speed needs is of no use */
	double tolerance;
};

enum junction_kind {
	JUNCTION_SMOOTH,  /* the moves already join smoothly */
	JUNCTION_BLENDED, /* @blend replaces half its length of each */
	JUNCTION_SHARP,	  /* the axes must stop */
};

enum junction_kind junction_round(const struct junction *junction, const struct machine *machine,
				  struct element *blend);

#endif
