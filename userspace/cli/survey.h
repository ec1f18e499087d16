/* SPDX-License-Identifier: GPL-2.0-only */
/* What a program adds up to: its extents, its tools, and its time by the real planner. */
#ifndef CLI_SURVEY_H
#define CLI_SURVEY_H

#include "plan/sequence.h"

#define SURVEY_TOOLS 1024

struct tool_use {
	unsigned int number; /* 0 before the first tool change */
	double cutting_seconds, other_seconds;
};

struct survey {
	struct sequence sequence;
	struct vec low, high;
	int tool_count, tool; /* indexes of tools[]; those past the last are counted with it */
	struct tool_use tools[SURVEY_TOOLS];
};

/* From machine zero. Returns 0, or -1 if memory is short. */
int survey_begin(struct survey *survey, const struct machine *machine);
void survey_add(struct survey *survey, const struct action *action);

/* Counts the moves that are still in the planner, and frees it. */
void survey_end(struct survey *survey);

void survey_print(const struct survey *survey, FILE *out);

#endif
