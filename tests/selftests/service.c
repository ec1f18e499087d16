// SPDX-License-Identifier: GPL-2.0-only
/* What the machine does when swarfd dies, freezes or is told to end. */
#include <fcntl.h>
#include <sys/mman.h>

#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

#define PERIOD_S 0.001
#define HEARTBEAT_NS 100000000

FIXTURE(service)
{
	pid_t pid;
	struct device watcher;
};

FIXTURE_SETUP(service)
{
	write_file("/tmp/back.nc", "G00 X0 Y0\nM30\n");
	self->pid = service_start(GPIO_DEVICE, BOARD_MACHINE);
	self->watcher.page = mmap(NULL, sizeof(struct swarf_status), PROT_READ, MAP_SHARED,
				  open(GPIO_DEVICE, O_RDONLY), 0);
	ASSERT_NE(MAP_FAILED, (void *)self->watcher.page);
}

FIXTURE_TEARDOWN(service)
{
	kill(self->pid, SIGKILL);
	usleep(300000);
}

struct stop {
	double delay_ms, off_path_mm, acceleration_share, speed_before;
	size_t still_ticks;
};

/* The path is a circle of 30 mm about X30, and the machine allows 1000 mm/s2. */
static struct stop judge_stop(const struct record *records, size_t count, uint64_t signal_ns)
{
	struct stop stop = { .delay_ms = INFINITY };

	for (size_t i = 2; i < count; i++) {
		const long long *now = records[i].position_pm, *last = records[i - 1].position_pm;
		double speed = hypot(now[0] - last[0], now[1] - last[1]) / MM / PERIOD_S;

		if (records[i].time_ns < signal_ns)
			stop.speed_before = speed;
		else if (speed < stop.speed_before - 0.001)
			stop.delay_ms = fmin(stop.delay_ms, (records[i].time_ns - signal_ns) / 1e6);
		stop.off_path_mm = fmax(stop.off_path_mm,
					fabs(hypot(pm_to_mm(now[0]) - 30, pm_to_mm(now[1])) - 30));
		for (int j = 0; j < 2; j++) {
			double bend =
				pm_to_mm(now[j] - 2 * last[j] + records[i - 2].position_pm[j]);

			stop.acceleration_share = fmax(stop.acceleration_share,
						       fabs(bend) / PERIOD_S / PERIOD_S / 1000);
		}
		stop.still_ticks = speed > 0 ? 0 : stop.still_ticks + 1;
	}
	return stop;
}

static struct stop signal_at_full_speed(pid_t service, const struct device *watcher, int signal)
{
	FILE *file = fopen("/tmp/circles.nc", "w");
	struct record *records;
	uint64_t signal_ns;
	struct stop stop;
	size_t count;

	fputs("S1000 M03 F6000\n", file);
	for (int turn = 0; turn < 40; turn++)
		fputs("G02 I30.\n", file);
	fputs("M30\n", file);
	fclose(file);
	require(!run_to_end(COMMAND("swarf", "run", "--detach", "/tmp/circles.nc")));
	usleep(800000);
	file = recorder_open(0);
	usleep(103000);
	require(device_status(watcher).queued_ns > 60 * NSEC_PER_SEC);
	require(device_status(watcher).spindle_mrpm == 1000000);
	signal_ns = now_ns();
	kill(service, signal);
	usleep(700000);
	records = recorder_take(file, &count);
	stop = judge_stop(records, count, signal_ns);
	printf("# figure: %s: braking after %.1f ms, %.3f of the acceleration limit, %.1g mm off the path\n",
	       strsignal(signal), stop.delay_ms, stop.acceleration_share, stop.off_path_mm);
	free(records);
	return stop;
}

static void expect_safe(struct __test_metadata *_metadata, struct stop stop,
			struct swarf_status status)
{
	EXPECT_TRUE(stop.speed_before > 99.99);
	EXPECT_TRUE(stop.delay_ms <= HEARTBEAT_NS / 1e6);
	EXPECT_TRUE(stop.acceleration_share <= 1.1);
	EXPECT_TRUE(stop.off_path_mm < 1e-5);
	EXPECT_LT(300, stop.still_ticks);
	EXPECT_EQ(0, status.spindle_mrpm);
	EXPECT_EQ(0, status.queued_ns);
	EXPECT_TRUE(status.flags & SWARF_STATUS_ENABLED);
	for (int j = 0; j < 3; j++) {
		EXPECT_EQ(SWARF_JOINT_HOMED, status.joint[j].flags);
		EXPECT_GE(MM / 400,
			  llabs(status.joint[j].command_pm - status.joint[j].feedback_pm));
	}
}

/* The host checks that the pins are back at zero too. */
static void expect_return_without_homing(struct __test_metadata *_metadata,
					 const struct device *watcher)
{

	EXPECT_NE(0, run_to_end(COMMAND("swarf", "run", "/tmp/back.nc")));
	while (run_to_end(COMMAND("swarf", "reset")))
		usleep(20000);
	EXPECT_EQ(0, run_to_end(COMMAND("swarf", "run", "/tmp/back.nc")));
	EXPECT_EQ(0, device_status(watcher).joint[0].command_pm);
}

TEST_F(service, sigkill_stops_on_the_path)
{
	struct stop stop = signal_at_full_speed(self->pid, &self->watcher, SIGKILL);

	expect_safe(_metadata, stop, device_status(&self->watcher));
	EXPECT_EQ(SWARF_ALARM_OWNER_GONE, device_status(&self->watcher).alarms);
	self->pid = spawn(COMMAND("swarfd", "--machine", BOARD_MACHINE));
	usleep(300000);
	expect_return_without_homing(_metadata, &self->watcher);
}

TEST_F(service, sigstop_stops_on_the_path)
{
	struct stop stop = signal_at_full_speed(self->pid, &self->watcher, SIGSTOP);
	struct swarf_status stopped = device_status(&self->watcher);

	expect_safe(_metadata, stop, stopped);
	EXPECT_EQ(SWARF_ALARM_HEARTBEAT, stopped.alarms);
	kill(self->pid, SIGCONT);
	usleep(500000);
	EXPECT_EQ(stopped.joint[0].command_pm, device_status(&self->watcher).joint[0].command_pm);
	expect_return_without_homing(_metadata, &self->watcher);
}

TEST_F(service, sigterm_is_an_orderly_stop)
{
	struct stop stop = signal_at_full_speed(self->pid, &self->watcher, SIGTERM);
	int status;

	expect_safe(_metadata, stop, device_status(&self->watcher));
	ASSERT_EQ(self->pid, waitpid(self->pid, &status, 0));
	EXPECT_EQ(0, status);
	EXPECT_EQ(0, device_status(&self->watcher).alarms);
	self->pid = spawn(COMMAND("swarfd", "--machine", BOARD_MACHINE));
	usleep(300000);
	EXPECT_EQ(0, run_to_end(COMMAND("swarf", "run", "/tmp/back.nc")));
}

TEST_HARNESS_MAIN
