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
	ACTION_ORIENT,	      /* stops the spindle at its index, and waits for that */
	ACTION_SPINDLE_WATCH, /* G25, G26 */
	ACTION_PRINT,
	ACTION_PORT,	/* POPEN, PCLOS */
	ACTION_OUTPUTS, /* the macro interface */
	ACTION_SIGNAL,
	ACTION_HANDSHAKE, /* waits at rest for the machine or the operator */
	ACTION_B_CODE,
	ACTION_INTERRUPTED, /* settles the rest of a block that a macro interrupt cut into */
};

enum action_flag {
	ACTION_NO_OVERRIDE = 1 << 0,
	ACTION_DEFER_HOLD = 1 << 1,	 /* a hold waits for the first action without this flag */
	ACTION_NO_REVERSE = 1 << 2,	 /* retrace ends here */
	ACTION_NO_SINGLE_BLOCK = 1 << 3, /* single block does not stop after this block */
	ACTION_STEP_AFTER = 1 << 4,	 /* single block stops here, within the block */
	ACTION_NO_FINISH_WAIT = 1 << 5,	 /* M, S and T go out without a wait for their end */
};

enum skip_mode {
	SKIP_NONE,
	SKIP_STOP,	  /* a signal latches the position and ends the action */
	SKIP_LATCH,	  /* each rising edge latches, and the move goes on */
	SKIP_LATCH_EDGES, /* so does each falling edge */
	SKIP_GAUGE,	  /* as SKIP_STOP, on the input of the tool gauge */
};

struct skip {
	enum skip_mode mode;
	unsigned int inputs; /* a bit for each skip input */
};

enum spindle_sync {
	SYNC_NONE,
	SYNC_PER_TURN,
	SYNC_THREAD, /* and starts at the index */
	SYNC_RIGID,  /* the spindle starts and ends at rest, as an axis of the move */
};

/* What the program has asked of the planner. */
enum contour_mode {
	CONTOUR_NORMAL,
	CONTOUR_LOOK_AHEAD, /* G08 P1 */
	CONTOUR_FINE,	    /* G05.1 Q1 */
	CONTOUR_PRECISE,    /* G05 P10000 */
	CONTOUR_FAST_LINES, /* G05 P2 */
};

/* rpm = min(max_rpm, speed / (2 pi |position - center|)) all along the move. */
struct surface_speed {
	double speed; /* mm/min; 0 if the rpm is constant */
	double center, max_rpm;
	int axis;
};

enum machine_signal {
	SIGNAL_SMALL_HOLE_CYCLE,
	SIGNAL_SMALL_WHEEL,
	SIGNAL_TOOLS_SPENT,
};

enum handshake {
	HANDSHAKE_UNCLAMP,
	HANDSHAKE_CLAMP,
	HANDSHAKE_EXTERNAL_OPERATION,
	HANDSHAKE_MANUAL_RETRACT,
};

#define ACTION_MAX_TEXT 255

/*
 * The radius changes evenly with the angle from that of the start point to that of the end
 * point, and so does every axis outside the plane.
 */
struct arc {
	int axis[2]; /* the angle grows from the first towards the second */
	double center[2];
	double sweep; /* radians, never 0; positive is counterclockwise */
};

/* Any shape but a line or an arc comes as a run of lines, its chords. */
enum curve_part {
	CURVE_NONE,
	CURVE_MORE, /* another chord follows, unless an alarm does */
	CURVE_LAST,
};

struct move {
	struct vec from, to;
	double feed; /* mm/min along a line, or along the circle of a helix; unused by a rapid */
	bool exact_stop;
	bool dogleg; /* a rapid whose axes each run at their own speed */
	struct arc arc;
	enum curve_part curve;
	double curve_feed; /* of a chord: the feed that the program gave the curve */
	double exit_feed;  /* the most at the end of the move, in mm/min; 0 sets no limit */
	enum contour_mode contour;
	int precision; /* 1 for speed to 10 for accuracy; 0 if the program names none */
	enum spindle_sync sync;
	double pitch; /* mm of path a turn; negative if a rigid tap turns counterclockwise */
	struct surface_speed surface;
	double infeed; /* G161: mm of the path for each trigger; else 0 */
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
	unsigned int flags; /* enum action_flag */
	struct skip skip;   /* of a line or a dwell */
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
		unsigned int b_code;
		bool port_open;
		bool resume; /* false: drop the rest of the block */
		enum handshake handshake;
		struct {
			enum machine_signal name;
			bool on;
		} signal;
		struct {
			uint16_t bits;
			int32_t word;
		} outputs;
		struct {
			bool on;
			int delay_ms, arrived_percent, alarm_percent, least_rpm;
		} watch;
		/* Of ACTION_PRINT; and the message of ACTION_STOP, which may be empty. */
		struct {
			uint8_t length;
			bool binary;
			bool adds_cr; /* the line, which holds no line end, ends in LF CR */
			char bytes[ACTION_MAX_TEXT + 1];
		} text;
	};
};

/* The hardware function that @action needs, as "a skip input"; NULL if motion and outputs do. */
const char *action_needs(const struct action *action);

#endif
