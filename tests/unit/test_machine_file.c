// SPDX-License-Identifier: GPL-2.0-only
/* Machine files and parameters. */
#include <string.h>

#include "support/program.h"

#define DYNAMICS "max_velocity = 50\nmax_acceleration = 400\nmax_jerk = 9000\n"
#define AXIS_X "[axis X]\nmin = -5\nmax = 300\n" DYNAMICS /* six lines */

static int load(struct machine *machine, const char *text, struct alarm *alarm)
{
	struct scratch_file file = scratch_file_new(text, strlen(text));
	int status = machine_load(machine, file.path, alarm);

	scratch_file_free(&file);
	return status;
}

static void assert_refused(const char *text, unsigned int line, const char *cause)
{
	struct machine machine;
	struct alarm alarm;

	if (!load(&machine, text, &alarm))
		fail_msg("accepted: %s", text);
	if (alarm.line != line || !strstr(alarm.message, cause))
		fail_msg("wanted '%s' on line %u, got %u: %s", cause, line, alarm.line,
			 alarm.message);
}

static void what_is_left_out_has_a_default(void **state)
{
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(load(&machine, "[axis C]\n" DYNAMICS AXIS_X, &alarm), 0);
	assert_int_equal(machine.servo_period_us, 1000);
	assert_int_equal(machine.heartbeat_ms, 100);
	assert_int_equal(machine.late_limit_us, 2000);
	assert_int_equal(machine.tool_change, TOOL_CHANGE_MANUAL);
	assert_true(machine.path_tolerance == 0.01 && machine.spindle.settle_time == 0);
	assert_int_equal(machine.axis_count, 2);
	assert_true(machine.axis[0].name == 'C' && machine.axis[0].rotary);
	assert_true(machine.axis[0].min == -INFINITY && machine.axis[0].max == INFINITY);
	assert_true(machine.axis[1].min == -5 && machine.axis[1].max_jerk == 9000);
	assert_true(machine.axis[1].steps_per_unit == 0);
	assert_int_equal(machine.axis[1].dir_hold_ns, 20000);
	assert_int_equal(machine_find_role(&machine, ROLE_X), 1);
}

static void a_file_may_be_typed_loosely(void **state)
{
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(load(&machine,
			      "\xef\xbb\xbf# router\r\n[Machine] ; first\r\n"
			      "servo_period_us=250 # fast\r\n\tTool_Change = Instant\r\n"
			      "[ spindle ]\r\nmax_rpm = 1.8e4\r\n" AXIS_X "  steps_per_unit = 320",
			      &alarm),
			 0);
	assert_int_equal(machine.late_limit_us, 500);
	assert_int_equal(machine.tool_change, TOOL_CHANGE_INSTANT);
	assert_true(machine.spindle.max_rpm == 18000 && machine.axis[0].steps_per_unit == 320);
}

static void mistakes_are_refused_at_their_line(void **state)
{
	assert_refused("", 1, "at least one");
	assert_refused("type = mill\n", 1, "before the first");
	assert_refused(AXIS_X "[coolant]\n", 7, "[coolant]");
	assert_refused(AXIS_X "[axis Q]\n", 7, "[axis Q]");
	assert_refused(AXIS_X "[axis Y\n", 7, "[axis Y");
	assert_refused(AXIS_X "[axis x]\n", 7, "line 1");
	assert_refused(AXIS_X "max_speed = 1\n", 7, "max_speed");
	assert_refused(AXIS_X "max = 1\n", 7, "repeated");
	assert_refused(AXIS_X "steps_per_unit\n", 7, "key = value");
	assert_refused(AXIS_X "steps_per_unit =\n", 7, "not a plain number");
	assert_refused(AXIS_X "steps_per_unit = nan\n", 7, "not a plain number");
	assert_refused(AXIS_X "steps_per_unit = 80 mm\n", 7, "not a plain number");
	assert_refused(AXIS_X "steps_per_unit = 80,5\n", 7, "decimal comma");
	assert_refused(AXIS_X "steps_per_unit = 0\n", 7, "outside 0.1 to 1000000");
	assert_refused(AXIS_X "dir_hold_ns = 1.5\n", 7, "whole");
	assert_refused(AXIS_X "[machine]\ntool_change = auto\n", 8, "manual, instant");
	assert_refused(AXIS_X "[machine]\ntype = laser\n", 8, "not built");
}

