// SPDX-License-Identifier: GPL-2.0-only
/* Pulse times, from gpiolib's own tracepoint. The host counts the same edges in QEMU's trace. */
#include <limits.h>

#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

#define AXES 3

static const int step_line[AXES] = { 0, 2, 5 }, dir_line[AXES] = { 1, 4, 6 };

struct pin_times {
	long long rise, fall, turn;
	long long width, idle, setup, hold; /* the least of each, in ns */
	long pulses;
	/* Over the pulses numbered 2000 to 18000, which are all at full speed. */
	long long first_rise, last_rise, longest_gap;
};

static void note_step(struct pin_times *axis, long long ns, bool level)
{
	if (!level) {
		axis->width = min(axis->width, ns - axis->rise);
		axis->fall = ns;
		return;
	}
	axis->idle = min(axis->idle, ns - axis->fall);
	axis->setup = min(axis->setup, ns - axis->turn);
	if (axis->pulses == 2000)
		axis->first_rise = ns;
	if (axis->pulses > 2000 && axis->pulses <= 18000) {
		axis->longest_gap = max(axis->longest_gap, ns - axis->rise);
		axis->last_rise = ns;
	}
	axis->rise = ns;
	axis->pulses++;
}

static void note_edge(struct pin_times *axes, long long ns, int line, bool level)
{
	for (int j = 0; j < AXES; j++) {
		if (line == step_line[j])
			note_step(&axes[j], ns, level);
		if (line == dir_line[j]) {
			axes[j].hold =
				min(axes[j].hold, axes[j].fall > axes[j].rise || !axes[j].pulses ?
							  ns - axes[j].fall :
							  0);
			axes[j].turn = ns;
		}
	}
}

/* The raw format gives nanoseconds, but no fields; the usual one, fields and microseconds. */
static void read_edges(struct pin_times *axes)
{
	FILE *text, *raw;
	char line[256], stamp[256];
	int number, level;
	long long ns;

	for (int j = 0; j < AXES; j++)
		axes[j] = (struct pin_times){
			.width = LLONG_MAX, .idle = LLONG_MAX, .setup = LLONG_MAX, .hold = LLONG_MAX
		};
	require(!run_to_end(COMMAND("cp", TRACING "trace", "/tmp/edges")));
	text = fopen("/tmp/edges", "r");
	write_file(TRACING "options/raw", "1");
	raw = fopen(TRACING "trace", "r");
	while (fgets(line, sizeof(line), text)) {
		const char *event = strstr(line, "gpio_value: ");

		if (!event)
			continue;
		require(sscanf(event, "gpio_value: %d set %d", &number, &level) == 2);
		do
			require(fgets(stamp, sizeof(stamp), raw));
		while (sscanf(stamp, "%*d %*d %lld", &ns) != 1);
		note_edge(axes, ns, number % 8, level);
	}
	fclose(raw);
	fclose(text);
	write_file(TRACING "options/raw", "0");
}

static void trace_program(const struct machine *machine, const char *text, struct pin_times *axes)
{
	struct device device;

	device_open(&device, GPIO_DEVICE, machine);
	device_sleep(&device, 10);
	write_file(TRACING "buffer_size_kb", "16384");
	write_file(TRACING "trace", "");
	write_file(TRACING "events/gpio/gpio_value/filter", "get == 0");
	write_file(TRACING "events/gpio/gpio_value/enable", "1");
	device_run(&device, text);
	device_finish(&device);
	write_file(TRACING "events/gpio/gpio_value/enable", "0");
	require(!device_status(&device).alarms && !device_status(&device).late_ticks);
	require(!device_command(&device, SWARF_IOC_ABORT, 0, 0));
	device_close(&device);
	read_edges(axes);
}

static void expect_times(struct __test_metadata *_metadata, const struct pin_times *times,
			 const struct axis *axis)
{
	printf("# figure: %c: %ld pulses; least width %lld, idle %lld, setup %lld, hold %lld ns\n",
	       axis->name, times->pulses, times->width, times->idle, times->setup, times->hold);
	EXPECT_LE(axis->step_width_ns, times->width);
	EXPECT_LE(axis->step_idle_ns, times->idle);
	EXPECT_LE(axis->dir_setup_ns, times->setup);
	EXPECT_LE(axis->dir_hold_ns, times->hold);
}

TEST(three_axes_step_at_20_khz)
{
	struct machine machine = machine_named(BOARD_MACHINE);
	struct pin_times axes[AXES];

	trace_program(&machine, "G01 X100. Y-100. Z100. F20000\nX90. Y-90. Z90.\nM30\n", axes);
	for (int j = 0; j < AXES; j++) {
		long long span = axes[j].last_rise - axes[j].first_rise;

		expect_times(_metadata, &axes[j], &machine.axis[j]);
		printf("# figure: %c: %.1f steps/s, at most %lld ns apart\n", machine.axis[j].name,
		       16000e9 / span, axes[j].longest_gap);
		/* The turn is rounded by up to 0.01 mm, which is two steps each way. */
		EXPECT_GE(4, 22000 - axes[j].pulses);
		EXPECT_GE(25000, llabs(span - 16000 * 50000LL));
		EXPECT_GE(65000, axes[j].longest_gap);
	}
}

TEST(times_longer_than_the_grid_hold_through_quick_reversals)
{
	struct machine machine = machine_named(BOARD_MACHINE);
	struct pin_times axes[AXES];

	for (int j = 0; j < AXES; j++) {
		struct axis *axis = &machine.axis[j];

		axis->max_velocity = 30;
		axis->max_acceleration = 15000;
		axis->max_jerk = 7e6;
		axis->step_width_ns = 70000;
		axis->step_idle_ns = 45000;
		axis->dir_setup_ns = 900000;
		axis->dir_hold_ns = 800000;
	}
	trace_program(&machine, "G61 G01 X1. Y1. Z1. F9000\nX0 Y0 Z0\nX1. Y1. Z1.\nX0 Y0 Z0\nM30\n",
		      axes);
	for (int j = 0; j < AXES; j++)
		expect_times(_metadata, &axes[j], &machine.axis[j]);
}

TEST(the_step_timer_runs_only_during_motion)
{
	struct machine machine = machine_named(BOARD_MACHINE);
	struct device device;

	device_open(&device, GPIO_DEVICE, &machine);
	write_file(TRACING "events/timer/hrtimer_expire_entry/enable", "1");
	device_run(&device, "G01 X1. F600\nX0\nM30\n");
	device_finish(&device);
	EXPECT_LT(780, count_lines_with(TRACING "trace", "function=step_tick"));
	write_file(TRACING "trace", "");
	device_sleep(&device, 500);
	write_file(TRACING "events/timer/hrtimer_expire_entry/enable", "0");
	EXPECT_EQ(0, count_lines_with(TRACING "trace", "function=step_tick"));
	EXPECT_LT(900, count_lines_with(TRACING "trace", "function=servo_timer_tick"));
	device_close(&device);
}

TEST_HARNESS_MAIN
