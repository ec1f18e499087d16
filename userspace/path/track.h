/* SPDX-License-Identifier: GPL-2.0-only */
/* The pieces whose geometry is final, in the order in which they run. */
#ifndef PATH_TRACK_H
#define PATH_TRACK_H

#include "path/piece.h"

/* A power of two, and more than one block can add to those that are held. */
#define TRACK_PIECES 256

/* The counts run freely. */
struct track {
	struct contour_rules rules;
	struct piece pieces[TRACK_PIECES];
	uint64_t head, tail;
	struct vec end;	   /* of the last move, in its own space */
	struct vec joints; /* the same on the machine, whole turns of a polar table included */
};

static inline struct piece *track_at(struct track *track, uint64_t index)
{
	return &track->pieces[index % TRACK_PIECES];
}

/* Adds @piece, after the turn that normal direction control may need for it. */
void track_add(struct track *track, const struct piece *piece);

/* Takes back the pieces of @block and of those after it. */
void track_cut(struct track *track, uint64_t block);

#endif
