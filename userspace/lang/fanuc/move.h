/* SPDX-License-Identifier: GPL-2.0-only */
/* A move as a block asks for it. */
#ifndef LANG_FANUC_MOVE_H
#define LANG_FANUC_MOVE_H

#include "path/action.h"

/* Of one step. A block that gives out more sets fanuc->resume. */
#define FANUC_MAX_ACTIONS 48

/* The axis words of a block, as written: no offset is in them. */
struct axis_words {
	unsigned int named;
	int64_t nm[MAX_AXES];
};

/* In program coordinates, unless a name says otherwise. */
struct point {
	int64_t nm[MAX_AXES];
};

/* What sets a move apart from a plain G00 or G01. */
struct move_style {
	double feed; /* mm/min; 0 for the F in force */
	unsigned int flags;
	bool exact_stop, dogleg;
	struct skip skip; /* makes the block wait for the result */
	enum spindle_sync sync;
	double pitch;
};

#endif
