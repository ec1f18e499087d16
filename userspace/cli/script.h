/* SPDX-License-Identifier: GPL-2.0-only */
/* The operator of swarf sim: buttons that are pressed at given times. */
#ifndef CLI_SCRIPT_H
#define CLI_SCRIPT_H

#include "control/control.h"

#define SCRIPT_MAX_STEPS 4096

struct script {
	int count, next;
	struct script_step {
		uint64_t time_ns;
		int button;
		double percent;
	} step[SCRIPT_MAX_STEPS];
};

/* Adds "SECONDS:ACTION". Returns 0, or -1 with @why. */
int script_add(struct script *script, const char *text, struct alarm *why);

/* Does all that is due by @time_ns. A button that is refused gets a line on stderr. */
void script_play(struct script *script, struct control *control, uint64_t time_ns);

#endif
