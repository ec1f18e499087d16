// SPDX-License-Identifier: GPL-2.0-only
/* M98, M198, M99, M96, and the M and T codes that call subprograms. */
#include "lang/fanuc/mcodes.h"
#include "lang/macro/macro.h"

#define ABSENT (-1)
#define MAX_PASSES 9999
#define T_PROGRAM 9000
#define T_VARIABLE 149

int subprogram_check_passes(struct fanuc *fanuc, int passes, int least)
{
	if (passes >= least && passes <= MAX_PASSES)
		return 0;
	return refuse_block(fanuc, FAULT_RANGE, "a repeat count is %d to %d, not %d", least,
			    MAX_PASSES, passes);
}

/* A P of more than four digits names the program that has that number, if one has. */
static int split_number(struct fanuc *fanuc, int *number, int *passes)
{
	struct program_ref program;
	bool found = false;

	if (*number < SHORT_NUMBERS)
		return 0;
	if (flow_seek_program(fanuc, *number, "", &program, &found))
		return -1;
	if (found)
		return 0;
	if (!fanuc->machine->parameters.fs15_format && *passes != ABSENT)
		return 0;
	if (!fanuc->machine->parameters.fs15_format)
		*passes = *number / SHORT_NUMBERS;
	*number %= SHORT_NUMBERS;
	return 0;
}

static int open_external(struct fanuc *fanuc, int number)
{
	struct program_ref program;
	bool found;

	if (flow_seek_program(fanuc, number, "", &program, &found))
		return -1;
	if (found || tape_add_external(&fanuc->tape, number, fanuc->alarm) >= 0)
		return 0;
	return -1;
}

static int take_program(struct fanuc *fanuc, struct program_ref *program, int *passes)
{
	int number = ABSENT;

	if (!fanuc->block.name[0] && take_whole(fanuc, 'P', &number))
		return -1;
	if (number == ABSENT && !fanuc->block.name[0])
		return refuse_block(fanuc, FAULT_NO_PROGRAM_NUMBER,
				    "the call needs a P, the number of the program");
	if (split_number(fanuc, &number, passes) ||
	    (number != ABSENT && fanuc->m_roles & M_ROLE(M_CALL_EXTERNAL) &&
	     open_external(fanuc, number)))
		return -1;
	return flow_find_program(fanuc, number, fanuc->block.name, program);
}

static int plan_call(struct fanuc *fanuc, const struct program_ref *program, int passes)
{
	struct transfer *transfer = &fanuc->transfer;

	transfer->call = flow_new_call(fanuc, CALL_SUBPROGRAM, program);
	transfer->call.passes = passes == ABSENT ? 1 : passes;
	transfer->kind = passes ? TRANSFER_CALL : TRANSFER_NONE;
	return subprogram_check_passes(fanuc, transfer->call.passes, 0) ?
		       -1 :
		       flow_check_depth(fanuc, CALL_SUBPROGRAM);
}

static int prepare_call(struct fanuc *fanuc)
{
	struct program_ref program = flow_frame(fanuc)->call.program;
	int passes = ABSENT, label = ABSENT;
	bool own;

	/* Beside a cycle code, a Q is the depth of its pecks. */
	if (take_whole(fanuc, 'L', &passes) ||
	    (block_g(&fanuc->block, GROUP_CYCLE) == G_NONE && take_whole(fanuc, 'Q', &label)))
		return -1;
	own = label != ABSENT && !peek_word(fanuc, 'P') && !fanuc->block.name[0];
	if ((!own && take_program(fanuc, &program, &passes)) || plan_call(fanuc, &program, passes))
		return -1;
	if (label == ABSENT)
		return 0;
	return flow_find_label(fanuc, &program, own ? &fanuc->state.flow.next : &program.start,
			       label, &fanuc->transfer.call.entry);
}

static int prepare_return(struct fanuc *fanuc)
{
	const struct flow *flow = &fanuc->state.flow;
	const struct frame *caller = &flow->frames[flow->depth ? flow->depth - 1 : 0];
	struct transfer *transfer = &fanuc->transfer;
	int label = ABSENT;

	if (take_whole(fanuc, 'P', &label))
		return -1;
	transfer->kind = TRANSFER_RETURN;
	transfer->to_label = label != ABSENT;
	if (label == ABSENT)
		return 0;
	return flow_find_label(fanuc, &caller->call.program,
			       flow->depth ? &flow_frame(fanuc)->back : &flow->next, label,
			       &transfer->label);
}

