// SPDX-License-Identifier: GPL-2.0-only
/* Follows the machine through a cycle, and acts where the program waits for it. */
#include "control/cycle.h"

#include "control/alarms.h"

static enum control_state state_of(const struct control *control)
{
	if (control->phase == PHASE_ENDING || control->view.servo.state == SWARF_STATE_STOPPING)
		return CONTROL_STOPPING;
	if (control->alarmed)
		return CONTROL_ALARM;
	if (control->phase == PHASE_IDLE)
		return CONTROL_READY;
	if (control->waiting)
		return CONTROL_WAITING;
	return control->held ? CONTROL_HOLD : CONTROL_RUNNING;
}

void cycle_look(struct control *control)
{
	struct control_view *view = &control->view;
	uint64_t clock_ns = view->servo.clock_ns;

	link_status(control->link, &view->servo);
	view->homed = true;
	for (int i = 0; i < control->machine->axis_count; i++) {
		view->position.at[i] = pm_to_mm(view->servo.joint[i].command_pm);
		view->homed &= !!(view->servo.joint[i].flags & SWARF_JOINT_HOMED);
	}
	if (control->phase != PHASE_IDLE) {
		if (control->started)
			interp_reach(control->interp, view->servo.reached_block);
		if (view->servo.clock_ns != clock_ns && view->servo.line)
			view->line = view->servo.line;
		view->progress = interp_progress(control->interp);
		view->seconds = (double)(view->servo.time_ns - control->began_ns) * 1e-9;
	}
	view->work_position = vec_sub(view->position, interp_work_offset(control->interp));
	view->state = state_of(control);
}

void cycle_end(struct control *control, enum cycle_result result)
{
	link_command(control->link, SWARF_IOC_ABORT, 0, 0);
	control->phase = PHASE_ENDING;
	control->ending = result;
	control->alarmed |= result == CYCLE_ALARM;
}

static struct place place_of(const struct control *control)
{
	if (control->phase == PHASE_IDLE)
		return NOWHERE;
	return (struct place){ control->view.program, control->view.line, 0 };
}

static void watch_alarms(struct control *control)
{
	struct control_view *view = &control->view;

	if (!view->servo.alarms || view->servo.state == SWARF_STATE_STOPPING)
		return;
	if (!control->alarmed)
		alarm_of_status(&view->alarm, control->machine, &view->servo, place_of(control));
	control->alarmed = true;
	if (control->phase != PHASE_IDLE)
		cycle_end(control, CYCLE_ALARM);
}

/* Returns whether the action makes the operator press cycle start, and sets the prompt. */
static bool prompt_for(struct control *control, const struct action *action)
{
	char *prompt = control->view.prompt;
	size_t size = sizeof(control->view.prompt);

	switch (action->kind) {
	case ACTION_TOOL:
		snprintf(prompt, size, "fit tool %u", action->tool);
		return control->machine->tool_change == TOOL_CHANGE_MANUAL;
	case ACTION_OPTIONAL_STOP:
		snprintf(prompt, size, "optional stop");
		return control->options.optional_stop;
	case ACTION_AUX:
		snprintf(prompt, size, "M%02u has no function on this machine", action->m_code);
		return true;
	default:
		snprintf(prompt, size, "program stop");
		return true;
	}
}

static void reach_barrier(struct control *control)
{
	struct feeder *feeder = &control->feeder;
	const struct action *action = &feeder->action;

	interp_reach(control->interp, interp_block(control->interp));
	if (feeder->barrier == BARRIER_ALARM) {
		control->view.alarm = feeder->alarm;
		cycle_end(control, CYCLE_ALARM);
		return;
	}
	if (feeder->barrier == BARRIER_ACTION) {
		control->view.line = action->place.line;
		if (action->kind == ACTION_END) {
			cycle_end(control, CYCLE_FINISHED);
			return;
		}
		if (action->kind == ACTION_TOOL)
			control->view.tool = action->tool;
		control->waiting = prompt_for(control, action);
	}
	/* The clock stays stopped until the queue is full again. */
	link_command(control->link, SWARF_IOC_HOLD, 0, 0);
	feeder_pass_barrier(feeder);
}

static void start_clock(struct control *control)
{
	const struct swarf_status *servo = &control->view.servo;

	if (control->held || servo->state == SWARF_STATE_RUNNING ||
	    servo->time_ns < control->ready_ns)
		return;
	/* A refusal means an alarm, which the next look will show. */
	if (!link_command(control->link, SWARF_IOC_START, 0, 0))
		control->started = true;
}

static void feed(struct control *control)
{
	struct control_view *view = &control->view;
	int error = feeder_feed(&control->feeder, &view->servo);

	if (!error)
		return;
	cycle_look(control);
	if (view->servo.alarms)
		return;
	alarm_of_refusal(&view->alarm, control->machine, &view->servo, error, place_of(control));
	cycle_end(control, CYCLE_ALARM);
}

/* Returns whether there is more to do at once. */
static bool step(struct control *control)
{
	const struct swarf_status *servo = &control->view.servo;
	struct feeder *feeder = &control->feeder;

	if (control->waiting || servo->alarms)
		return false;
	if (feeder_hungry(feeder, servo)) {
		feed(control);
		return true;
	}
	if (feeder->drained && !servo->queued_ns && !control->held &&
	    !(servo->flags & SWARF_STATUS_REVERSE)) {
		reach_barrier(control);
		return true;
	}
	start_clock(control);
	return false;
}

static void finish(struct control *control)
{
	interp_reset(control->interp);
	control->phase = PHASE_IDLE;
	control->view.result = control->ending;
	if (control->ending == CYCLE_FINISHED)
		control->view.progress = 1;
}

bool control_poll(struct control *control)
{
	bool more = false;

	link_command(control->link, SWARF_IOC_HEARTBEAT, 0, 0);
	cycle_look(control);
	watch_alarms(control);
	if (control->phase == PHASE_ACTIVE)
		more = step(control);
	else if (control->phase == PHASE_ENDING && control->view.servo.state == SWARF_STATE_IDLE)
		finish(control);
	control->view.state = state_of(control);
	return more;
}
