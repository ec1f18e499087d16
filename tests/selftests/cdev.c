// SPDX-License-Identifier: GPL-2.0-only
/* Opening, ioctls, the status page, sysfs, debugfs and tracepoints. */
#include "support/fixture.h"

#define SYSFS "/sys/class/swarf/swarf1/"
#define DEBUGFS "/sys/kernel/debug/swarf/swarf1/"

TEST_F(owner, a_second_writer_is_refused)
{
	EXPECT_EQ(-1, open(PINLESS_DEVICE, O_RDWR));
	EXPECT_EQ(EBUSY, errno);
	EXPECT_EQ(-1, open(PINLESS_DEVICE, O_WRONLY));
	EXPECT_EQ(EBUSY, errno);
}

TEST_F(owner, a_reader_sees_and_cannot_command)
{
	struct device reader = self->device;
	struct swarf_info info;

	reader.fd = open(PINLESS_DEVICE, O_RDONLY);
	reader.page = mmap(NULL, sizeof(*reader.page), PROT_READ, MAP_SHARED, reader.fd, 0);
	ASSERT_NE(MAP_FAILED, (void *)reader.page);
	ASSERT_EQ(0, ioctl(reader.fd, SWARF_IOC_INFO, &info));
	EXPECT_EQ(SWARF_ABI_VERSION, info.version);
	EXPECT_EQ(1, info.path);
	EXPECT_EQ(sizeof(struct swarf_status), device_status(&reader).size);
	EXPECT_EQ(-EBADF, device_command(&reader, SWARF_IOC_START, 0, 0));
	EXPECT_EQ(-EBADF, device_command(&reader, SWARF_IOC_HEARTBEAT, 0, 0));
	device_plan(&self->device, LONG_MOVE);
	device_submit(&reader, SWARF_URING_PUSH, batch_of(self->device.segments, 1), 0);
	EXPECT_EQ(-EBADF, device_result(&reader, NULL));
}

TEST_F(owner, the_status_page_cannot_be_written)
{
	EXPECT_EQ(MAP_FAILED, mmap(NULL, 4096, PROT_WRITE, MAP_SHARED, self->device.fd, 0));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, 4096, PROT_READ, MAP_SHARED, self->device.fd, 1 << 20));
	EXPECT_EQ(-1, mprotect((void *)self->device.page, 4096, PROT_READ | PROT_WRITE));
}

TEST_F(owner, a_command_may_grow_only_by_zeroes)
{
	unsigned int longer = _IOC(_IOC_WRITE, SWARF_IOC_TYPE, _IOC_NR(SWARF_IOC_HOLD), 40);
	__u64 command[5] = { 0 };

	EXPECT_EQ(0, ioctl(self->device.fd, longer, command));
	command[4] = 1;
	EXPECT_EQ(-1, ioctl(self->device.fd, longer, command));
	EXPECT_EQ(E2BIG, errno);
	command[3] = 1;
	EXPECT_EQ(-1, ioctl(self->device.fd, SWARF_IOC_HOLD, command));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_EQ(-1, ioctl(self->device.fd, SWARF_IOC_HOLD, NULL));
	EXPECT_EQ(EFAULT, errno);
	EXPECT_EQ(-ENOTTY, device_command(&self->device, SWARF_IOC_HOLD + 0x70, 0, 0));
}

TEST_F(owner, hold_override_and_reverse_reach_the_clock)
{
	struct device *device = &self->device;

	device_run(device, LONG_MOVE);
	device_sleep(device, 500);
	EXPECT_EQ(100 * MM, device_status(device).joint[0].velocity_pm_s);
	ASSERT_EQ(0, device_command(device, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 2500));
	device_sleep(device, 300);
	EXPECT_EQ(SWARF_RATE_ONE / 4, device_status(device).rate);
	ASSERT_EQ(0, device_command(device, SWARF_IOC_REVERSE, 0, 1));
	device_sleep(device, 300);
	EXPECT_EQ(-25 * MM, device_status(device).joint[0].velocity_pm_s);
	ASSERT_EQ(0, device_command(device, SWARF_IOC_HOLD, 0, 0));
	device_sleep(device, 200);
	EXPECT_EQ(0, device_status(device).rate);
	EXPECT_STREQ("hold", read_file(SYSFS "state"));
}

