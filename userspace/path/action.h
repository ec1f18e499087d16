/* SPDX-License-Identifier: GPL-2.0-only */
/* What every language produces and the planner and control consume, in machine coordinates. */
#ifndef PATH_ACTION_H
#define PATH_ACTION_H

#include <stdbool.h>
#include <stdint.h>

#include "base/alarm.h"
#include "base/vec.h"

enum action_kind {
	ACTION_RAPID,
	ACTION_LINE,
	ACTION_ARC,
	ACTION_DWELL, /* of zero seconds: an exact stop */
	ACTION_SPINDLE,
	ACTION_COOLANT,
	ACTION_TOOL,
	ACTION_AUX, /* an M code that nothing is assigned to */
	ACTION_STOP,
	ACTION_OPTIONAL_STOP,
	ACTION_END,
};

/*
 * The radius changes evenly with the angle from that of the start point to that of the end
 * point, and so does every axis outside the plane.
 */
struct arc {
	int axis[2]; /* the angle grows from the first towards the second */
	double center[2];
	double sweep; /* radians, never 0; positive is counterclockwise */
};

struct move {
	struct vec from, to;
	double feed; /* mm/min along a line, or along the circle of a helix; unused by a rapid */
	bool exact_stop;
	bool dogleg; /* a rapid whose axes each run at their own speed */
	struct arc arc;
};

enum spindle_state {
	SPINDLE_STOP,
	SPINDLE_CW,
	SPINDLE_CCW,
};

struct action {
	enum action_kind kind;
	uint64_t block; /* counts executed blocks from 1, through loops and calls */
	struct place place;
	union {
		struct move move;
		double seconds;
		struct {
			enum spindle_state state;
			double rpm;
		} spindle;
		struct {
			bool mist, flood;
		} coolant;
		unsigned int tool;
		unsigned int m_code;
	};
};

#endif
