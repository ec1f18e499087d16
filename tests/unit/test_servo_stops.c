// SPDX-License-Identifier: GPL-2.0-only
/* The safety rules: every way to stop, and what it takes to move again. */
#include "support/stand.h"

static int setup(void **state)
{
	struct stand *stand = stand_running("S1000 M03\nG01 X900. Y450. F12000\nM30\n");

	stand_run(stand, 1000);
	assert_int_equal(stand->status.spindle_mrpm, 1000000);
	*state = stand;
	return 0;
}

static int teardown(void **state)
{
	stand_free(*state);
	return 0;
}

static void assert_all_off_and_still(struct stand *stand)
{
	double x = stand_at(stand, 0);

	assert_int_equal(stand->status.state, SWARF_STATE_IDLE);
	assert_int_equal(stand->status.queued_ns, 0);
	stand_run(stand, 500);
	assert_close(stand_at(stand, 0), x, 0);
	assert_int_equal(stand->status.spindle_mrpm, 0);
	assert_int_equal(stand->status.outputs, 0);
}

static void assert_brakes_on_path_with_the_spindle_on(struct stand *stand)
{
	assert_int_equal(stand->status.state, SWARF_STATE_STOPPING);
	while (stand->status.flags & SWARF_STATUS_MOVING) {
		assert_int_equal(stand->status.spindle_mrpm, 1000000);
		stand_run(stand, 1);
		assert_close(stand_at(stand, 0), 2 * stand_at(stand, 1), 1e-8);
	}
	assert_all_off_and_still(stand);
	stand_assert_within(stand, 1.1, 2);
}

static bool homed(const struct stand *stand)
{
	return stand->status.joint[0].flags & SWARF_JOINT_HOMED;
}

static void an_abort_latches_brakes_and_discards(void **state)
{
	struct stand *stand = *state;
	s64 x = stand->status.joint[0].command_pm;
	u32 generation = stand->status.generation;

	stand_do(stand, SWARF_IOC_ABORT, 0, 0);
	assert_int_equal(stand_command(stand, SWARF_IOC_START, 0, 0), -EBUSY);
	assert_brakes_on_path_with_the_spindle_on(stand);
	assert_int_equal(stand->status.joint[0].latch_pm, x);
	/* 179 mm/s needs 7.3 mm at 2200 mm/s2. */
	assert_between(stand_at(stand, 0) - pm_to_mm(x), 7.3, 12);
	assert_int_equal(stand->status.generation, generation + 1);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	stand_run(stand, 100);
	assert_close(stand->speed, 0, 0);
}

static void outputs_that_an_abort_keeps_still_need_the_heartbeat(void **state)
{
	struct stand *stand = *state;

	servo_command(&stand->servo, SWARF_IOC_ABORT,
		      &(struct swarf_command){ .flags = SWARF_ABORT_KEEP_OUTPUTS });
	stand_run(stand, 1000);
	assert_int_equal(stand->status.state, SWARF_STATE_IDLE);
	assert_int_equal(stand->status.spindle_mrpm, 1000000);
	stand->silent = true;
	stand_run(stand, 100);
	assert_all_off_and_still(stand);
}

static void silence_stops_the_axes_within_the_time_out_and_keeps_the_position(void **state)
{
	struct stand *stand = *state;

	stand->silent = true;
	stand_run(stand, 98);
	assert_int_equal(stand->status.alarms, 0);
	stand_run(stand, 1);
	assert_int_equal(stand->status.alarms, SWARF_ALARM_HEARTBEAT);
	stand->silent = false;
	assert_brakes_on_path_with_the_spindle_on(stand);
	assert_true(homed(stand));
	assert_int_equal(stand_command(stand, SWARF_IOC_START, 0, 0), -EIO);
	stand_do(stand, SWARF_IOC_RESET, 0, 0);
	assert_all_off_and_still(stand);
	stand_do(stand, SWARF_IOC_START, 0, 0);
}

