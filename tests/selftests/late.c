// SPDX-License-Identifier: GPL-2.0-only
/* Without instruction counting, the emulator is a board whose timer really is late. */
#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

static struct swarf_status run_with_limit(unsigned int late_limit_us, uint64_t *late_ticks)
{
	struct machine machine = machine_named(BOARD_MACHINE);
	struct swarf_status status;
	struct device device;

	machine.servo_period_us = 100;
	machine.heartbeat_ms = 10000;
	machine.late_limit_us = late_limit_us;
	device_open(&device, PINLESS_DEVICE, &machine);
	*late_ticks = device_status(&device).late_ticks;
	device_run(&device, "G01 X100. F6000\nM30\n");
	device_finish(&device);
	status = device_status(&device);
	*late_ticks = status.late_ticks - *late_ticks;
	device_close(&device);
	machine.servo_period_us = 1000;
	device_open(&device, PINLESS_DEVICE, &machine);
	device_close(&device);
	return status;
}

TEST(late_ticks_are_counted_and_survived)
{
	uint64_t late_ticks;
	struct swarf_status status = run_with_limit(1000000, &late_ticks);

	EXPECT_LT(0, late_ticks);
	EXPECT_EQ(0, status.alarms);
	EXPECT_EQ(100 * MM, status.joint[0].command_pm);
}

TEST(a_tick_past_the_limit_is_an_alarm)
{
	uint64_t late_ticks;
	struct swarf_status status = run_with_limit(10, &late_ticks);

	EXPECT_EQ(SWARF_ALARM_LATE_TICK, status.alarms);
	EXPECT_GT(100 * MM, status.joint[0].command_pm);
	EXPECT_EQ(0, status.joint[0].flags);
}

TEST_HARNESS_MAIN
