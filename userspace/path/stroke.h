/* SPDX-License-Identifier: GPL-2.0-only */
/* Gives out a finished piece as the rapids, lines and arcs of the joints, one at a time. */
#ifndef PATH_STROKE_H
#define PATH_STROKE_H

#include "machine/machine.h"
#include "path/piece.h"

struct stroke {
	struct vec at;	   /* where the last action ended */
	struct vec joints; /* the same, had the idle axes moved too */
	struct vec point;  /* the same, on the shape */
	double t, step;	   /* both 0 between pieces */
};

enum stroke_result {
	STROKE_ALARM = -1,
	STROKE_NOTHING, /* this step moved nothing */
	STROKE_ACTION,
};

static inline bool stroke_within_piece(const struct stroke *stroke)
{
	return stroke->t > 0;
}

/* Takes one step along @piece, and checks it against the travel of @machine. */
enum stroke_result stroke_next(struct stroke *stroke, const struct piece *piece,
			       const struct machine *machine, const struct contour_rules *rules,
			       struct action *action, struct alarm *alarm);

#endif
