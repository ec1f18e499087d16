/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Actions in, segments out. Take segments until planner_next() has none; only then add one more
 * thing. The segments depend on what was added, never on when.
 */
#ifndef PLAN_PLANNER_H
#define PLAN_PLANNER_H

#include "plan/fit.h"

struct planner;

/* Outputs that change while the axes rest. */
struct switches {
	uint32_t on, off;
	bool spindle;
	double rpm; /* negative is counterclockwise */
};

/* @machine must outlive the planner. NULL if memory is short. */
struct planner *planner_new(const struct machine *machine);
void planner_free(struct planner *planner);

/* Forgets everything; the axes are at rest at @position. */
void planner_restart(struct planner *planner, const struct vec *position);

/* @action is a rapid, a line or an arc. */
void planner_move(struct planner *planner, const struct action *action);

/* Stops, sets @switches, and waits. @action gives the block and the line. */
void planner_pause(struct planner *planner, const struct action *action, double seconds,
		   const struct switches *switches);

/* Brings the axes to rest at the end of the last move. */
void planner_stop(struct planner *planner);

/* Fills all but the sequence and the generation. Returns false if more input is needed first. */
bool planner_next(struct planner *planner, struct swarf_segment *segment);

#endif
