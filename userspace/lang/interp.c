// SPDX-License-Identifier: GPL-2.0-only
/* The read-ahead model around a language: which state is real, and what is given out when. */
#include "lang/interp.h"

#include <stdlib.h>
#include <string.h>

#include "lang/macro/macro.h"

/* Lines without an action that one call reads before it lets the caller breathe. */
#define LINES_PER_CALL 256
#define SEARCH_LINES_PER_CALL 2048

struct interp {
	struct fanuc fanuc; /* holds the state ahead */
	const struct machine *machine;
	struct fanuc_state reached;
	struct fanuc_modal journaled; /* the modes ahead as the journal last saw them */
	struct tape_mark journaled_next;
	struct journal journal;
	int actions_given; /* of fanuc.actions */
	bool committed;	   /* they belong to a block that is in the journal */
	bool running;
	bool alarmed; /* the alarm waits for the contour to give out what went before */
	struct alarm alarm;
	bool interrupt_level, interrupt_pending;
	uint64_t interrupt_block; /* the first of the last interrupt; the state shows it from there
				   */
	uint64_t budget, steps;
};

static void forget_actions(struct interp *interp)
{
	interp->fanuc.action_count = 0;
	interp->actions_given = 0;
}

static void note_journaled(struct interp *interp)
{
	interp->journaled = interp->fanuc.state.modal;
	interp->journaled_next = interp->fanuc.state.flow.next;
}

static void make_real(struct interp *interp)
{
	journal_restart(&interp->journal);
	interp->interrupt_block = 0;
	note_journaled(interp);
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
	interp->machine = machine;
	fanuc_init(&interp->fanuc, machine, &interp->journal);
	make_real(interp);
	return interp;
}

struct interp *interp_copy(const struct interp *interp, struct alarm *alarm)
{
	struct interp *copy = interp_new(interp->machine, alarm);

	if (copy) {
		copy->fanuc.state = interp->reached;
		make_real(copy);
	}
	return copy;
}

void interp_free(struct interp *interp)
{
	if (!interp)
		return;
	tape_free(&interp->fanuc.tape);
	journal_free(&interp->journal);
	free(interp);
}

void interp_set_block_skip(struct interp *interp, unsigned int switches)
{
	interp->fanuc.tape.skip_switches = switches;
}

void interp_set_budget(struct interp *interp, uint64_t blocks)
{
	interp->budget = blocks;
}

void interp_set_live(struct interp *interp, live_reader read, void *context)
{
	interp->fanuc.read_live = read;
	interp->fanuc.live_context = context;
}

void interp_set_warnings(struct interp *interp,
			 void (*warn)(void *context, const struct alarm *warning), void *context)
{
	interp->fanuc.warn = warn;
	interp->fanuc.warn_context = context;
}

/* The parameters stay the interpreter's own, because programs set them. */
static void follow_machine(struct interp *interp)
{
	struct machine machine = *interp->machine;

	machine.parameters = interp->reached.machine.parameters;
	interp->fanuc.state.machine = interp->reached.machine = machine;
}

int interp_start(struct interp *interp, const struct program_file *files, int file_count,
		 const struct vec *position, struct alarm *alarm)
{
	struct tape *tape = &interp->fanuc.tape;

	if (tape->open)
		interp_reset(interp);
	if (file_count < 1)
		return alarm_set(alarm, "", NOWHERE, "no program is selected");
	tape_free(tape);
	for (int i = 0; i < file_count; i++) {
		if (tape_add(tape, files[i].path, files[i].name, alarm)) {
			tape_free(tape);
			return -1;
		}
	}
	follow_machine(interp);
	geometry_set_position(&interp->fanuc, position);
	interp->steps = 0;
	interp->running = true;
	return 0;
}

static void commit(struct interp *interp)
{
	struct fanuc *fanuc = &interp->fanuc;

	if (fanuc->modes_changed)
		journal_record_changes(&interp->journal, &fanuc->state.modal, &interp->journaled,
				       sizeof(interp->journaled));
	fanuc->modes_changed = false;
	journal_record_changes(&interp->journal, &fanuc->state.flow.next, &interp->journaled_next,
			       sizeof(interp->journaled_next));
	journal_commit(&interp->journal);
}

