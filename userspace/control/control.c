// SPDX-License-Identifier: GPL-2.0-only
/* The operator's requests. */
#include "control/cycle.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define refuse(why, ...) alarm_set(why, "", NOWHERE, __VA_ARGS__)

struct control *control_new(const struct machine *machine, struct interp *interp, struct link *link,
			    struct alarm *why)
{
	struct control *control = calloc(1, sizeof(*control));
	struct planner *planner = planner_new(machine);

	if (!control || !planner) {
		free(control);
		planner_free(planner);
		refuse(why, "out of memory");
		return NULL;
	}
	control->machine = machine;
	control->interp = interp;
	control->link = link;
	control->feeder.interp = interp;
	control->feeder.sequence = (struct sequence){ .machine = machine, .planner = planner };
	control->feeder.link = link;
	/* The servo core keeps the overrides of its last owner. */
	link_command(link, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, SWARF_OVERRIDE_ONE);
	link_command(link, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, SWARF_OVERRIDE_ONE);
	interp_set_live(interp, cycle_read_live, control);
	control_poll(control);
	return control;
}

void control_free(struct control *control)
{
	if (!control)
		return;
	foresight_end(&control->foresight);
	planner_free(control->feeder.sequence.planner);
	free(control);
}

const struct control_view *control_view(const struct control *control)
{
	return &control->view;
}

static int command(struct control *control, unsigned int request, unsigned int index, int64_t value,
		   struct alarm *why)
{
	int error = link_command(control->link, request, index, value);

	cycle_look(control);
	return error ? refuse(why, "the servo core refused: %s", strerror(-error)) : 0;
}

static int require_ready(struct control *control, struct alarm *why)
{
	cycle_look(control);
	if (control->alarmed || control->view.servo.alarms)
		return refuse(why, "an alarm stands: reset first");
	if (control->view.state != CONTROL_READY)
		return refuse(why, "a program is running: wait for its end, or reset");
	return 0;
}

static int require_cycle(const struct control *control, struct alarm *why)
{
	return control->phase == PHASE_ACTIVE ? 0 : refuse(why, "no program is running");
}

int control_home_here(struct control *control, unsigned int settle_ms, struct alarm *why)
{
	if (require_ready(control, why) || command(control, SWARF_IOC_ENABLE, 0, 1, why))
		return -1;
	control->ready_ns = control->view.servo.time_ns + settle_ms * 1000000ULL;
	for (int i = 0; i < control->machine->axis_count; i++)
		if (command(control, SWARF_IOC_SET_POSITION, i, 0, why))
			return -1;
	return 0;
}

int control_run(struct control *control, const struct program_file *files, int file_count,
		const struct cycle_options *options, struct alarm *why)
{
	struct control_view *view = &control->view;

	if (require_ready(control, why))
		return -1;
	if (!view->homed)
		return alarm_set(why, "PS0224", NOWHERE, "the position is not known: home first");
	interp_set_block_skip(control->interp, options->block_skip);
	if (foresight_begin(&control->foresight, control->interp, files, file_count,
			    &view->position, options, why))
		return -1;
	if (interp_start(control->interp, files, file_count, &view->position, why)) {
		foresight_end(&control->foresight);
		return -1;
	}
	feeder_restart(&control->feeder, &view->position);
	control->feeder.tolerates_aux = options->tolerates_aux;
	control->options = *options;
	control->phase = PHASE_ACTIVE;
	control->started = false;
	control->held = false;
	control->waiting = false;
	control->began_ns = view->servo.time_ns;
	snprintf(view->program, sizeof(view->program), "%s", files[0].name);
	snprintf(view->file, sizeof(view->file), "%s", files[0].name);
	view->signals = 0;
	view->cycle++;
	view->result = CYCLE_NONE;
	view->line = 0;
	cycle_look(control);
	return 0;
}

int control_hold(struct control *control, struct alarm *why)
{
	/* Never refused for the state: whoever presses hold wants nothing to move. */
	control->held = true;
	return command(control, SWARF_IOC_HOLD, 0, 0, why);
}

int control_start(struct control *control, struct alarm *why)
{
	if (require_cycle(control, why))
		return -1;
	control->held = false;
	control->waiting = false;
	cycle_look(control);
	return 0;
}

int control_reset(struct control *control, struct alarm *why)
{
	int error;

	if (control->phase == PHASE_ACTIVE)
		cycle_end(control, CYCLE_RESET);
	/* An alarm must be seen before it is cleared, so a reset that stops does no more. */
	error = control->phase == PHASE_IDLE ? link_command(control->link, SWARF_IOC_RESET, 0, 0) :
					       -EBUSY;
	if (!error)
		control->alarmed = false;
	cycle_look(control);
	if (error == -EIO && control->view.servo.flags & SWARF_STATUS_ESTOP)
		return refuse(why, "the emergency stop is still pressed");
	if (error == -EIO)
		return refuse(why, "a limit switch is still pressed");
	if (error && error != -EBUSY)
		return refuse(why, "the servo core refused: %s", strerror(-error));
	return 0;
}

int control_reverse(struct control *control, bool reverse, struct alarm *why)
{
	return require_cycle(control, why) ?: command(control, SWARF_IOC_REVERSE, 0, reverse, why);
}

int control_check_override(enum swarf_class rate_class, double percent, struct alarm *why)
{
	if (percent > 100 && percent <= 254 && rate_class == SWARF_CLASS_FEED)
		return alarm_set(why, "SW0001", NOWHERE,
				 "a feed override above 100%% is not built");
	if (!(percent >= 0 && percent <= 100))
		return refuse(why, "an override of %g%% is outside 0 to 100", percent);
	return 0;
}

int control_override(struct control *control, enum swarf_class rate_class, double percent,
		     struct alarm *why)
{
	if (control_check_override(rate_class, percent, why))
		return -1;
	return command(control, SWARF_IOC_OVERRIDE, rate_class,
		       lround(percent / 100 * SWARF_OVERRIDE_ONE), why);
}
