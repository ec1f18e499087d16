// SPDX-License-Identifier: GPL-2.0-only
/* Pushes and splices against the tick and against aborts from another CPU. */
#include <pthread.h>
#include <stdatomic.h>

#include "support/device.h"
#include "support/system.h"

#include <kselftest_harness.h>

#define BATCHES 400
#define BATCH 8

struct race {
	struct device device;
	atomic_bool over;
	unsigned char completions[BATCHES];
	int done, ran, cancelled;
};

static void *abort_and_start(void *argument)
{
	struct race *race = argument;
	unsigned int seed = 1;

	while (!race->over) {
		device_command(&race->device, SWARF_IOC_START, 0, 0);
		usleep(rand_r(&seed) % 20000);
		device_command(&race->device, SWARF_IOC_ABORT, 0, 0);
	}
	return NULL;
}

static void send_pauses(struct race *race, int number)
{
	struct swarf_status status = device_status(&race->device);
	struct swarf_segment segments[BATCH];
	bool splice = number % 5 == 4;

	for (int i = 0; i < BATCH; i++)
		segments[i] = (struct swarf_segment){
			.sequence = status.tail - 3 * splice + i,
			.generation = status.generation + splice,
			.duration_ns = SWARF_MIN_DURATION_NS,
		};
	device_submit(&race->device, splice ? SWARF_URING_SPLICE : SWARF_URING_PUSH,
		      batch_of(segments, BATCH), number);
}

static void take_completion(struct race *race)
{
	uint64_t tag;
	int result = device_result(&race->device, &tag);

	require(result == BATCH || result == -ECANCELED || result == -ESTALE || result == -ETIME ||
		result == -EBUSY);
	race->completions[tag]++;
	race->done++;
	race->ran += result == BATCH;
	race->cancelled += result == -ECANCELED;
}

TEST(every_batch_completes_exactly_once)
{
	struct machine machine = machine_named(BOARD_MACHINE);
	struct race race = { 0 };
	pthread_t thread;

	machine.heartbeat_ms = 10000;
	machine.late_limit_us = 1000000;
	device_open(&race.device, PINLESS_DEVICE, &machine);
	ASSERT_EQ(0, pthread_create(&thread, NULL, abort_and_start, &race));
	for (int number = 0; number < BATCHES; number++) {
		send_pauses(&race, number);
		while (number - race.done > 3)
			take_completion(&race);
	}
	while (race.done < BATCHES)
		take_completion(&race);
	race.over = true;
	pthread_join(thread, NULL);
	for (int number = 0; number < BATCHES; number++)
		ASSERT_EQ(1, race.completions[number]);
	EXPECT_LT(0, race.ran);
	EXPECT_LT(0, race.cancelled);
	EXPECT_EQ(0, device_status(&race.device).alarms);
	device_close(&race.device);
}

TEST_HARNESS_MAIN
