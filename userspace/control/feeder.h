/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the servo queue full: from the interpreter, through the planner, over the link. */
#ifndef CONTROL_FEEDER_H
#define CONTROL_FEEDER_H

#include "lang/interp.h"
#include "link/link.h"
#include "plan/sequence.h"

#define FEEDER_FILES 256

/* Why nothing more is read until the machine has caught up. */
enum barrier {
	BARRIER_NONE,
	BARRIER_READ_AHEAD,
	BARRIER_ACTION, /* one that the control itself carries out */
	BARRIER_ALARM,
};

struct feeder {
	struct interp *interp;
	struct sequence sequence;
	struct link *link;

	enum barrier barrier;
	struct action action;
	struct alarm alarm;
	bool drained;	/* all before the barrier is in the queue */
	bool caught_up; /* no action was read since the machine was last known to be done */

	const char *files[FEEDER_FILES];
	bool tolerates_aux;
	struct swarf_segment batch[SWARF_MAX_BATCH];
};

void feeder_restart(struct feeder *feeder, const struct vec *position);

/* Whether feeder_feed() has something to do. */
bool feeder_hungry(const struct feeder *feeder, const struct swarf_status *status);

/* A bounded share of work. Returns 0, or the errno with which the servo core refused a batch. */
int feeder_feed(struct feeder *feeder, const struct swarf_status *status);

void feeder_pass_barrier(struct feeder *feeder);

/* What the block of a segment, as the status shows it, stands for. */
uint64_t feeder_block(uint64_t tag);
const char *feeder_file(const struct feeder *feeder, uint64_t tag);

#endif