static void raise_alarm(struct interp *interp)
{
	fanuc_explain(&interp->fanuc, &interp->alarm);
	forget_actions(interp);
	contour_abandon(&interp->fanuc.geometry.contour, interp->journal.committed_block + 1);
	interp->alarmed = true;
}

static enum step advance(struct interp *interp)
{
	struct fanuc *fanuc = &interp->fanuc;
	enum step step;

	forget_actions(interp);
	step = fanuc_step(fanuc, interp->journal.committed_block + 1, &interp->alarm);
	if ((step == STEP_BLOCK || step == STEP_PART) && ++interp->steps > interp->budget &&
	    interp->budget) {
		(void)refuse_block(
			fanuc, FAULT_BUDGET,
			"the program has not ended after %llu blocks; if it is no endless loop, raise --max-blocks",
			(unsigned long long)interp->budget);
		step = STEP_ALARM;
	}
	if (step == STEP_ALARM)
		raise_alarm(interp);
	interp->committed = step == STEP_BLOCK;
	if (interp->committed)
		commit(interp);
	return step;
}

/*
 * Reading waits for the machine, which cannot reach what the contour holds. At a barrier all of
 * that goes out. Returns whether there is something new to give out.
 */
static bool let_out(struct interp *interp, bool barrier)
{
	struct fanuc *fanuc = &interp->fanuc;
	struct contour *contour = &fanuc->geometry.contour;
	int failed;

	forget_actions(interp);
	fanuc->geometry.drained = 0;
	if (contour_first_block(contour) == UINT64_MAX ||
	    (!barrier && interp->journal.reached_block < interp_block(interp)))
		return false;
	if (!barrier && contour_release(contour))
		return true;
	if (barrier || !(contour->cutter.holding || contour_awaits_corner(contour)))
		failed = handover_flush(fanuc);
	else
		failed = refuse_block(fanuc, FAULT_LOOK_AHEAD_LOST,
				      "too many blocks without a move stand within one corner");
	if (failed)
		raise_alarm(interp);
	return true;
}

/* INTERP_WAIT means that there is none. */
static enum interp_result next_ready(struct interp *interp, struct action *action)
{
	struct fanuc *fanuc = &interp->fanuc;

	if (interp->actions_given < fanuc->action_count) {
		*action = fanuc->actions[interp->actions_given++];
		return INTERP_ACTION;
	}
	switch (fanuc->geometry.routing ?
			contour_next(&fanuc->geometry.contour, action, &interp->alarm) :
			CONTOUR_WANTS_MORE) {
	case CONTOUR_ACTION:
		return INTERP_ACTION;
	case CONTOUR_BUSY:
		return INTERP_BUSY;
	case CONTOUR_ALARM:
		fanuc_explain(fanuc, &interp->alarm);
		return INTERP_ALARM;
	default:
		return interp->alarmed ? INTERP_ALARM : INTERP_WAIT;
	}
}

enum interp_result interp_next(struct interp *interp, struct action *action, struct alarm *alarm)
{
	enum interp_result result;

	if (!interp->running) {
		alarm_set(alarm, "", NOWHERE, "no program is running");
		return INTERP_ALARM;
	}
	interp->fanuc.tape.search_budget = SEARCH_LINES_PER_CALL;
	for (int lines = 0; (result = next_ready(interp, action)) == INTERP_WAIT; lines++) {
		bool full = !journal_has_room(&interp->journal);
		enum step step;

		if (lines == LINES_PER_CALL)
			return INTERP_BUSY;
		step = full ? STEP_WAITING : advance(interp);
		if (step == STEP_SEARCHING)
			return INTERP_BUSY;
		if (step == STEP_WAITING && !let_out(interp, !full))
			return INTERP_WAIT;
	}
	if (result == INTERP_ALARM)
		*alarm = interp->alarm;
	if (result == INTERP_ALARM || (result == INTERP_ACTION && action->kind == ACTION_END))
		interp->running = false;
	return result;
}

int interp_read(struct interp *interp, struct action *action, struct alarm *alarm)
{
	enum interp_result result;

	do {
		result = interp_next(interp, action, alarm);
		if (result == INTERP_ALARM)
			return -1;
		interp_reach(interp, interp_block(interp));
	} while (result != INTERP_ACTION);
	return 0;
}

