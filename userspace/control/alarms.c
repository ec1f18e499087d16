// SPDX-License-Identifier: GPL-2.0-only
#include "control/alarms.h"

#include <errno.h>
#include <string.h>

static const struct servo_alarm {
	uint32_t bit;
	const char *code;
	const char *cause;
} servo_alarms[] = {
	{ SWARF_ALARM_ESTOP, "SW0100", "emergency stop: release it, reset, and home again" },
	{ SWARF_ALARM_UNBOUND, "SW0101", "the drive was removed: restart the service" },
	{ SWARF_ALARM_COMMAND, "SW0102",
	  "the servo core refused its own command and turned the drives off: report this fault" },
	{ SWARF_ALARM_LIMIT, "OT0506", "a limit switch is pressed: move off it, then reset" },
	{ SWARF_ALARM_FOLLOWING, "SV0411",
	  "the steps fell behind the command: reset, and home again" },
	{ SWARF_ALARM_LATE_TICK, "SW0103",
	  "a servo tick came later than late_limit_us: reset, and home again" },
	{ SWARF_ALARM_HEARTBEAT, "SW0104",
	  "the service was silent for longer than heartbeat_ms: the position is kept; reset" },
	{ SWARF_ALARM_OWNER_GONE, "SW0105",
	  "the service ended while the machine ran: the position is kept; reset" },
};

/* If the switches do not tell, because they share a line or are free again, the motion does. */
static bool met_min_end(const struct swarf_joint_status *joint)
{
	bool at_min = joint->flags & SWARF_JOINT_LIMIT_MIN;
	bool at_max = joint->flags & SWARF_JOINT_LIMIT_MAX;

	return at_min != at_max ? at_min : joint->command_pm < joint->latch_pm;
}

void alarm_of_status(struct alarm *alarm, const struct machine *machine,
		     const struct swarf_status *status, struct place place)
{
	for (size_t k = 0; k < ARRAY_SIZE(servo_alarms); k++) {
		const struct servo_alarm *kind = &servo_alarms[k];

		if (!(status->alarms & kind->bit))
			continue;
		for (int i = 0; i < machine->axis_count; i++) {
			const struct swarf_joint_status *joint = &status->joint[i];
			bool min_end = kind->bit == SWARF_ALARM_LIMIT && met_min_end(joint);

			if (joint->alarms & kind->bit) {
				alarm_set(alarm, min_end ? "OT0507" : kind->code, place,
					  "axis %c: %s", machine->axis[i].name, kind->cause);
				return;
			}
		}
		alarm_set(alarm, kind->code, place, "%s", kind->cause);
		return;
	}
	alarm_set(alarm, "SW0102", place,
		  "the servo core raised alarm %#x, which is newer than this service",
		  status->alarms);
}

void alarm_of_refusal(struct alarm *alarm, const struct machine *machine,
		      const struct swarf_status *status, int error, struct place place)
{
	bool has_axis = status->refused_joint >= 0 && status->refused_joint < machine->axis_count;
	const char *cause = error == -EDOM   ? "it leaves the travel" :
			    error == -ERANGE ? "it is too fast" :
			    error == -EILSEQ ? "it does not join the one before" :
					       strerror(-error);

	if (has_axis)
		alarm_set(alarm, "SW0106", place, "the servo core refused a move of axis %c: %s",
			  machine->axis[status->refused_joint].name, cause);
	else
		alarm_set(alarm, "SW0106", place, "the servo core refused a move: %s", cause);
}

int alarm_of_action(struct alarm *alarm, const struct action *action, bool tolerates_aux)
{
	const char *needs = action_needs(action);

	if (needs)
		return alarm_set(alarm, "SW0001", action->place,
				 "this block needs %s, which is not built", needs);
	if (action->kind == ACTION_AUX && !tolerates_aux)
		return alarm_set(alarm, "SW0107", action->place,
				 "M%02u has no function on this machine", action->m_code);
	return 0;
}