static int prepare_code_call(struct fanuc *fanuc, int number)
{
	struct program_ref program;
	int passes = ABSENT;

	if (take_whole(fanuc, 'L', &passes) || flow_find_special(fanuc, number, &program) ||
	    plan_call(fanuc, &program, passes))
		return -1;
	fanuc->transfer.call.plain_g = fanuc->transfer.call.plain_m = true;
	return 0;
}

static int prepare_t_call(struct fanuc *fanuc)
{
	int t = 0;

	if (fanuc->m_roles & M_FLOW_ROLES)
		return refuse_block(fanuc, FAULT_CONFLICT,
				    "T calls O%d, so its block cannot also call, return or end",
				    T_PROGRAM);
	if (take_whole(fanuc, 'T', &t) || prepare_code_call(fanuc, T_PROGRAM))
		return -1;
	return variable_write(fanuc, T_VARIABLE, t);
}

static int prepare_interrupt(struct fanuc *fanuc)
{
	struct program_ref *handler = &fanuc->state.flow.handler, program;
	int passes = 1;

	if (take_program(fanuc, &program, &passes))
		return -1;
	*handler = program;
	fanuc_record(fanuc, handler);
	fanuc->state.modal.interruptible = true;
	return 0;
}

/* G72.1 and G72.2 */
static int prepare_copy(struct fanuc *fanuc)
{
	struct program_ref program;
	int passes = 1;

	if (fanuc->m_roles & M_FLOW_ROLES)
		return refuse_block(
			fanuc, FAULT_CONFLICT,
			"a figure copy calls a subprogram, so its block cannot also call, return or end");
	if (take_whole(fanuc, 'L', &passes) || take_program(fanuc, &program, &passes))
		return -1;
	return plan_call(fanuc, &program, passes);
}

int subprogram_prepare(struct fanuc *fanuc)
{
	int one_shot = block_g(&fanuc->block, GROUP_ONE_SHOT);
	uint32_t roles = fanuc->m_roles;

	fanuc->transfer.kind = TRANSFER_NONE;
	if (one_shot == G_COPY_TURNED || one_shot == G_COPY_SHIFTED)
		return prepare_copy(fanuc);
	if (fanuc->block.name[0] &&
	    !(roles & (M_ROLE(M_CALL) | M_ROLE(M_CALL_EXTERNAL) | M_ROLE(M_INTERRUPT_ON))))
		return refuse_block(fanuc, FAULT_STRAY_WORD, "<%s> needs M98 or G65 to call it",
				    fanuc->block.name);
	if (peek_word(fanuc, 'T') && fanuc->machine->parameters.t_calls &&
	    !flow_frame(fanuc)->call.plain_m)
		return prepare_t_call(fanuc);
	if (roles & (M_ROLE(M_CALL) | M_ROLE(M_CALL_EXTERNAL)))
		return prepare_call(fanuc);
	if (roles & M_ROLE(M_RETURN))
		return prepare_return(fanuc);
	if (roles & M_ROLE(M_INTERRUPT_ON))
		return prepare_interrupt(fanuc);
	if (roles & M_ROLE(M_INTERRUPT_OFF))
		fanuc->state.modal.interruptible = false;
	for (int i = 0; roles & M_ROLE(M_CALL_BY_CODE) && i < fanuc->block.m_count; i++) {
		int program =
			mcode_subprogram(&fanuc->machine->parameters, fanuc->block.m[i].digits);

		if (program)
			return prepare_code_call(fanuc, program);
	}
	return 0;
}

/* A modal macro goes on top, so that it runs right after the move. */
int subprogram_transfer(struct fanuc *fanuc)
{
	const struct transfer *transfer = &fanuc->transfer;
	int modal = fanuc->moves ? call_due_modal(fanuc, G_CALL_AFTER_MOVES) : -1;
	unsigned int busy_modals = flow_frame(fanuc)->call.busy_modals;

	if (transfer->kind == TRANSFER_CALL && flow_enter(fanuc, &transfer->call))
		return -1;
	if (transfer->kind == TRANSFER_RETURN) {
		flow_return(fanuc, transfer->to_label ? &transfer->label : NULL);
		copy_follow(fanuc);
	}
	return modal < 0 || modal >= fanuc->state.flow.modal_calls.count ?
		       0 :
		       call_modal(fanuc, modal, busy_modals);
}
