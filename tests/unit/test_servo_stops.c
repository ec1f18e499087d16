// SPDX-License-Identifier: GPL-2.0-only
/* The safety rules: every way to stop, and what it takes to move again. */
#include "support/rig.h"

static int setup(void **state)
{
	struct rig *rig = rig_running("S1000 M03\nG01 X900. Y450. F12000\nM30\n");

	rig_run(rig, 1000);
	assert_int_equal(rig->status.spindle_mrpm, 1000000);
	*state = rig;
	return 0;
}

static int teardown(void **state)
{
	rig_free(*state);
	return 0;
}

static void assert_all_off_and_still(struct rig *rig)
{
	double x = rig_at(rig, 0);

	assert_int_equal(rig->status.state, SWARF_STATE_IDLE);
	assert_int_equal(rig->status.queued_ns, 0);
	rig_run(rig, 500);
	assert_close(rig_at(rig, 0), x, 0);
	assert_int_equal(rig->status.spindle_mrpm, 0);
	assert_int_equal(rig->status.outputs, 0);
}

static void assert_brakes_on_path_with_the_spindle_on(struct rig *rig)
{
	assert_int_equal(rig->status.state, SWARF_STATE_STOPPING);
	while (rig->status.flags & SWARF_STATUS_MOVING) {
		assert_int_equal(rig->status.spindle_mrpm, 1000000);
		rig_run(rig, 1);
		assert_close(rig_at(rig, 0), 2 * rig_at(rig, 1), 1e-8);
	}
	assert_all_off_and_still(rig);
	rig_assert_within(rig, 1.1, 2);
}

static bool homed(const struct rig *rig)
{
	return rig->status.joint[0].flags & SWARF_JOINT_HOMED;
}

static void an_abort_latches_brakes_and_discards(void **state)
{
	struct rig *rig = *state;
	s64 x = rig->status.joint[0].command_pm;
	u32 generation = rig->status.generation;

	rig_do(rig, SWARF_IOC_ABORT, 0, 0);
	assert_int_equal(rig_command(rig, SWARF_IOC_START, 0, 0), -EBUSY);
	assert_brakes_on_path_with_the_spindle_on(rig);
	assert_int_equal(rig->status.joint[0].latch_pm, x);
	/* 179 mm/s needs 7.3 mm at 2200 mm/s2. */
	assert_between(rig_at(rig, 0) - pm_to_mm(x), 7.3, 12);
	assert_int_equal(rig->status.generation, generation + 1);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	rig_run(rig, 100);
	assert_close(rig->speed, 0, 0);
}

static void outputs_that_an_abort_keeps_still_need_the_heartbeat(void **state)
{
	struct rig *rig = *state;

	servo_command(&rig->servo, SWARF_IOC_ABORT,
		      &(struct swarf_command){ .flags = SWARF_ABORT_KEEP_OUTPUTS });
	rig_run(rig, 1000);
	assert_int_equal(rig->status.state, SWARF_STATE_IDLE);
	assert_int_equal(rig->status.spindle_mrpm, 1000000);
	rig->silent = true;
	rig_run(rig, 100);
	assert_all_off_and_still(rig);
}

static void silence_stops_the_axes_within_the_time_out_and_keeps_the_position(void **state)
{
	struct rig *rig = *state;

	rig->silent = true;
	rig_run(rig, 98);
	assert_int_equal(rig->status.alarms, 0);
	rig_run(rig, 1);
	assert_int_equal(rig->status.alarms, SWARF_ALARM_HEARTBEAT);
	rig->silent = false;
	assert_brakes_on_path_with_the_spindle_on(rig);
	assert_true(homed(rig));
	assert_int_equal(rig_command(rig, SWARF_IOC_START, 0, 0), -EIO);
	rig_do(rig, SWARF_IOC_RESET, 0, 0);
	assert_all_off_and_still(rig);
	rig_do(rig, SWARF_IOC_START, 0, 0);
}

static void a_limit_switch_brakes_and_bars_a_reset_while_pressed(void **state)
{
	struct rig *rig = *state;

	rig->inputs.limit_max = BIT(1);
	rig_run(rig, 1);
	assert_brakes_on_path_with_the_spindle_on(rig);
	assert_int_equal(rig->status.joint[0].alarms, 0);
	assert_int_equal(rig->status.joint[1].alarms, SWARF_ALARM_LIMIT);
	assert_int_equal(rig_command(rig, SWARF_IOC_RESET, 0, 0), -EIO);
	rig->inputs.limit_max = 0;
	rig_run(rig, 1);
	assert_int_equal(rig->status.alarms, SWARF_ALARM_LIMIT);
	rig_do(rig, SWARF_IOC_RESET, 0, 0);
	assert_int_equal(rig->status.alarms, 0);
}

static void an_emergency_stop_cuts_everything_at_once_and_loses_the_position(void **state)
{
	struct rig *rig = *state;

	rig->inputs.estop = true;
	rig_run(rig, 1);
	assert_close(rig->speed, 0, 0);
	assert_false(rig->servo.out.enable);
	assert_int_equal(rig->servo.out.spindle_mrpm, 0);
	assert_int_equal(rig_command(rig, SWARF_IOC_RESET, 0, 0), -EIO);
	assert_int_equal(rig_command(rig, SWARF_IOC_ENABLE, 0, 1), -EIO);
	rig->inputs.estop = false;
	rig_run(rig, 1);
	rig_do(rig, SWARF_IOC_RESET, 0, 0);
	assert_all_off_and_still(rig);
	assert_false(rig->servo.out.enable);
	rig_do(rig, SWARF_IOC_ENABLE, 0, 1);
	assert_int_equal(rig_command(rig, SWARF_IOC_START, 0, 0), -EPERM);
}

static void late_ticks_are_counted_and_survived_up_to_the_limit(void **state)
{
	struct rig *rig = *state;

	rig_tick_late(rig, 400000);
	assert_int_equal(rig->status.late_ticks, 0);
	rig_tick_late(rig, 1900000);
	assert_int_equal(rig->status.late_ticks, 2);
	assert_int_equal(rig->status.worst_late_ns, 1900000);
	assert_int_equal(rig->status.alarms, 0);
	assert_close(rig->speed, 200, 1e-4);
	rig_tick_late(rig, 10000000);
	assert_int_equal(rig->status.alarms, SWARF_ALARM_LATE_TICK);
	assert_brakes_on_path_with_the_spindle_on(rig);
	assert_false(homed(rig));
}

static void a_drive_that_falls_behind_loses_the_position(void **state)
{
	struct rig *rig = *state;

	rig->inputs.lagging = BIT(0);
	rig_run(rig, 1);
	assert_int_equal(rig->status.joint[0].alarms, SWARF_ALARM_FOLLOWING);
	assert_brakes_on_path_with_the_spindle_on(rig);
	assert_false(homed(rig));
}

static void a_segment_that_is_damaged_in_memory_never_reaches_the_drive(void **state)
{
	struct rig *rig = *state;
	double x = rig_at(rig, 0);

	queue_slot(&rig->servo.queue, rig->status.sequence)->segment.coefficient_pm[1][0] ^= 1LL
											     << 33;
	rig_run(rig, 1);
	assert_int_equal(rig->status.alarms, SWARF_ALARM_COMMAND);
	assert_close(rig_at(rig, 0), x, 0);
	assert_false(rig->servo.out.enable);
	assert_all_off_and_still(rig);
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
