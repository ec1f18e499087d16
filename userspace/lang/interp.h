/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text in, actions out. An interpreter reads ahead of the machine on a copy of its state: what a
 * block changes becomes real only with interp_reach(), and interp_reset() drops the rest.
 */
#ifndef LANG_INTERP_H
#define LANG_INTERP_H

#include "machine/machine.h"
#include "path/action.h"

struct interp;

enum interp_result {
	INTERP_ACTION,
	INTERP_BUSY,  /* did a bounded share of work and found no action yet: call again */
	INTERP_WAIT,  /* reads no further until interp_reach() catches up with interp_block() */
	INTERP_ALARM, /* the actions before it stand; none of the faulty block was given out */
};

/* Makes an interpreter in its power-on state. @machine must outlive it. NULL sets @alarm. */
struct interp *interp_new(const struct machine *machine, struct alarm *alarm);
void interp_free(struct interp *interp);

/* Bit n of @switches is optional block skip switch n, 1 to 9. */
void interp_set_block_skip(struct interp *interp, unsigned int switches);

/* A program file: @path is opened, @name is what alarms call it. */
struct program_file {
	const char *path;
	const char *name;
};

/* Selects the first program of files[0], to run from @position. Returns 0, or -1 with @alarm. */
int interp_start(struct interp *interp, const struct program_file *files, int file_count,
		 const struct vec *position, struct alarm *alarm);

/* After ACTION_END or an alarm, the next call must be interp_reach() or interp_reset(). */
enum interp_result interp_next(struct interp *interp, struct action *action, struct alarm *alarm);

/* The last block that was read whole. */
uint64_t interp_block(const struct interp *interp);

/* The machine has reached @block: its changes, and those of all blocks before, take effect. */
void interp_reach(struct interp *interp, uint64_t block);

/* Closes the program, forgets the blocks not reached, and applies the rules of a reset. */
void interp_reset(struct interp *interp);

/* The share of the main file that lies before the end of the block reached, 0 to 1. */
double interp_progress(const struct interp *interp);

/* Machine position less work position, by the offsets in effect at the block reached. */
struct vec interp_work_offset(const struct interp *interp);

#endif
