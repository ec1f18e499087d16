/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a language hands to a contour: an action, and for a move its shape and all that is still
 * to be done to it. A piece carries its modes along, so that it can be held while they change.
 * All zero asks for nothing.
 */
#ifndef PATH_PIECE_H
#define PATH_PIECE_H

#include "path/space.h"

enum corner_kind {
	CORNER_SHARP,
	CORNER_CHAMFER,
	CORNER_ROUND,
};

/* What replaces the corner at the end of the piece. */
struct corner_order {
	enum corner_kind kind;
	double size;
	double stretch; /* what scaling did to this piece, and so does to sizes along it; 0 is 1 */
};

enum cutter_use {
	CUTTER_OFF, /* the first such move in the plane takes the offset out */
	CUTTER_ON,
	CUTTER_BYPASS, /* ends on its own point, even if it does not move in the plane */
};

struct cutter_order {
	enum cutter_use use;
	double offset;	   /* to the left of the path */
	bool undersize;	   /* the radius is negative: the tool runs on the side of the part */
	bool names_plane;  /* commands a position in the plane, if only the present one */
	bool joins;	   /* starts the offset, or bypasses it, at an ordinary corner */
	bool pivots;	   /* no move: the tool swings round the corner on an arc */
	bool slow_corners; /* the feed drops around an inner corner at its end */
	struct xy aim;	   /* of a pivot or a last move: the contour goes on this way; or zero */
};

/* Turns a rotary axis so that it stays at a right angle to the path. */
struct normal_order {
	int side; /* 1 left, -1 right, 0 off */
	int axis;
	double zero_degrees; /* where that axis points along the first axis of the plane */
};

struct piece {
	struct action
		action; /* of a move, all but its geometry: the pattern of what is given out */
	struct shape shape;
	int plane[2];
	struct corner_order corner;
	struct cutter_order cutter;
	struct normal_order normal;
	struct space space;
	unsigned int idle_axes; /* interpolated, but not moved */
	bool smooth;		/* may be bent into one curve with its neighbours */
	bool slows_at_corner;	/* takes part in corner deceleration */
	bool feed_in_plane;	/* the feed of a round shape leaves out the other axes */
	bool curve_goes_on;	/* the next piece is more of the same curve */
	bool checks_zone;	/* must keep out of the forbidden zone */
	double end_feed;	/* the feed runs evenly to this; 0 if it is constant */
};

static inline bool piece_moves(const struct piece *piece)
{
	return piece->action.kind == ACTION_RAPID || piece->action.kind == ACTION_LINE ||
	       piece->action.kind == ACTION_ARC;
}

static inline bool piece_cuts(const struct piece *piece)
{
	return piece_moves(piece) && piece->action.kind != ACTION_RAPID;
}

/* A feed for each turn of the spindle changes with it. */
static inline void move_set_feed(struct move *move, double feed)
{
	if (move->sync != SYNC_NONE && move->feed > 0)
		move->pitch *= feed / move->feed;
	move->feed = feed;
}

/* The settings of a contour, in mm, degrees and mm/min. Ratios are 0 to 1; a limit of 0 is none. */
struct contour_rules {
	double chord_error;
	double max_feed;
	double max_axis_feed[MAX_AXES];

	/* Cutter compensation. */
	bool starts_around; /* the first and last moves go round an outer corner */
	double least_link;  /* corner points closer than this count as one */
	double least_arc_ratio;
	double inner_degrees; /* inner corners up to this wide are slowed */
	double inner_ratio;
	double inner_before, inner_after;

	/* Corner deceleration: by the angle, or by the step in the speed of each axis. */
	bool by_speed_step;
	double sharp_degrees;
	double corner_feed;
	double max_speed_step[MAX_AXES];

	/* Spirals run no faster than sqrt(radius * this); involutes likewise. */
	double spiral_acceleration, involute_acceleration; /* mm/min^2 */
	double least_curve_feed;
	double least_involute_ratio;

	/* Normal direction control. */
	double turn_feed;
	double least_turn_degrees;
	double least_turn_move;
};

#endif
