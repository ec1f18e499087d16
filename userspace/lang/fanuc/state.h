/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that outlasts a block, as plain data that can be copied. Lengths are whole nanometres (or
 * microdegrees), which hold both 0.001 mm and 0.0001 inch exactly, so sums never drift.
 */
#ifndef LANG_FANUC_STATE_H
#define LANG_FANUC_STATE_H

#include <stdint.h>

#include "lang/fanuc/flow.h"
#include "lang/fanuc/gcodes.h"
#include "lang/geometry/placement.h"
#include "machine/machine.h"
#include "path/action.h"

#define NM_PER_MM 1000000
#define NM_PER_UM 1000
#define MM_PER_INCH 25.4

/* Rows of work_nm: the external offset, G54 to G59, then G54.1 P1 and up. */
#define WORK_EXTERNAL 0
#define WORK_STANDARD_COUNT 6
#define WORK_EXTRA_COUNT 300

#define MAX_TOOL_OFFSET 999

/* In the order of G10 L10 to L13. */
enum tool_offset_kind {
	LENGTH_GEOMETRY,
	LENGTH_WEAR,
	RADIUS_GEOMETRY,
	RADIUS_WEAR,
	TOOL_OFFSET_KINDS
};

#define COMMON_FIRST 100
#define COMMON_COUNT 100
#define KEPT_FIRST 500
#define KEPT_COUNT 500
#define NAMED_COUNT 50
#define VARIABLE_NAME_MAX 8
#define VARIABLE_NAME_SIZE 12

#define LIFE_GROUPS 512
#define LIFE_TOOLS 2048

/* #3003 and #3004 */
enum {
	LOCKS_BLOCK,
	LOCKS_FEED
};

enum data_mode {
	DATA_OFF,
	DATA_PARAMETERS,
	DATA_LIFE,
	DATA_LIFE_DELETE
};

enum rigid_mode {
	RIGID_OFF,
	RIGID_ARMED,
	RIGID_TAPPING
};

/* R or Z of a hole cycle, as it was written. */
struct level {
	int64_t nm;
	bool given, incremental;
};

/* Lengths are in program coordinates. */
struct hole_data {
	bool begun, small;
	enum rigid_mode rigid;
	int axis;
	int64_t initial_nm;
	int64_t entry_nm; /* where the tool stood, before a length that came with the cycle */
	struct level r, bottom;
	int64_t q_nm;
	double dwell;
	double travel_feed; /* I of the small-hole cycle */
};

struct grind_data {
	int64_t infeed_nm[2], total_nm, stroke_nm;
	int axis;
	double rate, dwell;
};

struct life_group {
	int count, current; /* of its tools */
	int life;	    /* uses, or seconds */
	int timed;
	unsigned int counted_in_run;
};

struct life_tool {
	int number, h, d;
	int used;
};

/* A group from 1, or 0 for none, and one of its tools. */
struct life_choice {
	int group, index;
};

/* Compared after each block to find what changed, so keep it small. */
struct fanuc_modal {
	int64_t feed_nm;    /* a minute, or a turn under G95; 0 if none is in force */
	int64_t lead_nm;    /* of G33 */
	int64_t infeed_nm;  /* of G161 */
	bool feed_is_digit; /* the F in force is one of F0 to F9 */
	bool feed_is_rapid; /* the one-digit F0 */
	int16_t g[GROUP_COUNT];
	int plane_axis[2]; /* -1 where the machine has none */
	int work_system;   /* a row of work_nm */
	int h, d;
	int length_h; /* the last H that selected a length */
	int speed;    /* S as programmed */
	int next_tool, tool;
	enum spindle_state spindle;
	bool mist, flood;
	double rpm; /* what the spindle runs at when it is on */
	int surface_speed, surface_axis, surface_max_rpm; /* G96 */
	int watch[3];					  /* P, Q and R of G26 */
	int label, m_code, t_code, b_code;		  /* the last ones, for macros */
	int locks[2], settings, output_bits, output_word;
	enum contour_mode contour;
	int precision;
	enum data_mode data_mode;
	int data_group; /* the tool group being registered */
	struct life_choice life_next, life_now;
	double life_seconds; /* cut, and not yet counted */
	unsigned int run;    /* grows with each reset */
	int length_axis;     /* offset last, or -1 */
	bool length_dropped; /* though G43 or G44 is in force */
	bool small_wheel;
	bool interruptible, interrupted;
	bool mid_block;	  /* the rest of the block waits for a sensor */
	bool mid_contour; /* the geometry holds more than this state tells */
	bool finished;
	struct hole_data hole;
	struct grind_data grind;
	unsigned int via_axes;	     /* which of via_nm are set */
	int64_t via_nm[MAX_AXES];    /* of G28 and G30, in work coordinates */
	int64_t shift_nm[MAX_AXES];  /* G92 */
	int64_t local_nm[MAX_AXES];  /* G52 */
	int64_t length_nm[MAX_AXES]; /* the tool length that the position now includes */
};

/* Too large to compare: whoever writes here calls fanuc_record(). */
struct fanuc_memory {
	int64_t work_nm[1 + WORK_STANDARD_COUNT + WORK_EXTRA_COUNT][MAX_AXES];
	int64_t tool_nm[1 + MAX_TOOL_OFFSET][TOOL_OFFSET_KINDS];
	double locals[LOCAL_SETS][LOCAL_COUNT];
	double common[COMMON_COUNT], kept[KEPT_COUNT];
	char names[NAMED_COUNT][VARIABLE_NAME_SIZE];
	int64_t skip_nm[MAX_AXES];
	double timer_zero[2];
	int pattern;
	struct life_group life_groups[LIFE_GROUPS];
	struct life_tool life_tools[LIFE_TOOLS];
};

struct fanuc_state {
	struct fanuc_modal modal;
	/* Writers record these too. */
	struct fanuc_modal interrupted; /* the modes that an interrupt program gives back */
	struct placement placement, interrupted_placement;
	struct flow flow;
	struct machine machine; /* a copy, because a program can set parameters */
	struct fanuc_memory memory;
};

static inline double nm_to_mm(int64_t nm)
{
	return (double)nm / NM_PER_MM;
}

/* The machine position of program zero, without the tool length. */
static inline int64_t state_origin_nm(const struct fanuc_state *state, int axis)
{
	const struct fanuc_modal *modal = &state->modal;

	return state->memory.work_nm[WORK_EXTERNAL][axis] +
	       state->memory.work_nm[modal->work_system][axis] + modal->shift_nm[axis] +
	       modal->local_nm[axis];
}

/* Machine position less program position. */
static inline int64_t state_offset_nm(const struct fanuc_state *state, int axis)
{
	return state_origin_nm(state, axis) + state->modal.length_nm[axis];
}

/* The basic axis that is first (@side 0) or second (1) in the plane that @plane selects. */
enum axis_role plane_role(int plane, int side);

void modal_power_on(struct fanuc_modal *modal, const struct machine *machine);

/* What a reset, M02 and M30 do. */
void modal_reset(struct fanuc_modal *modal, const struct machine *machine);

#endif
