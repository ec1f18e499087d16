/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Measures the path of the tool against the contour, whatever rule made that path. It remembers
 * the latest walls (programmed moves) and cuts (moves of the tool's centre), and tries each new
 * one against all of the other kind.
 */
#ifndef PATH_CLEARANCE_H
#define PATH_CLEARANCE_H

#include "path/segment.h"

#define CLEARANCE_WALLS 64
#define CLEARANCE_CUTS 256

/* A cut into a wall that is no deeper than this is the rounding of the program. */
#define CLEARANCE_SLACK_MM 0.002

struct wall {
	struct segment segment;
	double radius;	  /* that the tool must keep from it */
	double end_along; /* the length of the contour up to its end */
	unsigned int line;
};

struct cut {
	struct segment segment;
	double radius;
	uint64_t wall; /* the count of walls when it was made */
	uint64_t block;
	struct place place;
};

/* The counts run freely. All zero is empty. */
struct clearance {
	struct wall walls[CLEARANCE_WALLS];
	struct cut cuts[CLEARANCE_CUTS];
	uint64_t first_wall, wall_count, first_cut, cut_count;
	double along;
};

struct gouge {
	double depth; /* 0 if there is none */
	struct place place;
	unsigned int wall_line;
	uint64_t first_block; /* of all cuts that gouge */
};

/* Forgets all but the last @keep walls and the cuts made along them. */
void clearance_forget(struct clearance *clearance, unsigned int keep);

/* Both add what they find to @gouge, which keeps the deepest. A wall comes before its cuts. */
void clearance_add_wall(struct clearance *clearance, const struct segment *segment, double radius,
			unsigned int line, struct gouge *gouge);
void clearance_add_cut(struct clearance *clearance, const struct segment *segment, double radius,
		       const struct action *action, struct gouge *gouge);

#endif
