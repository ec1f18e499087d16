// SPDX-License-Identifier: GPL-2.0-only
/* Follows the machine through a cycle, and acts where the program waits for it. */
#include "control/cycle.h"

#include <stdarg.h>
#include <string.h>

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

static void show_place(struct control *control, const char *file, unsigned int line)
{
	struct control_view *view = &control->view;

	if (file && strncmp(view->file, file, sizeof(view->file) - 1))
		snprintf(view->file, sizeof(view->file), "%s", file);
	view->line = line;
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
			interp_reach(control->interp, feeder_block(view->servo.reached_block));
		if (view->servo.clock_ns != clock_ns && view->servo.line)
			show_place(control, feeder_file(&control->feeder, view->servo.block),
				   view->servo.line);
		view->progress = interp_progress(control->interp);
		view->seconds = (double)(view->servo.time_ns - control->began_ns) * 1e-9;
	}
	view->work_position = vec_sub(view->position, interp_work_offset(control->interp));
	view->state = state_of(control);
}

bool cycle_read_live(void *context, struct live *live)
{
	const struct control *control = context;
	const struct control_view *view = &control->view;

	*live = (struct live){
		.position = view->position,
		.seconds_on = (double)view->servo.time_ns * 1e-9,
		.seconds_running = control->seconds_before + view->seconds,
		.now = time(NULL),
	};
	for (int i = 0; i < control->machine->axis_count; i++)
		live->following_error.at[i] =
			view->position.at[i] - pm_to_mm(view->servo.joint[i].feedback_pm);
	return control->feeder.caught_up;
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
	return (struct place){ control->view.file, control->view.line, 0 };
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

/* Until cycle start. */
static __printf(2, 3) void wait_with(struct control *control, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(control->view.prompt, sizeof(control->view.prompt), format, args);
	va_end(args);
	control->waiting = true;
}

static void print(FILE *printer, const struct action *action)
{
	fwrite(action->text.bytes, action->text.length, 1, printer);
	fputs(action->text.adds_cr ? "\n\r" : "\n", printer);
	fflush(printer);
}

/* The axes are at rest. POPEN, PCLOS and G25 need nothing: the printer is always open. */
static void carry_out(struct control *control, const struct action *action)
{
	struct control_view *view = &control->view;

	show_place(control, action->place.file, action->place.line);
	switch (action->kind) {
	case ACTION_END:
		cycle_end(control, CYCLE_FINISHED);
		break;
	case ACTION_TOOL:
		view->tool = action->tool;
		if (control->machine->tool_change == TOOL_CHANGE_MANUAL)
			wait_with(control, "fit tool %u", action->tool);
		break;
	case ACTION_STOP:
		wait_with(control, "%s", action->text.length ? action->text.bytes : "program stop");
		break;
	case ACTION_OPTIONAL_STOP:
		if (control->options.optional_stop)
			wait_with(control, "optional stop");
		break;
	case ACTION_AUX:
		wait_with(control, "M%02u has no function on this machine", action->m_code);
		break;
	case ACTION_PRINT:
		print(control->options.printer, action);
		break;
	case ACTION_SIGNAL:
		view->signals &= ~(1U << action->signal.name);
		view->signals |= (unsigned int)action->signal.on << action->signal.name;
		break;
	default:
		break;
	}
}

/* Returns false if the barrier must stand until the next tick. */
static bool reach_barrier(struct control *control)
{
	struct feeder *feeder = &control->feeder;

	/* A loop that waits for the clock must let it run. */
	if (feeder->barrier == BARRIER_READ_AHEAD) {
		if (control->waited_tick == control->view.servo.tick)
			return false;
		control->waited_tick = control->view.servo.tick;
	}
	interp_reach(control->interp, interp_block(control->interp));
	/* The clock stays stopped until the queue is full again. */
	link_command(control->link, SWARF_IOC_HOLD, 0, 0);
	if (feeder->barrier == BARRIER_ACTION)
		carry_out(control, &feeder->action);
	if (feeder->barrier == BARRIER_ALARM) {
		control->view.alarm = feeder->alarm;
		show_place(control, feeder->alarm.file, feeder->alarm.line);
		cycle_end(control, CYCLE_ALARM);
	}
	feeder_pass_barrier(feeder);
	return true;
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

/* Fanuc's rules let some overcuts pass. They run here too, but only once the operator has seen. */
static void foresee(struct control *control)
{
	const struct alarm *overcut = &control->foresight.overcut;

	if (foresight_read(&control->foresight, &control->view.alarm)) {
		cycle_end(control, CYCLE_ALARM);
	} else if (!control->foresight.interp && overcut->code[0]) {
		show_place(control, overcut->file, overcut->line);
		wait_with(control, "%s %s; reset, or accept that", overcut->code, overcut->message);
	}
}

/* Returns whether there is more to do at once. */
static bool step(struct control *control)
{
	const struct swarf_status *servo = &control->view.servo;
	struct feeder *feeder = &control->feeder;

	if (control->waiting || servo->alarms)
		return false;
	if (control->foresight.interp) {
		foresee(control);
		return true;
	}
	if (feeder_hungry(feeder, servo)) {
		feed(control);
		return true;
	}
	if (feeder->drained && !servo->queued_ns && !control->held &&
	    !(servo->flags & SWARF_STATUS_REVERSE))
		return reach_barrier(control);
	start_clock(control);
	return false;
}

static void finish(struct control *control)
{
	foresight_end(&control->foresight);
	interp_reset(control->interp);
	control->phase = PHASE_IDLE;
	control->seconds_before += control->view.seconds;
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
