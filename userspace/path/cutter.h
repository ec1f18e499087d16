/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Cutter compensation with look-ahead. One move in the plane is held until the next shows where it
 * ends; what does not move in the plane waits with it. Results go to a track. Functions that
 * return int return 0, or -1 with @alarm, after which only cutter_abandon() may follow.
 */
#ifndef PATH_CUTTER_H
#define PATH_CUTTER_H

#include "path/clearance.h"
#include "path/detour.h"
#include "path/track.h"

/* Pieces that can wait, before and after the held move together. */
#define CUTTER_RIDERS 48

/* What the held move is to the contour. */
enum cutter_role {
	HELD_WALL,
	HELD_START, /* takes up the offset */
	HELD_FINISH,
};

/* All zero has no offset and holds nothing. */
struct cutter {
	bool engaged; /* the offset has been taken up */
	bool holding;
	bool after_start; /* the held move follows the one that took it up */
	enum cutter_role role;
	struct piece held;
	struct detour start; /* the corner before it; its first point is where the tool is */
	double start_radius;
	bool slow_start;
	struct piece riders[CUTTER_RIDERS];
	int rider_count;
	int riders_before; /* run before the held move */

	bool displaced; /* the tool is not on the programmed point, but at: */
	struct xy tool;
	int plane[2];

	struct piece refused; /* the move that raised an alarm, if one did */
	struct clearance clearance;
	struct gouge gouge;	/* found since the owner last cleared it */
	struct place cut_short; /* an arc that lost a whole turn; likewise */
};

static inline bool cutter_is_idle(const struct cutter *cutter)
{
	return !cutter->engaged && !cutter->holding && !cutter->displaced;
}

int cutter_put(struct cutter *cutter, const struct piece *piece, struct track *track,
	       struct alarm *alarm);

/* The next move is out of sight: the held one ends square to its own end. The offset stays on. */
int cutter_flush(struct cutter *cutter, struct track *track, struct alarm *alarm);

/* The held move ends on its programmed point, and the next aims at an ordinary corner. */
int cutter_drop(struct cutter *cutter, struct track *track, struct alarm *alarm);

/* Gives up what is held. Returns the first block that must not run: that, or one that gouges. */
uint64_t cutter_abandon(struct cutter *cutter);

/* The first block that is held, or UINT64_MAX. */
uint64_t cutter_first_block(const struct cutter *cutter);

/* cutter_settle.c: sends the held move on, given the corner at its end and what comes there. */
struct cutter_end {
	struct detour detour;
	bool slow;     /* an inner corner that slows the feed */
	bool leaves;   /* the offset ends here */
	bool may_wrap; /* the corner can lie beyond the end of an arc */
};

int cutter_settle(struct cutter *cutter, struct cutter_end *end, struct track *track,
		  struct alarm *alarm);

/* Adds @piece to the walls that the tool is measured against, if it is a line or an arc. */
void cutter_note_wall(struct cutter *cutter, const struct piece *piece);

/* Sends the first @count riders on, from where the tool is. */
void cutter_send_riders(struct cutter *cutter, int count, struct track *track);

#endif
