/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text in, actions out. An interpreter reads ahead of the machine on a copy of its state: what a
 * block changes becomes real only with interp_reach(), and interp_reset() drops the rest.
 */
#ifndef LANG_INTERP_H
#define LANG_INTERP_H

#include "lang/live.h"
#include "machine/machine.h"
#include "path/action.h"

struct interp;

enum interp_result {
	INTERP_ACTION,
	INTERP_BUSY,  /* did a bounded share of work and found no action yet: call again */
	INTERP_WAIT,  /* reads on once interp_block() is reached and the live reader agrees */
	INTERP_ALARM, /* the actions before it stand; the faulty block or hole gave out none */
};

/*
 * Makes an interpreter in its power-on state. @machine must outlive it, and
 * its parameters are read only now. NULL sets @alarm.
 */
struct interp *interp_new(const struct machine *machine, struct alarm *alarm);
/* A second interpreter with the state of @interp, which has no program open, and no live reader. */
struct interp *interp_copy(const struct interp *interp, struct alarm *alarm);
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

/* For a reader with no machine behind it: every block is reached at once. Returns 0, or -1. */
int interp_read(struct interp *interp, struct action *action, struct alarm *alarm);

/* The last block that was read whole and has all its actions given out. */
uint64_t interp_block(const struct interp *interp);

/* The machine has reached @block: its changes, and those of all blocks before, take effect. */
void interp_reach(struct interp *interp, uint64_t block);

/* Closes the program, forgets the blocks not reached, and applies the rules of a reset. */
void interp_reset(struct interp *interp);

/* The share of the main file that lies before the end of the block reached, 0 to 1. */
double interp_progress(const struct interp *interp);

/* Machine position less work position, by the offsets in effect at the block reached. */
struct vec interp_work_offset(const struct interp *interp);

/* Raises SW0010 when a run exceeds @blocks blocks and steps of cycles. 0, as at first, is no limit.
 */
void interp_set_budget(struct interp *interp, uint64_t blocks);

/* Connects a machine. Without one no signal comes, inputs are 0, and time runs as programmed. */
void interp_set_live(struct interp *interp, live_reader read, void *context);

/* @warn is called from within interp_next(), at most ten times a run for each kind of warning. */
void interp_set_warnings(struct interp *interp,
			 void (*warn)(void *context, const struct alarm *warning), void *context);

/* These tell the state at the block reached. A vacant or unknown variable gives false. */
bool interp_variable(const struct interp *interp, int number, double *value);
const char *interp_variable_name(const struct interp *interp, int number);
const struct parameters *interp_parameters(const struct interp *interp);

/* Set a common variable, NAN for vacant, and #5900. They fail with -1 while a program is open. */
int interp_set_variable(struct interp *interp, int number, double value);
int interp_set_pattern(struct interp *interp, int pattern);

enum interp_interrupt {
	INTERRUPT_OFF, /* no M96, or the interrupt program is running */
	INTERRUPT_AT_ONCE,
	INTERRUPT_AT_BLOCK_END,
};

/* How the interrupt signal acts on the block reached. Call it with every sample. */
enum interp_interrupt interp_interrupt_due(struct interp *interp, bool level);

/*
 * Drops the blocks not reached, and calls the program of M96 after the block reached, whose moves
 * end at @block_end. The caller drops the actions of later blocks. If it has stopped within the
 * block, it passes that place as @stopped_at, else NULL; ACTION_INTERRUPTED then tells it whether
 * to finish its moves; its other actions stand. Returns 0, or -1 if no interrupt is possible at
 * this block.
 * That is so within a compensated contour, for one: try again at a later block.
 */
int interp_interrupt(struct interp *interp, const struct vec *block_end,
		     const struct vec *stopped_at);

#endif
