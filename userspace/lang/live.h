/* SPDX-License-Identifier: GPL-2.0-only */
/* What only the machine knows. A block that needs it waits until all before it is done. */
#ifndef LANG_LIVE_H
#define LANG_LIVE_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

#include "base/vec.h"

struct live {
	struct vec position; /* commanded, in machine coordinates */
	struct vec following_error;
	bool skipped;		/* a signal came during the last action that watched for one */
	struct vec latch;	/* the machine position at that signal */
	uint16_t inputs;	/* of the macro interface */
	unsigned int mirrored;	/* a bit for each axis whose mirror switch is on */
	double seconds_on;	/* since power-on */
	double seconds_running; /* with the cycle started */
	time_t now;
};

/*
 * Fills @live and returns true if the machine is at rest and has finished every action given out.
 * Otherwise it returns false, and interp_next() answers INTERP_WAIT.
 */
typedef bool (*live_reader)(void *context, struct live *live);

#endif