TEST_F(owner, closing_stops_the_axes_though_the_page_is_mapped)
{
	struct device *device = &self->device;

	device_run(device, LONG_MOVE);
	device_sleep(device, 500);
	ASSERT_EQ(0, run_to_end(COMMAND("true")));
	EXPECT_EQ(SWARF_STATE_RUNNING, device_status(device).state);
	close(device->fd);
	EXPECT_EQ(SWARF_STATE_STOPPING, device_status(device).state);
	EXPECT_EQ(SWARF_ALARM_OWNER_GONE, device_status(device).alarms);
}

TEST_F(owner, sysfs_and_debugfs_show_the_path)
{
	struct device *device = &self->device;

	device_plan(device, "G01 X1.5 Z-2. F600\nM30\n");
	device_push(device);
	EXPECT_EQ(device->count + 2, count_lines_with(DEBUGFS "queue", " "));
	ASSERT_EQ(0, device_command(device, SWARF_IOC_START, 0, 0));
	device_finish(device);
	EXPECT_STREQ("pinless", read_file(SYSFS "drive"));
	EXPECT_EQ(1000000, read_number(SYSFS "period_ns"));
	EXPECT_EQ(3, read_number(SYSFS "axes"));
	EXPECT_EQ(3 * MM / 2, read_number(SYSFS "axis0/command_pm"));
	EXPECT_EQ(-2 * MM, read_number(SYSFS "axis2/feedback_pm"));
	EXPECT_EQ(1, read_number(SYSFS "axis1/homed"));
	EXPECT_EQ(0, access("/sys/class/swarf/swarf0/axis2", F_OK));
	EXPECT_EQ(-1, access("/sys/class/swarf/swarf0/axis3", F_OK));
	EXPECT_EQ(21, count_lines_with(DEBUGFS "latency", " "));
}

TEST_F(owner, tracepoints_follow_a_move)
{
	write_file(TRACING "trace", "");
	write_file(TRACING "events/swarf/enable", "1");
	device_run(&self->device, "G01 X1. F600\nM30\n");
	device_finish(&self->device);
	write_file(TRACING "events/swarf/enable", "0");
	EXPECT_EQ(1, count_lines_with(TRACING "trace", "swarf_batch: path=1"));
	EXPECT_EQ(1, count_lines_with(TRACING "trace", "swarf_command: path=1 number=4"));
	EXPECT_EQ(3, count_lines_with(TRACING "trace", "swarf_state: path=1 state=1"));
	EXPECT_LT(100, count_lines_with(TRACING "trace", "swarf_tick: path=1"));
}

TEST_F(owner, the_period_can_be_100_us_and_4_ms)
{
	static const unsigned int periods_us[] = { 100, 4000 };
	struct machine machine = self->device.machine;

	for (size_t i = 0; i < ARRAY_SIZE(periods_us); i++) {
		struct swarf_status before, after;

		machine.servo_period_us = periods_us[i];
		device_close(&self->device);
		device_open(&self->device, PINLESS_DEVICE, &machine);
		device_run(&self->device, "G01 X10. F6000\nM30\n");
		device_sleep(&self->device, 10);
		before = device_status(&self->device);
		device_finish(&self->device);
		after = device_status(&self->device);
		EXPECT_EQ((after.tick - before.tick) * periods_us[i] * 1000,
			  after.time_ns - before.time_ns);
		EXPECT_EQ(10 * MM, after.joint[0].command_pm);
		ASSERT_EQ(0, device_command(&self->device, SWARF_IOC_ABORT, 0, 0));
	}
}

TEST_HARNESS_MAIN