static void settings_must_fit_together(void **state)
{
	assert_refused(AXIS_X "[axis Y]\n", 7, "needs the key min");
	assert_refused("[axis A]\nmax_velocity = 1\n", 1, "needs the key max_acceleration");
	assert_refused("[axis A]\nmax = 90\n" DYNAMICS, 1, "both min and max");
	assert_refused("[axis X]\nmin = 1\nmax = 9\n" DYNAMICS, 1, "machine zero");
	assert_refused("[axis A]\nmax_velocity = 11\nmax_acceleration = 1\nmax_jerk = 1\n", 1,
		       "11 s");
	assert_refused("[axis A]\nmax_velocity = 1\nmax_acceleration = 2\nmax_jerk = 1\n", 1,
		       "2 s");
	assert_refused(AXIS_X "[machine]\nservo_period_us = 4000\nheartbeat_ms = 15\n", 7,
		       "4 servo periods");
}

static void parameters_may_come_first_and_stand_for_keys(void **state)
{
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(load(&machine,
			      "[parameters]\n03401#0 = 1\n3402 = 01001000\n1241:y = -2500\n"
			      "1320:Y=80500\n1321:Y=-1000\n1420:Y=1800\n" AXIS_X
			      "[axis Y]\nmax_acceleration = 400\nmax_jerk = 9000\n",
			      &alarm),
			 0);
	assert_true(machine.parameters.calculator_input && machine.parameters.start_in_g91);
	assert_true(machine.parameters.reset_clears_modes && !machine.parameters.start_in_g01);
	assert_int_equal(machine.parameters.reference[REFERENCE_SECOND][0], 0);
	assert_int_equal(machine.parameters.reference[REFERENCE_SECOND][1], -2500);
	assert_true(machine.axis[1].min == -1 && machine.axis[1].max == 80.5);
	assert_true(machine.axis[1].max_velocity == 30);
}

static void no_parameter_is_ignored(void **state)
{
	assert_refused(AXIS_X "[parameters]\n7001 = 100\n", 8, "7001: its function is not built");
	assert_refused(AXIS_X "[parameters]\n3401#5 = 1\n", 8, "3401#5: its function is not built");
	assert_refused(AXIS_X "[parameters]\n3401 = 11\n", 8, "bit 1 is not built");
	assert_refused("[machine]\nm_groups = 10:2 500:1\n" AXIS_X, 2, "'500:1' is not CODE:GROUP");
	assert_refused(AXIS_X "[parameters]\n3402 = 64\n", 8, "digits 0 or 1");
	assert_refused(AXIS_X "[parameters]\n3401#0 = 2\n", 8, "outside 0 to 1");
	assert_refused(AXIS_X "[parameters]\n3410 = 0.02\n", 8, "whole number");
	assert_refused(AXIS_X "[parameters]\n3410:X = 2\n", 8, "common to all axes");
	assert_refused(AXIS_X "[parameters]\n1241:Y = 2\n", 8, "no axis Y");
	assert_refused(AXIS_X "[parameters]\n3410\n", 8, "NUMBER=VALUE");
	assert_refused(AXIS_X "[parameters]\n3410 = 1\n3410 = 2\n", 9, "already set");
	assert_refused(AXIS_X "[parameters]\n1320 = 9000\n", 8, "already set");
	assert_refused(AXIS_X "[parameters]\n1022 = 4\n", 7, "role");
	assert_refused(AXIS_X "[parameters]\n3402 = 110\n", 7, "both G18 and G19");
}

static void only_the_mill_is_built_in(void **state)
{
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(machine_load(&machine, "mill", &alarm), 0);
	assert_int_equal(machine_check(&machine, &alarm), 0);
	assert_int_equal(machine.axis_count, 6);
	assert_int_equal(machine_load(&machine, "edm", &alarm), -1);
	assert_string_equal(alarm.code, "SW0001");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(what_is_left_out_has_a_default),
		cmocka_unit_test(a_file_may_be_typed_loosely),
		cmocka_unit_test(mistakes_are_refused_at_their_line),
		cmocka_unit_test(settings_must_fit_together),
		cmocka_unit_test(parameters_may_come_first_and_stand_for_keys),
		cmocka_unit_test(no_parameter_is_ignored),
		cmocka_unit_test(only_the_mill_is_built_in),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
