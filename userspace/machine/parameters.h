/* SPDX-License-Identifier: GPL-2.0-only */
/* Fanuc's numbered parameters, in its units. Code names them; only the table knows the numbers. */
#ifndef MACHINE_PARAMETERS_H
#define MACHINE_PARAMETERS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/alarm.h"
#include "base/vec.h"

struct machine;

enum axis_role {
	ROLE_NONE,
	ROLE_X,
	ROLE_Y,
	ROLE_Z,
	ROLE_PARALLEL, /* added to one of the above, never alone */
};

enum reference_point {
	REFERENCE_FIRST,
	REFERENCE_SECOND,
	REFERENCE_THIRD,
	REFERENCE_FOURTH,
	REFERENCE_FLOATING,
	REFERENCE_COUNT
};

/* Lengths are in 0.001 mm or degree, feeds in mm/min or degrees/min. A limit of 0 is no limit. */
struct parameters {
	int axis_role[MAX_AXES];
	int reference[REFERENCE_COUNT][MAX_AXES];
	int straight_rapids;
	int max_feed;
	int max_axis_feed[MAX_AXES];
	int arc_tolerance;
	int calculator_input;
	int refuse_repeats;
	int start_in_g01;
	int start_in_g18;
	int start_in_g19;
	int start_in_g91;
	int reset_clears_modes;
	int reset_clears_local;
	int reset_keeps_length;
};

enum parameter_kind {
	PARAMETER_COMMON,    /* an int of struct parameters */
	PARAMETER_PER_AXIS,  /* an array there */
	PARAMETER_AXIS_VIEW, /* a double of struct axis, times scale */
	PARAMETER_ZERO_ONLY, /* swarf behaves as with 0, and has no other way */
};

#define PARAMETER_WHOLE (-1)
#define MAX_PARAMETERS 64

struct parameter {
	int number;
	int bit; /* or PARAMETER_WHOLE */
	enum parameter_kind kind;
	size_t offset;
	int min, max, initial;
	double scale;
};

extern const struct parameter parameter_table[];
extern const size_t parameter_count;

/* What one source has set so far: a mask of axes for each row of the table. */
struct parameter_log {
	unsigned int axes[MAX_PARAMETERS];
};

/* Gives every parameter that is not a view its initial value. The axes must have their names. */
void parameters_init(struct machine *machine);

/*
 * Applies "3410=20", "3401#0=1", "1241:X=-500" or a byte, "3402=01000001". With a @log, setting
 * anything twice is an error. Returns 0, or -1 with @alarm set at @place.
 */
int parameter_set(struct machine *machine, const char *setting, struct parameter_log *log,
		  struct place place, struct alarm *alarm);

/* Notes that the field of struct axis at @offset was set by its key. */
void parameter_log_key(struct parameter_log *log, int axis, size_t offset);

#endif
