// SPDX-License-Identifier: GPL-2.0-only
#include "machine/machine.h"

#include <string.h>

#include "base/fault.h"
#include "machine/file.h"

/* The longest ramps that the planner and the servo core are made for, in seconds. */
#define MAX_VELOCITY_RAMP 10.0
#define MAX_ACCELERATION_RAMP 1.0

#define MIN_HEARTBEAT_PERIODS 4

const char *const machine_type_names[] = {
	[MACHINE_MILL] = "mill",
	[MACHINE_LASER] = "laser",
	[MACHINE_EDM] = "edm",
	NULL,
};

static const struct machine defaults = {
	.type = MACHINE_MILL,
	.servo_period_us = 1000,
	.heartbeat_ms = 100,
	.path_tolerance = 0.01,
	.tool_change = TOOL_CHANGE_MANUAL,
	.spindle.max_rpm = 20000,
};

int machine_find_axis(const struct machine *machine, char name)
{
	for (int i = 0; i < machine->axis_count; i++)
		if (machine->axis[i].name == name)
			return i;
	return -1;
}

int machine_find_role(const struct machine *machine, enum axis_role role)
{
	for (int i = 0; i < machine->axis_count; i++)
		if (machine->parameters.axis_role[i] == (int)role)
			return i;
	return -1;
}

struct axis *machine_add_axis(struct machine *machine, char name)
{
	struct axis *axis = &machine->axis[machine->axis_count++];
	bool rotary = name >= 'A' && name <= 'C';

	*axis = (struct axis){
		.name = name,
		.rotary = rotary,
		.min = rotary ? -INFINITY : NAN,
		.max = rotary ? INFINITY : NAN,
		.max_velocity = NAN,
		.max_acceleration = NAN,
		.max_jerk = NAN,
		.step_width_ns = 5000,
		.step_idle_ns = 5000,
		.dir_setup_ns = 10000,
		.dir_hold_ns = 20000,
	};
	return axis;
}

int machine_check_type(enum machine_type type, struct place place, struct alarm *alarm)
{
	if (type == MACHINE_MILL)
		return 0;
	return fault_raise(alarm, FAULT_NOT_BUILT, place,
			   "the machine type %s is not built; only mill is",
			   machine_type_names[type]);
}

int machine_check_timing(const struct machine *machine, struct place place, struct alarm *alarm)
{
	if (machine->heartbeat_ms * 1000 >= MIN_HEARTBEAT_PERIODS * machine->servo_period_us)
		return 0;
	return alarm_set(alarm, "", place,
			 "heartbeat_ms = %u is less than %d servo periods of %u us",
			 machine->heartbeat_ms, MIN_HEARTBEAT_PERIODS, machine->servo_period_us);
}

int machine_check_axis(const struct axis *axis, struct place place, struct alarm *alarm)
{
	double velocity_ramp = axis->max_velocity / axis->max_acceleration;
	double acceleration_ramp = axis->max_acceleration / axis->max_jerk;

	if (axis->min > 0 || axis->max < 0 || axis->min == axis->max)
		return alarm_set(
			alarm, "", place,
			"axis %c: min = %g to max = %g must be a range that holds machine zero",
			axis->name, axis->min, axis->max);
	if (velocity_ramp > MAX_VELOCITY_RAMP)
		return alarm_set(alarm, "", place,
				 "axis %c: max_velocity / max_acceleration is %g s; at most %g s",
				 axis->name, velocity_ramp, MAX_VELOCITY_RAMP);
	if (acceleration_ramp > MAX_ACCELERATION_RAMP)
		return alarm_set(alarm, "", place,
				 "axis %c: max_acceleration / max_jerk is %g s; at most %g s",
				 axis->name, acceleration_ramp, MAX_ACCELERATION_RAMP);
	return 0;
}

int machine_check_parameters(const struct machine *machine, struct place place, struct alarm *alarm)
{
	for (int i = 0; i < machine->axis_count; i++) {
		int role = machine->parameters.axis_role[i];
		int first = machine_find_role(machine, role);

		if (machine->parameters.is_rotary[i] != machine->axis[i].rotary)
			return alarm_set(
				alarm, "", place,
				"axis %c: A, B and C are rotary and the others linear; no parameter changes that",
				machine->axis[i].name);
		if (machine->parameters.axis_name[i] != machine->axis[i].name)
			return alarm_set(
				alarm, "", place,
				"axis %c: only the machine file names it, not parameter 1020",
				machine->axis[i].name);
		if (role == ROLE_PARALLEL)
			return alarm_set(alarm, "", place,
					 "axis %c: its role is 0 to 3 or 5 to 7, not %d",
					 machine->axis[i].name, role);
		if (role >= ROLE_X && role <= ROLE_Z && first != i)
			return alarm_set(alarm, "", place,
					 "axes %c and %c both have the role of the basic %c axis",
					 machine->axis[first].name, machine->axis[i].name,
					 'X' + role - ROLE_X);
	}
	if (machine->parameters.axis_count && machine->parameters.axis_count != machine->axis_count)
		return alarm_set(alarm, "", place,
				 "the machine has %d axes, not the %d of parameter 1010",
				 machine->axis_count, machine->parameters.axis_count);
	if (machine->parameters.start_in_g18 && machine->parameters.start_in_g19)
		return alarm_set(alarm, "", place,
				 "the parameters select both G18 and G19 at power-on");
	return 0;
}

int machine_check(const struct machine *machine, struct alarm *alarm)
{
	for (int i = 0; i < machine->axis_count; i++)
		if (machine_check_axis(&machine->axis[i], NOWHERE, alarm))
			return -1;
	if (machine_check_timing(machine, NOWHERE, alarm))
		return -1;
	return machine_check_parameters(machine, NOWHERE, alarm);
}

static void build_mill(struct machine *machine)
{
	for (const char *name = "XYZABC"; *name; name++) {
		struct axis *axis = machine_add_axis(machine, *name);

		if (!axis->rotary) {
			axis->min = -2000;
			axis->max = 2000;
		}
		axis->max_velocity = 200;
		axis->max_acceleration = 2000;
		axis->max_jerk = 1e5;
	}
	machine->tool_change = TOOL_CHANGE_INSTANT;
	parameters_init(machine);
	/* As a Fanuc leaves the factory. The machine of a file, which can cut, checks its arcs. */
	machine->parameters.arc_tolerance = 0;
}

static int describe(struct machine *machine, const char *name, struct alarm *alarm)
{
	for (int type = 0; machine_type_names[type]; type++) {
		if (strcmp(name, machine_type_names[type]))
			continue;
		if (machine_check_type(type, NOWHERE, alarm))
			return -1;
		build_mill(machine);
		return 0;
	}
	return machine_read_file(machine, name, alarm);
}

int machine_load(struct machine *machine, const char *name, struct alarm *alarm)
{
	*machine = defaults;
	if (describe(machine, name, alarm))
		return -1;
	if (!machine->late_limit_us)
		machine->late_limit_us = 2 * machine->servo_period_us;
	return 0;
}
