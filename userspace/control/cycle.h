/* SPDX-License-Identifier: GPL-2.0-only */
/* What control.c, the requests, shares with cycle.c, which follows the machine. */
#ifndef CONTROL_CYCLE_H
#define CONTROL_CYCLE_H

#include "control/control.h"
#include "control/feeder.h"
#include "control/foresight.h"

enum cycle_phase {
	PHASE_IDLE,
	PHASE_ACTIVE,
	PHASE_ENDING, /* until the servo core is idle */
};

struct control {
	const struct machine *machine;
	struct interp *interp;
	struct link *link;
	struct control_view view;

	enum cycle_phase phase;
	enum cycle_result ending;
	struct cycle_options options;
	bool started; /* the servo core has been, in this cycle */
	bool held, waiting, alarmed;
	uint64_t began_ns, ready_ns;
	uint64_t waited_tick;  /* when the interpreter last had to wait */
	double seconds_before; /* of all earlier cycles */

	struct foresight foresight;
	struct feeder feeder;
};

/* Reads the servo core's status, and brings the view up to date. */
void cycle_look(struct control *control);

/* The live_reader of the interpreter. */
bool cycle_read_live(void *context, struct live *live);

/* Brakes, discards the queue and switches the outputs off. */
void cycle_end(struct control *control, enum cycle_result result);

#endif
