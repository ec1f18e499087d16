// SPDX-License-Identifier: GPL-2.0-only
/* The read-ahead model around a language: which state is real, and what is given out when. */
#include "lang/interp.h"

#include <stdlib.h>
#include <string.h>

#include "lang/fanuc/fanuc.h"

/* Lines without an action that one call reads before it lets the caller breathe. */
#define LINES_PER_CALL 256

struct interp {
	struct fanuc fanuc; /* holds the state ahead */
	struct fanuc_state reached;
	struct fanuc_modal journaled; /* the modes ahead as the journal last saw them */
	struct journal journal;
	int actions_given; /* of fanuc.actions */
	bool running;
	char *name; /* actions point at it, so it lasts until the next start */
};

static void forget_actions(struct interp *interp)
{
	interp->fanuc.action_count = 0;
	interp->actions_given = 0;
}

static void make_real(struct interp *interp)
{
	journal_restart(&interp->journal);
	interp->journaled = interp->fanuc.state.modal;
}

struct interp *interp_new(const struct machine *machine, struct alarm *alarm)
{
	struct interp *interp = calloc(1, sizeof(*interp));

	if (!interp || journal_init(&interp->journal, &interp->fanuc.state, &interp->reached,
				    sizeof(interp->reached))) {
		free(interp);
		alarm_set(alarm, "", NOWHERE, "out of memory");
		return NULL;
	}
	fanuc_init(&interp->fanuc, machine, &interp->journal);
	make_real(interp);
	return interp;
}

void interp_free(struct interp *interp)
{
	if (!interp)
		return;
	tape_close(&interp->fanuc.tape);
	journal_free(&interp->journal);
	free(interp->name);
	free(interp);
}

void interp_set_block_skip(struct interp *interp, unsigned int switches)
{
	interp->fanuc.tape.skip_switches = switches;
}

int interp_start(struct interp *interp, const struct program_file *files, int file_count,
		 const struct vec *position, struct alarm *alarm)
{
	struct tape *tape = &interp->fanuc.tape;
	char *name;

	if (tape_is_open(tape))
		interp_reset(interp);
	if (file_count < 1)
		return alarm_set(alarm, "", NOWHERE, "no program is selected");
	/* Nothing can call into a library yet, but one that cannot be read is still a mistake. */
	for (int i = 1; i < file_count; i++) {
		if (tape_open(tape, files[i].path, files[i].name, alarm))
			return -1;
		tape_close(tape);
	}
	name = strdup(files[0].name);
	if (!name)
		return alarm_set(alarm, "", NOWHERE, "out of memory");
	free(interp->name);
	interp->name = name;
	if (tape_open(tape, files[0].path, name, alarm))
		return -1;
	fanuc_set_position(&interp->fanuc, position);
	interp->running = true;
	return 0;
}

/* Reads one line, and runs the block on it if there is one. */
static int advance(struct interp *interp, struct alarm *alarm)
{
	struct fanuc *fanuc = &interp->fanuc;
	int status;

	forget_actions(interp);
	status = fanuc_step(fanuc, interp->journal.committed_block + 1, alarm);
	if (status < 0) {
		forget_actions(interp);
		interp->running = false;
		return -1;
	}
	if (status > 0) {
		journal_record_changes(&interp->journal, &fanuc->state.modal, &interp->journaled,
				       sizeof(interp->journaled));
		journal_commit(&interp->journal);
	}
	return 0;
}

enum interp_result interp_next(struct interp *interp, struct action *action, struct alarm *alarm)
{
	if (!interp->running) {
		alarm_set(alarm, "", NOWHERE, "no program is running");
		return INTERP_ALARM;
	}
	for (int lines = 0; interp->actions_given == interp->fanuc.action_count; lines++) {
		if (lines == LINES_PER_CALL)
			return INTERP_BUSY;
		if (!journal_has_room(&interp->journal))
			return INTERP_WAIT;
		if (advance(interp, alarm))
			return INTERP_ALARM;
	}
	*action = interp->fanuc.actions[interp->actions_given++];
	if (action->kind == ACTION_END)
		interp->running = false;
	return INTERP_ACTION;
}

uint64_t interp_block(const struct interp *interp)
{
	bool actions_left = interp->actions_given < interp->fanuc.action_count;

	return interp->journal.committed_block - actions_left;
}

void interp_reach(struct interp *interp, uint64_t block)
{
	journal_reach(&interp->journal, block);
}

void interp_reset(struct interp *interp)
{
	tape_close(&interp->fanuc.tape);
	forget_actions(interp);
	interp->running = false;
	journal_drop(&interp->journal);
	modal_reset(&interp->fanuc.state.modal, interp->fanuc.machine);
	make_real(interp);
}

double interp_progress(const struct interp *interp)
{
	uint64_t size = interp->fanuc.tape.text.size;

	return size ? fmin(1, (double)interp->reached.modal.bytes_done / (double)size) : 0;
}

struct vec interp_work_offset(const struct interp *interp)
{
	struct vec offset = { 0 };

	for (int i = 0; i < interp->fanuc.machine->axis_count; i++)
		offset.at[i] = nm_to_mm(state_offset_nm(&interp->reached, i));
	return offset;
}
