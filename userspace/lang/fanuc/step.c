// SPDX-License-Identifier: GPL-2.0-only
/* One step of the interpreter: the next line, or the next share of a long block. */
#include <assert.h>
#include <string.h>

#include "lang/fanuc/mcodes.h"
#include "lang/macro/macro.h"

/* Without a machine, a look at the clock takes this long, so a loop that waits for it ends. */
#define LOOK_SECONDS 0.001

void fanuc_init(struct fanuc *fanuc, const struct machine *machine, struct journal *journal)
{
	fanuc->state.machine = *machine;
	fanuc->machine = &fanuc->state.machine;
	fanuc->journal = journal;
	fanuc->tape.parameters = &fanuc->machine->parameters;
	modal_power_on(&fanuc->state.modal, machine);
	variables_power_on(&fanuc->state);
	geometry_forget(fanuc);
}

void fanuc_reset(struct fanuc *fanuc)
{
	modal_reset(&fanuc->state.modal, fanuc->machine);
	variables_reset(&fanuc->state);
	geometry_reset(fanuc);
	memset(&fanuc->state.flow, 0, sizeof(fanuc->state.flow));
	memset(fanuc->cache.tags, 0, sizeof(fanuc->cache.tags));
	memset(fanuc->warned, 0, sizeof(fanuc->warned));
	memset(fanuc->length_change_nm, 0, sizeof(fanuc->length_change_nm));
	fanuc->resume = NULL;
	fanuc->barrier = fanuc->sensing = fanuc->cut_into = false;
	fanuc->next_flags = 0;
}

static unsigned int flags_of_modes(const struct fanuc_modal *modal)
{
	bool tapping = modal->g[GROUP_CORNER] == G_TAPPING_MODE;

	return (modal->locks[LOCKS_BLOCK] & 1 ? ACTION_NO_SINGLE_BLOCK : 0) |
	       (modal->locks[LOCKS_BLOCK] & 2 ? ACTION_NO_FINISH_WAIT : 0) |
	       (modal->locks[LOCKS_FEED] & 1 || tapping ? ACTION_DEFER_HOLD : 0) |
	       (modal->locks[LOCKS_FEED] & 2 || tapping ? ACTION_NO_OVERRIDE : 0) |
	       (modal->contour != CONTOUR_NORMAL ? ACTION_NO_REVERSE : 0);
}

struct action *fanuc_emit(struct fanuc *fanuc, enum action_kind kind)
{
	struct action *action = &fanuc->actions[fanuc->action_count];

	assert(fanuc->action_count < FANUC_MAX_ACTIONS);
	fanuc->action_count++;
	memset(action, 0, sizeof(*action));
	action->kind = kind;
	action->block = fanuc->block_number;
	action->place = fanuc->block.place;
	action->flags = fanuc->flags | flags_of_modes(&fanuc->state.modal);
	return action;
}

void fanuc_signal(struct fanuc *fanuc, enum machine_signal name, bool on)
{
	struct action *action = fanuc_emit(fanuc, ACTION_SIGNAL);

	action->signal.name = name;
	action->signal.on = on;
}

struct action *fanuc_dwell(struct fanuc *fanuc, double seconds)
{
	struct action *action = fanuc_emit(fanuc, ACTION_DWELL);

	action->seconds = seconds;
	fanuc->clock += seconds;
	return action;
}

int fanuc_wait(struct fanuc *fanuc)
{
	if (fanuc->journal->reached_block < fanuc->journal->committed_block ||
	    (fanuc->read_live && !fanuc->read_live(fanuc->live_context, &fanuc->live))) {
		fanuc->pause = STEP_WAITING;
		return -1;
	}
	if (fanuc->read_live)
		return 0;
	fanuc->clock += LOOK_SECONDS;
	fanuc->live = (struct live){
		.position = geometry_machine_position(fanuc),
		.seconds_on = fanuc->clock,
		.seconds_running = fanuc->clock,
		.now = time(NULL),
	};
	return 0;
}

static int pass_barrier(struct fanuc *fanuc)
{
	if (fanuc_wait(fanuc))
		return -1;
	fanuc->skipped = fanuc->sensing && fanuc->live.skipped;
	if (fanuc->sensing)
		geometry_set_position(fanuc, &fanuc->live.position);
	fanuc->barrier = fanuc->sensing = false;
	return 0;
}

static int refuse_end(struct fanuc *fanuc, const char *cause)
{
	return fault_raise(fanuc->alarm, FAULT_NO_END, block_place(&fanuc->block, 0),
			   "%s before any %s", cause,
			   fanuc->state.flow.depth ? "M99" : "M02 or M30");
}

static bool may_end_file(const struct block *block)
{
	for (int i = 0; i < block->word_count; i++)
		if (block->list[i].address == 'M' && mcode_ends_file(block->list[i].digits))
			return true;
	return false;
}

/* The main program starts at its header, or else at its first block. */
static void begin_program(struct fanuc *fanuc, const char *line)
{
	struct flow *flow = &fanuc->state.flow;
	struct call *call = &flow->frames[0].call;
	char name[PROGRAM_NAME_SIZE];
	int number;

	call->entry = call->program.start = fanuc->line;
	if (tape_header(line, &number, name))
		call->program.number = number > 0 ? number : 0;
	else if (!call->program.number && fanuc->block.label > 0)
		call->program.number = fanuc->block.label % SHORT_NUMBERS;
	flow->begun = true;
	fanuc_record(fanuc, call);
	fanuc_record(fanuc, &flow->begun);
}

