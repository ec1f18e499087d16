/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The cycle of one path: what the operator's buttons do. One thread at a time may call in, and
 * control_poll() always from the same one. A request that is refused returns -1 with @why.
 */
#ifndef CONTROL_CONTROL_H
#define CONTROL_CONTROL_H

#include "lang/interp.h"
#include "link/link.h"

struct control;

enum control_state {
	CONTROL_READY,
	CONTROL_RUNNING,
	CONTROL_HOLD,
	CONTROL_WAITING, /* the program asks for cycle start */
	CONTROL_STOPPING,
	CONTROL_ALARM,
};

enum cycle_result {
	CYCLE_NONE, /* none has ended since the last began */
	CYCLE_FINISHED,
	CYCLE_RESET,
	CYCLE_ALARM,
};

struct cycle_options {
	unsigned int block_skip; /* as for interp_set_block_skip() */
	bool optional_stop;
	FILE *printer;	    /* of DPRNT and BPRNT */
	bool tolerates_aux; /* an M code without a function only prompts; never on a machine */
};

struct control_view {
	enum control_state state;
	unsigned int cycle; /* counts the programs that were started */
	enum cycle_result result;
	char program[256];
	char file[256];			  /* that the line is in */
	char prompt[ACTION_MAX_TEXT + 1]; /* while waiting */
	struct alarm alarm;		  /* in CONTROL_ALARM, and for CYCLE_ALARM */
	unsigned int line, tool;
	unsigned int signals; /* a bit for each enum machine_signal */
	double progress, seconds;
	bool homed;
	struct vec position, work_position;
	struct swarf_status servo;
};

/* @machine, @interp and @link must outlive the control. NULL sets @why. */
struct control *control_new(const struct machine *machine, struct interp *interp, struct link *link,
			    struct alarm *why);
void control_free(struct control *control);

/* Call well within each heartbeat. Returns true if it has more to do at once. */
bool control_poll(struct control *control);

/* As of the last poll or request. */
const struct control_view *control_view(const struct control *control);

/* Enables the drives and takes where they stand as machine zero. Nothing runs for @settle_ms. */
int control_home_here(struct control *control, unsigned int settle_ms, struct alarm *why);

int control_run(struct control *control, const struct program_file *files, int file_count,
		const struct cycle_options *options, struct alarm *why);
int control_hold(struct control *control, struct alarm *why);
int control_start(struct control *control, struct alarm *why);
int control_reset(struct control *control, struct alarm *why);
int control_reverse(struct control *control, bool reverse, struct alarm *why);
/* Whether control_override() would take @percent. */
int control_check_override(enum swarf_class rate_class, double percent, struct alarm *why);
int control_override(struct control *control, enum swarf_class rate_class, double percent,
		     struct alarm *why);

#endif
