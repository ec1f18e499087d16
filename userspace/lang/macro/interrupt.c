// SPDX-License-Identifier: GPL-2.0-only
/* The interrupt of M96. It begins on a state that has been set back to the block reached. */
#include <string.h>

#include "lang/macro/macro.h"

int interrupt_begin(struct fanuc *fanuc, const struct vec *block_end, const struct vec *stopped_at)
{
	struct fanuc_state *state = &fanuc->state;
	struct call call = flow_new_call(fanuc, CALL_INTERRUPT, &state->flow.handler);

	fanuc->resume = NULL;
	fanuc->barrier = fanuc->sensing = false;
	memset(fanuc->length_change_nm, 0, sizeof(fanuc->length_change_nm));
	geometry_forget(fanuc);
	geometry_set_position(fanuc, block_end);
	fanuc->cut_into = stopped_at;
	if (stopped_at)
		fanuc->stopped_at = *stopped_at;

	state->interrupted = state->modal;
	state->interrupted_placement = state->placement;
	state->flow.interrupted_calls = state->flow.modal_calls;
	state->flow.modal_calls.count = 0;
	state->modal.g[GROUP_MACRO] = G_MACRO_OFF;
	state->modal.interrupted = true;
	fanuc->modes_changed = true;
	fanuc_record(fanuc, &state->interrupted);
	fanuc_record(fanuc, &state->interrupted_placement);
	fanuc_record(fanuc, &state->flow.interrupted_calls);
	fanuc_record(fanuc, &state->flow.modal_calls.count);

	call.busy_modals = 0;
	if (!fanuc->machine->parameters.interrupt_shares_locals) {
		call.locals = LOCALS_INTERRUPT;
		for (int i = 0; i < LOCAL_COUNT; i++)
			state->memory.locals[call.locals][i] = VACANT;
		fanuc_record(fanuc, &state->memory.locals[call.locals]);
	}
	return flow_enter(fanuc, &call);
}

/* The first NC block of the interrupt program drops the rest of the block that it cut into. */
void interrupt_settle(struct fanuc *fanuc, bool resume)
{
	fanuc->cut_into = false;
	fanuc_emit(fanuc, ACTION_INTERRUPTED)->resume = resume;
	if (!resume)
		geometry_set_position(fanuc, &fanuc->stopped_at);
}

/* What the machine has done stays done, so only the modes go back. */
static void restore_modes(struct fanuc_modal *modal, const struct fanuc_modal *before)
{
	memcpy(modal->g, before->g, sizeof(modal->g));
	memcpy(modal->plane_axis, before->plane_axis, sizeof(modal->plane_axis));
	memcpy(modal->length_nm, before->length_nm, sizeof(modal->length_nm));
	modal->length_axis = before->length_axis;
	modal->length_dropped = before->length_dropped;
	modal->feed_nm = before->feed_nm;
	modal->lead_nm = before->lead_nm;
	modal->feed_is_rapid = before->feed_is_rapid;
	modal->feed_is_digit = before->feed_is_digit;
	modal->work_system = before->work_system;
	modal->h = before->h;
	modal->length_h = before->length_h;
	modal->d = before->d;
	modal->speed = before->speed;
	modal->hole = before->hole;
	modal->grind = before->grind;
}

void interrupt_end(struct fanuc *fanuc, bool restore)
{
	struct fanuc_state *state = &fanuc->state;

	if (fanuc->cut_into)
		interrupt_settle(fanuc, restore);
	state->modal.interrupted = false;
	if (!restore)
		return;
	offsets_select_units(fanuc, state->interrupted.g[GROUP_UNITS]);
	restore_modes(&state->modal, &state->interrupted);
	placement_restore(fanuc, &state->interrupted_placement);
	state->flow.modal_calls = state->flow.interrupted_calls;
	fanuc_record(fanuc, &state->flow.modal_calls);
}
