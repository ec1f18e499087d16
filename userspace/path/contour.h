/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pieces in, actions out. A contour does what needs more than one block, in this order: chamfers
 * and corner radii, smoothing, cutter compensation, normal direction control, corner deceleration;
 * then it maps to the joints and cuts curves into chords. It knows no language, allocates nothing,
 * and may be copied.
 *
 * The owner puts at most CONTOUR_BURST pieces, then calls contour_next() until it wants more.
 * Functions that return int return 0, or -1 with @alarm; then the owner calls contour_abandon().
 */
#ifndef PATH_CONTOUR_H
#define PATH_CONTOUR_H

#include "path/cutter.h"
#include "path/stroke.h"

#define CONTOUR_BURST 48

/* The move that waits for the next, and what stands between the two. */
#define CONTOUR_WAITING 24

struct contour {
	const struct machine *machine;
	struct piece waiting[CONTOUR_WAITING];
	int waiting_count;
	struct vec entry_tangent; /* of a waiting line that is smoothed */
	struct cutter cutter;
	struct track track;
	uint64_t released; /* the track up to here goes out, whatever is held */
	uint64_t abandoned_block;

	/* Each block is gone through twice, so that nothing of it goes out if any of it is refused.
	 */
	struct stroke stroke, trial;
	uint64_t tried;
};

enum contour_result {
	CONTOUR_ALARM = -1, /* the contour has abandoned the rest by itself */
	CONTOUR_WANTS_MORE,
	CONTOUR_BUSY, /* did a bounded share of work: call again */
	CONTOUR_ACTION,
};

/* Empties the contour, and keeps its rules. @machine must outlive it. */
void contour_start(struct contour *contour, const struct machine *machine,
		   const struct vec *position);

/* Whether it holds nothing and owes no offset, so that plain moves may go past it. */
static inline bool contour_is_idle(const struct contour *contour)
{
	return contour->track.head == contour->track.tail && !contour->waiting_count &&
	       cutter_is_idle(&contour->cutter);
}

/* Tells an idle contour where the moves that went past it have ended. */
void contour_set_position(struct contour *contour, const struct vec *position);

/* Whether a chamfer or corner radius waits for its second move. */
static inline bool contour_awaits_corner(const struct contour *contour)
{
	return contour->waiting_count && contour->waiting[0].corner.kind != CORNER_SHARP;
}

int contour_put(struct contour *contour, const struct piece *piece, struct alarm *alarm);

/* Reading cannot go on for now: everything that is held goes out. */
int contour_flush(struct contour *contour, struct alarm *alarm);

/* Lets out what is finished, and is only kept back in case of an alarm. Returns false if none. */
bool contour_release(struct contour *contour);

/* As contour_flush(), but the last move ends without the cutter offset. */
int contour_drop_offset(struct contour *contour, struct alarm *alarm);

/* After a flush: the next move starts from where the tool is, as if it had never been offset. */
void contour_forget_offset(struct contour *contour);

/* After an alarm in @block: only earlier blocks go out, and only those known to be safe. */
void contour_abandon(struct contour *contour, uint64_t block);

enum contour_result contour_next(struct contour *contour, struct action *action,
				 struct alarm *alarm);

/* The first block that has not gone out whole, or UINT64_MAX. */
uint64_t contour_first_block(const struct contour *contour);

/* Fetches a warning about the pieces so far, if there is one that was not fetched before. */
bool contour_warning(struct contour *contour, struct alarm *warning);

#endif