static void a_limit_switch_brakes_and_bars_a_reset_while_pressed(void **state)
{
	struct stand *stand = *state;

	stand->inputs.limit_max = BIT(1);
	stand_run(stand, 1);
	assert_brakes_on_path_with_the_spindle_on(stand);
	assert_int_equal(stand->status.joint[0].alarms, 0);
	assert_int_equal(stand->status.joint[1].alarms, SWARF_ALARM_LIMIT);
	assert_int_equal(stand_command(stand, SWARF_IOC_RESET, 0, 0), -EIO);
	stand->inputs.limit_max = 0;
	stand_run(stand, 1);
	assert_int_equal(stand->status.alarms, SWARF_ALARM_LIMIT);
	stand_do(stand, SWARF_IOC_RESET, 0, 0);
	assert_int_equal(stand->status.alarms, 0);
}

static void an_emergency_stop_cuts_everything_at_once_and_loses_the_position(void **state)
{
	struct stand *stand = *state;

	stand->inputs.estop = true;
	stand_run(stand, 1);
	assert_close(stand->speed, 0, 0);
	assert_false(stand->servo.out.enable);
	assert_int_equal(stand->servo.out.spindle_mrpm, 0);
	assert_int_equal(stand_command(stand, SWARF_IOC_RESET, 0, 0), -EIO);
	assert_int_equal(stand_command(stand, SWARF_IOC_ENABLE, 0, 1), -EIO);
	stand->inputs.estop = false;
	stand_run(stand, 1);
	stand_do(stand, SWARF_IOC_RESET, 0, 0);
	assert_all_off_and_still(stand);
	assert_false(stand->servo.out.enable);
	stand_do(stand, SWARF_IOC_ENABLE, 0, 1);
	assert_int_equal(stand_command(stand, SWARF_IOC_START, 0, 0), -EPERM);
}

static void late_ticks_are_counted_and_survived_up_to_the_limit(void **state)
{
	struct stand *stand = *state;

	stand_tick_late(stand, 400000);
	assert_int_equal(stand->status.late_ticks, 0);
	stand_tick_late(stand, 1900000);
	assert_int_equal(stand->status.late_ticks, 2);
	assert_int_equal(stand->status.worst_late_ns, 1900000);
	assert_int_equal(stand->status.alarms, 0);
	assert_close(stand->speed, 200, 1e-4);
	stand_tick_late(stand, 10000000);
	assert_int_equal(stand->status.alarms, SWARF_ALARM_LATE_TICK);
	assert_brakes_on_path_with_the_spindle_on(stand);
	assert_false(homed(stand));
}

static void a_drive_that_falls_behind_loses_the_position(void **state)
{
	struct stand *stand = *state;

	stand->inputs.lagging = BIT(0);
	stand_run(stand, 1);
	assert_int_equal(stand->status.joint[0].alarms, SWARF_ALARM_FOLLOWING);
	assert_brakes_on_path_with_the_spindle_on(stand);
	assert_false(homed(stand));
}

static void a_segment_that_is_damaged_in_memory_never_reaches_the_drive(void **state)
{
	struct stand *stand = *state;
	double x = stand_at(stand, 0);

	queue_slot(&stand->servo.queue, stand->status.sequence)->segment.coefficient_pm[1][0] ^=
		1LL << 33;
	stand_run(stand, 1);
	assert_int_equal(stand->status.alarms, SWARF_ALARM_COMMAND);
	assert_close(stand_at(stand, 0), x, 0);
	assert_false(stand->servo.out.enable);
	assert_all_off_and_still(stand);
}

#define while_cutting(test) cmocka_unit_test_setup_teardown(test, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		while_cutting(an_abort_latches_brakes_and_discards),
		while_cutting(outputs_that_an_abort_keeps_still_need_the_heartbeat),
		while_cutting(silence_stops_the_axes_within_the_time_out_and_keeps_the_position),
		while_cutting(a_limit_switch_brakes_and_bars_a_reset_while_pressed),
		while_cutting(an_emergency_stop_cuts_everything_at_once_and_loses_the_position),
		while_cutting(late_ticks_are_counted_and_survived_up_to_the_limit),
		while_cutting(a_drive_that_falls_behind_loses_the_position),
		while_cutting(a_segment_that_is_damaged_in_memory_never_reaches_the_drive),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
