// SPDX-License-Identifier: GPL-2.0-only
/* The worst servo tick. Under instruction-counted time, a nanosecond is one instruction. */
#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

#define WORST_TICK "/sys/kernel/debug/swarf/swarf1/worst_tick_ns"
#define BUDGET 10000

/* Tiny blocks on six axes, for the longest searches that a full ring allows. */
static char *dense_program(void)
{
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	fputs("G91 G01 F24000\n", out);
	for (int n = 0; n < 40000; n++)
		fputs("X.01 Y-.01 Z.01 A.01 B-.01 C.01\n", out);
	fputs("M30\n", out);
	fclose(out);
	return text;
}

static long long worst_tick(const char *text, bool disturbed)
{
	static const struct {
		unsigned int request, index;
		int value;
	} buttons[] = {
		{ SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, 3000 },
		{ SWARF_IOC_HOLD },
		{ SWARF_IOC_START },
		{ SWARF_IOC_REVERSE, 0, 1 },
		{ SWARF_IOC_REVERSE },
		{ SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, 9000 },
	};
	struct machine machine = machine_named("mill");
	struct device device;
	long long worst;

	device_open(&device, PINLESS_DEVICE, &machine);
	device_plan(&device, text);
	/* Changes of class in motion, so that every way of looking ahead is in use at once. */
	for (size_t i = 0; disturbed && i < device.count; i++)
		if (i / 700 % 2)
			device.segments[i].rate_class = SWARF_CLASS_RAPID;
	device_push(&device);
	write_file(WORST_TICK, "0");
	require(!device_command(&device, SWARF_IOC_START, 0, 0));
	for (int step = 0; step < 600; step++) {
		const typeof(buttons[0]) *button = &buttons[step / 25 % ARRAY_SIZE(buttons)];

		if (disturbed)
			require(!device_command(&device, button->request, button->index,
						button->value));
		if (!disturbed || step % 60 < 30)
			device_push(&device);
		device_sleep(&device, 10);
	}
	require(!device_command(&device, SWARF_IOC_ABORT, 0, 0));
	device_sleep(&device, 500);
	worst = read_number(WORST_TICK);
	require(!device_status(&device).alarms && device_status(&device).joint[5].command_pm > MM);
	device_close(&device);
	return worst;
}

TEST(six_axes_stay_within_the_budget)
{
	long long steady =
		worst_tick("G01 X900. Y-900. Z900. A900. B-900. C900. F6000\nM30\n", false);
	long long worst = worst_tick(dense_program(), true);

	printf("# figure: worst tick: %lld instructions on a long move, %lld with everything at once\n",
	       steady, worst);
	EXPECT_LT(500, steady);
	EXPECT_GE(BUDGET, steady);
	EXPECT_GE(BUDGET, worst);
}

TEST_HARNESS_MAIN