static bool is_past_start(struct fanuc *fanuc)
{
	return fanuc->state.flow.begun &&
	       fanuc->line.offset != flow_frame(fanuc)->call.program.start.offset;
}

/* The rest of an opening % line is the leader. It may hold the O number. */
static int read_frame(struct fanuc *fanuc, const char *line)
{
	char name[PROGRAM_NAME_SIZE];
	int number;

	if (is_past_start(fanuc))
		return refuse_end(fanuc, "the closing % comes");
	if (!fanuc->state.flow.begun && tape_header(line, &number, name) && number > 0)
		flow_frame(fanuc)->call.program.number = number;
	return 0;
}

/* A first line that is no block, right above the opening of the tape. */
static bool is_title(struct fanuc *fanuc)
{
	return !fanuc->line.offset && !fanuc->state.flow.begun && !fanuc->pause &&
	       tape_opens_at(&fanuc->tape, fanuc->state.flow.next);
}

static int run_statement(struct fanuc *fanuc, const char *line,
			 const struct cached_statement *cached)
{
	if (!fanuc->machine->parameters.step_statements)
		fanuc->flags = ACTION_NO_SINGLE_BLOCK;
	if (cached ? statement_run(fanuc, &cached->statement, cached->ops) :
		     statement_read(fanuc, line))
		return -1;
	/* Single block needs an action to stop at. */
	if (fanuc->machine->parameters.step_statements && !fanuc->action_count)
		fanuc_dwell(fanuc, 0);
	return 1;
}

/* These return 1 if they ran a block, 0 if the line held none, or -1. */
static int read_line(struct fanuc *fanuc)
{
	const struct text *text = tape_text(&fanuc->tape, &fanuc->line);
	int status = tape_read(&fanuc->tape, &fanuc->state.flow.next, fanuc->alarm);
	struct block *block = &fanuc->block;

	block->place = text_place(text, 0);
	if (status <= 0)
		return status ? -1 : refuse_end(fanuc, "the file ends");
	if (tape_is_frame(text->line))
		return read_frame(fanuc, text->line);
	if (text_is_punched(text) && tape_check_parity(&fanuc->tape, text, fanuc->alarm))
		return -1;
	if (block_parse(fanuc, text->line, block->place))
		return is_title(fanuc) ? 0 : -1;
	if (!block->word_count && !block->statement && !block->heads)
		return 0;
	if (block->heads && is_past_start(fanuc))
		return refuse_end(fanuc, "the next program begins");
	/* A copy that broke off may have turned Z15. into Z1, so that block must not run. */
	if (!text->terminated && !may_end_file(block))
		return refuse_end(fanuc, "the file breaks off in this block,");
	if (!fanuc->state.flow.begun)
		begin_program(fanuc, text->line);
	if (high_speed_is_strict(fanuc) && high_speed_check_block(fanuc))
		return -1;
	if (block->statement)
		return run_statement(fanuc, text->line, NULL);
	fanuc->modes_changed = true;
	return fanuc_run_block(fanuc) ? -1 : 1;
}

static int next_block(struct fanuc *fanuc)
{
	const struct cached_statement *cached;

	fanuc->line = fanuc->state.flow.next;
	fanuc->flags = 0;
	cached = statement_recall(fanuc, &fanuc->line);
	if (!cached || high_speed_is_strict(fanuc))
		return read_line(fanuc);
	fanuc->state.flow.next = cached->after;
	fanuc->block.place = (struct place){ fanuc->tape.files[fanuc->line.file]->name,
					     cached->after.line, cached->statement.column };
	return run_statement(fanuc, NULL, cached);
}

static int go_on(struct fanuc *fanuc)
{
	block_step resume = fanuc->resume;

	fanuc->resume = NULL;
	fanuc->modes_changed = true;
	return resume(fanuc) || fanuc_finish_block(fanuc) ? -1 : 1;
}

enum step fanuc_step(struct fanuc *fanuc, uint64_t block_number, struct alarm *alarm)
{
	int status;

	fanuc->alarm = alarm;
	fanuc->block_number = block_number;
	fanuc->pause = STEP_EMPTY;
	if (fanuc->barrier && pass_barrier(fanuc))
		return STEP_WAITING;
	if (fanuc->geometry.routing)
		geometry_begin_step(fanuc);
	status = fanuc->resume ? go_on(fanuc) : next_block(fanuc);
	if (status >= 0 && fanuc->geometry.routing && geometry_end_step(fanuc))
		status = -1;
	if (status >= 0) {
		fanuc->state.modal.mid_block = fanuc->resume;
		return !status				? STEP_EMPTY :
		       fanuc->resume && !fanuc->barrier ? STEP_PART :
							  STEP_BLOCK;
	}
	fanuc->action_count = 0;
	if (!fanuc->pause)
		return STEP_ALARM;
	fanuc->state.flow.next = fanuc->line;
	return fanuc->pause;
}
