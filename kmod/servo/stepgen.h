/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Step and direction pulses for one joint. Each servo tick gives it a move, which it spreads
 * evenly over the period. It says when its next edge is due; the caller sets the pins.
 */
#ifndef SERVO_STEPGEN_H
#define SERVO_STEPGEN_H

#include "config.h"

#define STEPGEN_NEVER U64_MAX

struct stepgen {
	struct joint_config config;
	u32 period_ns;
	u64 most_lag_fm;

	s64 owed_fm; /* the command at the end of the period, less the steps sent */
	s64 move_fm; /* of this period */
	u64 start_ns;

	bool step, forward; /* the levels of the pins */
	u64 step_ready_ns;  /* the earliest next edge on each */
	u64 dir_ready_ns;
	u64 due_ns;
};

enum stepgen_pin {
	STEPGEN_STEP,
	STEPGEN_DIR,
};

/* Why this joint cannot run on a timer that fires every @grid_ns, or NULL. */
const char *stepgen_fault(const struct joint_config *config, u32 grid_ns);
void stepgen_configure(struct stepgen *gen, const struct joint_config *config, u32 period_ns,
		       u32 grid_ns);

void stepgen_move(struct stepgen *gen, s64 move_pm, u64 start_ns);

/* Forgets the steps still owed. A pulse that has begun keeps its width. */
void stepgen_drop(struct stepgen *gen);

/* Once due_ns has come: flips one level and returns which. Then call stepgen_written(). */
enum stepgen_pin stepgen_edge(struct stepgen *gen);

/* @now_ns was read after the pin changed, so that no delay can shorten a time. */
void stepgen_written(struct stepgen *gen, enum stepgen_pin pin, u64 now_ns);

/* The command less the steps sent, and whether that is more than keeping up could explain. */
s64 stepgen_error_pm(const struct stepgen *gen);
bool stepgen_lagging(const struct stepgen *gen);

#endif
