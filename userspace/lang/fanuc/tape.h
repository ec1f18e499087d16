/* SPDX-License-Identifier: GPL-2.0-only */
/* The blocks of one program in a file: what frames it, and where it runs out. */
#ifndef LANG_FANUC_TAPE_H
#define LANG_FANUC_TAPE_H

#include "base/text.h"
#include "lang/fanuc/block.h"

/* A call or a jump is an assignment to text.mark, with in_program cleared before an O line. */
struct tape {
	struct text text;
	bool in_program; /* a word was read, so the next % or O ends the program */
	unsigned int skip_switches;
};

void tape_init(struct tape *tape);
int tape_open(struct tape *tape, const char *path, const char *name, struct alarm *alarm);
void tape_close(struct tape *tape);

static inline bool tape_is_open(const struct tape *tape)
{
	return tape->text.fd >= 0;
}

/* Reads one line. Returns 1 if it holds a block, 0 if not, or -1 with @alarm. */
int tape_read(struct tape *tape, struct block *block, struct alarm *alarm);

#endif
