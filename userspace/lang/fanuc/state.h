/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that outlasts a block, as plain data that can be copied. Lengths are whole nanometres (or
 * microdegrees), which hold both 0.001 mm and 0.0001 inch exactly, so sums never drift.
 */
#ifndef LANG_FANUC_STATE_H
#define LANG_FANUC_STATE_H

#include <stdint.h>

#include "lang/fanuc/gcodes.h"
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

/* Compared after each block to find what changed, so keep it small. */
struct fanuc_modal {
	uint64_t bytes_done; /* of the main file */
	int64_t feed_nm;     /* a minute; 0 if none is in force */
	int16_t g[GROUP_COUNT];
	int plane_axis[2]; /* -1 where the machine has none */
	int work_system;   /* a row of work_nm */
	int h, d;
	int speed; /* S as programmed */
	int next_tool, tool;
	enum spindle_state spindle;
	bool mist, flood;
	unsigned int via_axes;	     /* which of via_nm are set */
	int64_t via_nm[MAX_AXES];    /* of G28 and G30, in work coordinates */
	int64_t shift_nm[MAX_AXES];  /* G92 */
	int64_t local_nm[MAX_AXES];  /* G52 */
	int64_t length_nm[MAX_AXES]; /* the tool length that the position now includes */
};

/* Too large to compare: whoever writes here calls journal_record(). */
struct fanuc_memory {
	int64_t work_nm[1 + WORK_STANDARD_COUNT + WORK_EXTRA_COUNT][MAX_AXES];
	int64_t tool_nm[1 + MAX_TOOL_OFFSET][TOOL_OFFSET_KINDS];
};

struct fanuc_state {
	struct fanuc_modal modal;
	struct fanuc_memory memory;
};

static inline double nm_to_mm(int64_t nm)
{
	return (double)nm / NM_PER_MM;
}

/* Machine position less program position. */
static inline int64_t state_offset_nm(const struct fanuc_state *state, int axis)
{
	const struct fanuc_modal *modal = &state->modal;

	return state->memory.work_nm[WORK_EXTERNAL][axis] +
	       state->memory.work_nm[modal->work_system][axis] + modal->shift_nm[axis] +
	       modal->local_nm[axis] + modal->length_nm[axis];
}

/* The basic axis that is first (@side 0) or second (1) in the plane that @plane selects. */
enum axis_role plane_role(int plane, int side);

void modal_power_on(struct fanuc_modal *modal, const struct machine *machine);

/* What a reset, M02 and M30 do. Doing it twice changes nothing more. */
void modal_reset(struct fanuc_modal *modal, const struct machine *machine);

#endif
