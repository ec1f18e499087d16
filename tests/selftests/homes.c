// SPDX-License-Identifier: GPL-2.0-only
/* The servo core's two homes command the same positions. */
#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

#define PROGRAM "/examples/first-part.nc"

static bool read_sample(FILE *samples, long long *position_pm)
{
	double mm[3];
	char line[256];

	if (!fgets(line, sizeof(line), samples))
		return false;
	require(sscanf(line, "%*f,%lf,%lf,%lf", &mm[0], &mm[1], &mm[2]) == 3);
	for (int j = 0; j < 3; j++)
		position_pm[j] = mm_to_pm(mm[j]);
	return true;
}

static bool at_zero(const long long *position_pm)
{
	return !position_pm[0] && !position_pm[1] && !position_pm[2];
}

/* From the first tick that moves; how long each waits for its start is not compared. */
TEST(the_module_and_the_simulator_agree_tick_for_tick)
{
	pid_t service = service_start(PINLESS_DEVICE, BOARD_MACHINE);
	FILE *file = recorder_open(1);
	size_t count, next = 0, compared = 0;
	struct record *records;
	long long sample[3];
	char header[64];

	ASSERT_EQ(0, run_to_end(COMMAND("swarf", "run", PROGRAM)));
	records = recorder_take(file, &count);
	kill(service, SIGTERM);
	waitpid(service, NULL, 0);
	ASSERT_EQ(0, run_to_end(COMMAND("swarf", "sim", "--machine", BOARD_MACHINE, "--samples",
					"/tmp/sim.csv", PROGRAM)));
	file = fopen("/tmp/sim.csv", "r");
	ASSERT_NE(NULL, fgets(header, sizeof(header), file));
	while (next < count && at_zero(records[next].position_pm))
		next++;
	while (read_sample(file, sample)) {
		if (!compared && at_zero(sample))
			continue;
		ASSERT_LT(next + compared, count);
		ASSERT_EQ(0, memcmp(sample, records[next + compared].position_pm, sizeof(sample)))
		TH_LOG("they differ %zu ticks after the start", compared);
		compared++;
	}
	EXPECT_LT(20000, compared);
	printf("# figure: %zu ticks are identical in the module and the simulator\n", compared);
}

TEST_HARNESS_MAIN
