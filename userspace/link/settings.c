// SPDX-License-Identifier: GPL-2.0-only
#include "link/settings.h"

#include "plan/fit.h"

/* A path may touch a travel limit, and its blends and fitted curves pass it by less than this. */
#define TRAVEL_MARGIN 0.001

static struct joint_config joint_of_axis(const struct axis *axis)
{
	return (struct joint_config){
		.min_pm = isinf(axis->min) ? -SWARF_MAX_POSITION_PM :
					     mm_to_pm(axis->min - TRAVEL_MARGIN),
		.max_pm = isinf(axis->max) ? SWARF_MAX_POSITION_PM :
					     mm_to_pm(axis->max + TRAVEL_MARGIN),
		.velocity_pm_s = mm_to_pm(axis->max_velocity),
		.acceleration_pm_s2 = mm_to_pm(axis->max_acceleration),
		.jerk_pm_s3 = mm_to_pm(axis->max_jerk),
		.step_fm = axis->steps_per_unit > 0 ? mm_to_pm(1000 / axis->steps_per_unit) : 0,
		.step_width_ns = axis->step_width_ns,
		.step_idle_ns = axis->step_idle_ns,
		.dir_setup_ns = axis->dir_setup_ns,
		.dir_hold_ns = axis->dir_hold_ns,
	};
}

void settings_of_machine(struct servo_config *config, const struct machine *machine)
{
	*config = (struct servo_config){
		.period_ns = machine->servo_period_us * 1000,
		.heartbeat_ms = machine->heartbeat_ms,
		.late_limit_ns = machine->late_limit_us * 1000,
		.joint_count = machine->axis_count,
	};
	for (int i = 0; i < machine->axis_count; i++)
		config->joint[i] = joint_of_axis(&machine->axis[i]);
}

int settings_refused(const struct machine *machine, int joint, const char *reason,
		     struct alarm *alarm)
{
	if (joint >= 0 && joint < machine->axis_count)
		return alarm_set(alarm, "", NOWHERE, "the servo core refuses axis %c: %s",
				 machine->axis[joint].name, reason);
	return alarm_set(alarm, "", NOWHERE, "the servo core refuses the machine: %s", reason);
}
