// SPDX-License-Identifier: GPL-2.0-only
/* Jumps, loops and the stack of calls. */
#include <string.h>

#include "lang/fanuc/fanuc.h"

/* NULL with the alarm, or with a pause. */
static const struct search *search_for(struct fanuc *fanuc, const struct query *query)
{
	const struct search *search = tape_search(&fanuc->tape, query, fanuc->alarm);

	if (!search || search->done)
		return search;
	fanuc->pause = STEP_SEARCHING;
	return NULL;
}

static const struct search *search_within(struct fanuc *fanuc, enum search_kind kind,
					  const struct program_ref *program,
					  const struct tape_mark *from, int number)
{
	struct query query = {
		.from = *from,
		.program_offset = program->start.offset,
		.program_line = program->start.line,
		.kind = kind,
		.number = number,
	};

	return search_for(fanuc, &query);
}

int flow_seek_program(struct fanuc *fanuc, int number, const char *name,
		      struct program_ref *program, bool *found)
{
	struct query query = {
		.kind = number >= SHORT_NUMBERS ? SEARCH_LONG_PROGRAM : SEARCH_PROGRAM,
		.number = name[0] ? -1 : number,
	};
	const struct search *search;

	memcpy(query.name, name, strlen(name));
	search = search_for(fanuc, &query);
	if (!search)
		return -1;
	*found = search->found;
	*program = (struct program_ref){ search->at, name[0] ? 0 : number };
	return 0;
}

int flow_find_program(struct fanuc *fanuc, int number, const char *name,
		      struct program_ref *program)
{
	bool found;

	if (flow_seek_program(fanuc, number, name, program, &found))
		return -1;
	if (found)
		return 0;
	if (name[0])
		return refuse_block(fanuc, FAULT_NOT_FOUND,
				    "the program <%s> is neither in this file nor in a library",
				    name);
	return refuse_block(fanuc, FAULT_NOT_FOUND,
			    "the program O%04d is neither in this file nor in a library", number);
}

/* One of the programs from O9000 that a G, M or T code calls. */
int flow_find_special(struct fanuc *fanuc, int number, struct program_ref *program)
{
	if (fanuc->machine->parameters.long_special_numbers)
		number += LONG_SPECIAL_NUMBERS;
	return flow_find_program(fanuc, number, "", program);
}

int flow_find_label(struct fanuc *fanuc, const struct program_ref *program,
		    const struct tape_mark *from, int label, struct tape_mark *found)
{
	const struct search *search = search_within(fanuc, SEARCH_LABEL, program, from, label);

	if (!search)
		return -1;
	if (!search->found)
		return refuse_block(fanuc, FAULT_NOT_FOUND,
				    "the program that starts on line %u has no N%d",
				    program->start.line + 1, label);
	*found = search->at;
	return 0;
}

static void keep_loops(struct fanuc *fanuc, struct frame *frame, int count)
{
	if (frame->loop_count == count)
		return;
	frame->loop_count = count;
	fanuc_record(fanuc, &frame->loop_count);
}

/* Within the running program. It ends the loops that it leaves. */
void flow_jump(struct fanuc *fanuc, const struct tape_mark *target)
{
	struct frame *frame = flow_frame(fanuc);
	int count = frame->loop_count;

	while (count && (target->offset <= frame->loops[count - 1].start.offset ||
			 target->offset > frame->loops[count - 1].end))
		count--;
	keep_loops(fanuc, frame, count);
	fanuc->state.flow.next = *target;
}

static int check_nesting(struct fanuc *fanuc, const struct frame *frame, const struct loop *loop)
{
	for (int i = 0; i < frame->loop_count; i++) {
		const struct loop *outer = &frame->loops[i];

		if (outer->number == loop->number || outer->end < loop->end)
			return refuse_block(
				fanuc, FAULT_LOOP_PAIR,
				"DO%d lies within the DO%d of line %u, so it needs another number and must end first",
				loop->number, outer->number, outer->start.line + 1);
	}
	return 0;
}