uint64_t interp_block(const struct interp *interp)
{
	const struct geometry *geometry = &interp->fanuc.geometry;
	bool actions_left = interp->actions_given < interp->fanuc.action_count;
	uint64_t block = interp->journal.committed_block - (actions_left && interp->committed);
	uint64_t held = geometry->routing ? contour_first_block(&geometry->contour) : UINT64_MAX;

	return held <= block ? held - 1 : block;
}

void interp_reach(struct interp *interp, uint64_t block)
{
	journal_reach(&interp->journal, block);
}

void interp_reset(struct interp *interp)
{
	tape_close(&interp->fanuc.tape);
	forget_actions(interp);
	interp->running = interp->alarmed = interp->interrupt_pending = false;
	journal_drop(&interp->journal);
	fanuc_reset(&interp->fanuc);
	make_real(interp);
}

double interp_progress(const struct interp *interp)
{
	const struct flow *flow = &interp->reached.flow;
	uint64_t done = flow->depth ? flow->frames[1].back.offset : flow->next.offset;

	if (interp->reached.modal.finished)
		return 1;
	return done ? fmin(1, (double)done / (double)interp->fanuc.tape.files[0]->text.size) : 0;
}

struct vec interp_work_offset(const struct interp *interp)
{
	struct vec offset = { 0 };

	for (int i = 0; i < interp->fanuc.machine->axis_count; i++)
		offset.at[i] = nm_to_mm(state_offset_nm(&interp->reached, i));
	return offset;
}

bool interp_variable(const struct interp *interp, int number, double *value)
{
	const double *slot = variable_slot((struct fanuc_state *)&interp->reached, number);

	*value = slot ? *slot : VACANT;
	return !isnan(*value);
}

const char *interp_variable_name(const struct interp *interp, int number)
{
	bool named = number >= KEPT_FIRST && number < KEPT_FIRST + NAMED_COUNT;

	return named ? interp->reached.memory.names[number - KEPT_FIRST] : "";
}

const struct parameters *interp_parameters(const struct interp *interp)
{
	return &interp->reached.machine.parameters;
}

int interp_set_variable(struct interp *interp, int number, double value)
{
	double *slot = variable_slot(&interp->fanuc.state, number);

	if (interp->fanuc.tape.open || !slot || number < COMMON_FIRST ||
	    fabs(value) > MAX_MAGNITUDE)
		return -1;
	*slot = *variable_slot(&interp->reached, number) = value;
	return 0;
}

int interp_set_pattern(struct interp *interp, int pattern)
{
	if (interp->fanuc.tape.open)
		return -1;
	interp->fanuc.state.memory.pattern = interp->reached.memory.pattern = pattern;
	return 0;
}

static bool is_interruptible(const struct interp *interp)
{
	const struct fanuc_modal *modal = &interp->reached.modal;

	return interp->fanuc.tape.open && modal->interruptible && !modal->interrupted &&
	       interp->journal.reached_block >= interp->interrupt_block;
}

enum interp_interrupt interp_interrupt_due(struct interp *interp, bool level)
{
	const struct parameters *parameters = interp_parameters(interp);
	bool raised = level && (parameters->interrupt_by_level || !interp->interrupt_level);

	interp->interrupt_level = level;
	interp->interrupt_pending =
		is_interruptible(interp) && (raised || interp->interrupt_pending);
	if (!interp->interrupt_pending)
		return INTERRUPT_OFF;
	return parameters->interrupt_waits ? INTERRUPT_AT_BLOCK_END : INTERRUPT_AT_ONCE;
}

int interp_interrupt(struct interp *interp, const struct vec *block_end,
		     const struct vec *stopped_at)
{
	/* What is left of a block that waits for a sensor is not in the journal, and would be lost.
	 */
	if (!is_interruptible(interp) || interp->reached.modal.mid_block ||
	    interp->reached.modal.mid_contour)
		return -1;
	forget_actions(interp);
	journal_drop(&interp->journal);
	note_journaled(interp);
	interp->interrupt_pending = interp->alarmed = false;
	interp->interrupt_block = interp->journal.reached_block + 1;
	interp->running = true;
	return interrupt_begin(&interp->fanuc, block_end, stopped_at);
}
