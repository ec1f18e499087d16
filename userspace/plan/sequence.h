/* SPDX-License-Identifier: GPL-2.0-only */
/* Which actions go into the plan, and as what. */
#ifndef PLAN_SEQUENCE_H
#define PLAN_SEQUENCE_H

#include "plan/planner.h"

/* The outputs of the servo core that have a meaning. */
#define OUTPUT_MIST (1U << 0)
#define OUTPUT_FLOOD (1U << 1)

struct sequence {
	const struct machine *machine;
	struct planner *planner;

	/* As they will be at the end of the plan. */
	double rpm;
	uint32_t coolant;
};

/* At rest at @position, with everything off. */
void sequence_restart(struct sequence *sequence, const struct vec *position);

/* Returns false for an action that no segment can carry out; the plan then ends at rest. */
bool sequence_plan(struct sequence *sequence, const struct action *action);

#endif