/* A DO, whose condition @holds or not. */
int flow_loop(struct fanuc *fanuc, int number, bool holds)
{
	struct frame *frame = flow_frame(fanuc);
	int count = frame->loop_count;
	bool again = count && frame->loops[count - 1].start.offset == fanuc->line.offset;
	struct loop loop = { .start = fanuc->line, .number = number };
	const struct search *search;

	if (again && holds)
		return 0;
	search = search_within(fanuc, SEARCH_LOOP_END, &frame->call.program,
			       &fanuc->state.flow.next, number);
	if (!search)
		return -1;
	if (!search->found)
		return refuse_block(fanuc, FAULT_LOOP_PAIR, "no END%d follows this DO%d", number,
				    number);
	loop.end = search->at.offset;
	if (!again && check_nesting(fanuc, frame, &loop))
		return -1;
	if (!holds) {
		flow_jump(fanuc, &search->after);
		return 0;
	}
	frame->loops[count] = loop;
	fanuc_record(fanuc, &frame->loops[count]);
	keep_loops(fanuc, frame, count + 1);
	return 0;
}

int flow_loop_end(struct fanuc *fanuc, int number)
{
	const struct frame *frame = flow_frame(fanuc);

	if (!frame->loop_count || frame->loops[frame->loop_count - 1].number != number)
		return refuse_block(
			fanuc, FAULT_LOOP_PAIR,
			"END%d has no DO%d running: it is missing, or a jump went past it", number,
			number);
	fanuc->state.flow.next = frame->loops[frame->loop_count - 1].start;
	return 0;
}

int flow_depth(const struct fanuc *fanuc, enum call_kind kind)
{
	int count = 0;

	for (int depth = 1; depth <= fanuc->state.flow.depth; depth++)
		count += fanuc->state.flow.frames[depth].call.kind == kind;
	return count;
}

/* One pass from the top, with the caller's local variables. */
struct call flow_new_call(struct fanuc *fanuc, enum call_kind kind,
			  const struct program_ref *program)
{
	struct call call = flow_frame(fanuc)->call;

	call.kind = kind;
	call.program = *program;
	call.entry = program->start;
	call.passes = 1;
	return call;
}

int flow_check_depth(struct fanuc *fanuc, enum call_kind kind)
{
	if (kind == CALL_SUBPROGRAM && flow_depth(fanuc, kind) == MAX_SUBPROGRAM_DEPTH)
		return refuse_block(fanuc, FAULT_SUBPROGRAM_DEPTH,
				    "subprograms may be nested %d deep, and this is one more",
				    MAX_SUBPROGRAM_DEPTH);
	if (kind == CALL_MACRO && flow_depth(fanuc, kind) == MAX_MACRO_DEPTH)
		return refuse_block(fanuc, FAULT_MACRO_DEPTH,
				    "macro calls may be nested %d deep, and this is one more",
				    MAX_MACRO_DEPTH);
	return 0;
}

int flow_enter(struct fanuc *fanuc, const struct call *call)
{
	struct flow *flow = &fanuc->state.flow;
	struct frame *frame;

	if (flow_check_depth(fanuc, call->kind))
		return -1;
	frame = &flow->frames[++flow->depth];
	*frame = (struct frame){ .call = *call, .back = flow->next };
	journal_record(fanuc->journal, frame, offsetof(struct frame, loops));
	fanuc_record(fanuc, &flow->depth);
	flow->next = call->entry;
	return 0;
}

/* M99. After the last pass it goes to @label in the caller, if that is not NULL. */
void flow_return(struct fanuc *fanuc, const struct tape_mark *label)
{
	struct flow *flow = &fanuc->state.flow;
	struct frame *frame = flow_frame(fanuc);

	if (!flow->depth) {
		flow_jump(fanuc, label ? label : &frame->call.entry);
		return;
	}
	if (++frame->pass < frame->call.passes) {
		fanuc_record(fanuc, &frame->pass);
		flow_jump(fanuc, &frame->call.entry);
		return;
	}
	flow->depth--;
	fanuc_record(fanuc, &flow->depth);
	flow->next = frame->back;
	if (label)
		flow_jump(fanuc, label);
	if (frame->call.kind == CALL_INTERRUPT)
		interrupt_end(fanuc, !label);
}
