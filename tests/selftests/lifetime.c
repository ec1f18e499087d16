// SPDX-License-Identifier: GPL-2.0-only
/* Unbinding and unloading. The job that runs this then checks the kernel log. */
#include <fcntl.h>

#include "link/netlink.h"
#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

#define GPIO_DRIVER "/sys/bus/platform/drivers/swarf-gpio/"
#define PINLESS_DRIVER "/sys/bus/platform/drivers/swarf-pinless/"

/* These also run without instruction counting, where a tick can be very late. */
static struct machine patient_machine(void)
{
	struct machine machine = machine_named(BOARD_MACHINE);

	machine.heartbeat_ms = 10000;
	machine.late_limit_us = 1000000;
	return machine;
}

TEST(unbinding_while_open_brakes_and_leaves_a_dead_file)
{
	struct machine machine = patient_machine();
	struct swarf_status status;
	struct servo_config config;
	struct refusal refusal;
	struct device device, again;
	FILE *recorder;

	device_open(&device, PINLESS_DEVICE, &machine);
	recorder = recorder_open(1);
	device_run(&device, "G01 X2000. F6000\nM30\n");
	while (device_status(&device).joint[0].command_pm < 20 * MM)
		device_sleep(&device, 10);
	write_file(PINLESS_DRIVER "unbind", "dry-run");

	status = device_status(&device);
	EXPECT_EQ(SWARF_STATUS_CONFIGURED | SWARF_STATUS_GONE, status.flags);
	EXPECT_EQ(SWARF_ALARM_UNBOUND, status.alarms);
	EXPECT_LT(9 * MM / 2, status.joint[0].command_pm - status.joint[0].latch_pm);
	EXPECT_EQ(-ECANCELED, device_result(&device, NULL));
	EXPECT_EQ(-ENODEV, device_command(&device, SWARF_IOC_RESET, 0, 0));
	device_submit(&device, SWARF_URING_PUSH, batch_of(device.segments, 1), 0);
	EXPECT_EQ(-ENODEV, device_result(&device, NULL));
	settings_of_machine(&config, &machine);
	EXPECT_EQ(-ENODEV, netlink_configure(device.fd, &config, &refusal));
	EXPECT_EQ(-1, access(PINLESS_DEVICE, F_OK));
	EXPECT_EQ(EOF, fgetc(recorder));
	EXPECT_NE(0, run_to_end(COMMAND("rmmod", "swarf")));

	write_file(PINLESS_DRIVER "bind", "dry-run");
	device_open(&again, PINLESS_DEVICE, &machine);
	fclose(recorder);
	device_close(&device);
	device_run(&again, "G01 X1. F600\nM30\n");
	device_finish(&again);
	EXPECT_EQ(MM, device_status(&again).joint[0].command_pm);
	device_close(&again);
}

TEST(unbinding_the_pins_in_mid_step_turns_the_drives_off)
{
	struct machine machine = patient_machine();
	struct device device;

	device_open(&device, GPIO_DEVICE, &machine);
	device_run(&device, "G01 X2000. Y2000. F300\nM30\n");
	device_sleep(&device, 300);
	write_file(GPIO_DRIVER "unbind", "mill");
	EXPECT_EQ(SWARF_STATUS_CONFIGURED | SWARF_STATUS_GONE, device_status(&device).flags);
	device_close(&device);
	write_file(GPIO_DRIVER "bind", "mill");
	EXPECT_EQ(0, access(GPIO_DEVICE, F_OK));
}

FIXTURE(module){};
FIXTURE_SETUP(module)
{
}
FIXTURE_TEARDOWN(module)
{
}

/* Each round leaves the axes braking, for the unload to wait for. */
TEST_F_TIMEOUT(module, fifty_rounds_of_unloading_and_loading, 600)
{
	struct machine machine = patient_machine();

	for (int round = 0; round < 50; round++) {
		struct device device;
		int tries = 0;

		device_open(&device, round % 2 ? GPIO_DEVICE : PINLESS_DEVICE, &machine);
		device_run(&device, "G01 X100. F300\nM30\n");
		device_sleep(&device, 20);
		device_close(&device);
		while (run_to_end(COMMAND("rmmod", "swarf"))) {
			ASSERT_GT(200, tries++);
			usleep(10000);
		}
		ASSERT_EQ(-1, access(GPIO_DEVICE, F_OK));
		ASSERT_EQ(0, run_to_end(COMMAND("insmod", "/swarf.ko")));
	}
}

TEST_HARNESS_MAIN
