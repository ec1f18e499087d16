/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads through a program before it starts, on a copy of the interpreter, for blocks that this
 * machine cannot carry out. Met during the cycle, one could leave a boring bar in its hole.
 */
#ifndef CONTROL_FORESIGHT_H
#define CONTROL_FORESIGHT_H

#include "control/control.h"

struct foresight {
	struct interp *interp; /* NULL when there is no more to read */
	bool tolerates_aux;
	struct alarm overcut; /* the first warning that the part would be spoilt; or no code */
};

/* @interp has no program open. Returns 0, or -1 with @alarm. */
int foresight_begin(struct foresight *foresight, const struct interp *interp,
		    const struct program_file *files, int file_count, const struct vec *position,
		    const struct cycle_options *options, struct alarm *alarm);

/* A bounded share of the reading. Returns 0, or -1 with @alarm. */
int foresight_read(struct foresight *foresight, struct alarm *alarm);

void foresight_end(struct foresight *foresight);

#endif
