// SPDX-License-Identifier: GPL-2.0-only
/* Batches: refusal, completion, splice and cancellation. */
#include "support/fixture.h"

/* From rest to rest along 10u^3 - 15u^4 + 6u^5, whose peak speed is 1.875 times its mean. */
static struct swarf_segment glide(const struct device *device, int64_t pm, uint32_t ms)
{
	struct swarf_status status = device_status(device);

	return (struct swarf_segment){
		.sequence = status.tail,
		.generation = status.generation,
		.duration_ns = ms * 1000000,
		.coefficient_pm[0] = { status.joint[0].command_pm, 0, 0, 10 * pm, -15 * pm,
				       6 * pm },
	};
}

static int push(struct device *device, struct swarf_batch batch)
{
	device_submit(device, SWARF_URING_PUSH, batch, 0);
	return device_result(device, NULL);
}

TEST_F(owner, bad_segments_are_refused_with_an_errno_and_nothing_moves)
{
	struct device *device = &self->device;
	struct swarf_segment good, bad[2];

	ASSERT_EQ(0, device_command(device, SWARF_IOC_SET_POSITION, 0, 1990 * MM));
	ASSERT_EQ(0, device_command(device, SWARF_IOC_START, 0, 0));
	good = glide(device, MM, 500);
	bad[0] = good;
	bad[0].reserved[0] = 1;
	EXPECT_EQ(-EINVAL, push(device, batch_of(bad, 1)));
	bad[0] = glide(device, MM, 0);
	EXPECT_EQ(-EINVAL, push(device, batch_of(bad, 1)));
	bad[0] = good;
	bad[1] = good;
	bad[1].sequence++;
	EXPECT_EQ(-EILSEQ, push(device, batch_of(bad, 2)));
	EXPECT_EQ(bad[1].sequence, device_status(device).refused_sequence);
	bad[0].coefficient_pm[1][1] = MM;
	EXPECT_EQ(-EILSEQ, push(device, batch_of(bad, 1)));
	EXPECT_EQ(1, device_status(device).refused_joint);
	bad[0] = glide(device, -55 * MM, 1000);
	EXPECT_EQ(-ERANGE, push(device, batch_of(bad, 1)));
	bad[0] = glide(device, MM, 50);
	EXPECT_EQ(-ERANGE, push(device, batch_of(bad, 1)));
	bad[0] = glide(device, 11 * MM, 1000);
	EXPECT_EQ(-EDOM, push(device, batch_of(bad, 1)));
	bad[0] = good;
	bad[0].generation--;
	EXPECT_EQ(-ESTALE, push(device, batch_of(bad, 1)));

	device_sleep(device, 200);
	EXPECT_EQ(1990 * MM, device_status(device).joint[0].command_pm);
	EXPECT_EQ(1, push(device, batch_of(&good, 1)));
	EXPECT_EQ(1991 * MM, device_status(device).joint[0].command_pm);
}

TEST_F(owner, bad_batches_are_refused)
{
	struct device *device = &self->device;
	struct {
		struct swarf_segment segment;
		__u64 newer;
	} grown = { glide(device, 0, 1), 1 };
	struct swarf_batch batch = batch_of(&grown.segment, 1);

	ASSERT_EQ(0, device_command(device, SWARF_IOC_START, 0, 0));
	EXPECT_EQ(-EINVAL, push(device, batch_of(&grown.segment, 0)));
	EXPECT_EQ(-EINVAL, push(device, batch_of(&grown.segment, SWARF_MAX_BATCH + 1)));
	EXPECT_EQ(-EFAULT, push(device, batch_of(NULL, 1)));
	device_submit(device, SWARF_IOC_START, batch, 0);
	EXPECT_EQ(-ENOTTY, device_result(device, NULL));
	batch.segment_size -= 8;
	EXPECT_EQ(-EINVAL, push(device, batch));
	batch.segment_size = sizeof(grown);
	EXPECT_EQ(-E2BIG, push(device, batch));
	grown.newer = 0;
	EXPECT_EQ(1, push(device, batch));
}

TEST_F(owner, batches_complete_as_they_retire_and_an_abort_cancels_the_rest)
{
	struct device *device = &self->device;
	struct swarf_status status;
	uint64_t tag;

	device_plan(device, LONG_MOVE);
	device_submit(device, SWARF_URING_PUSH, batch_of(device->segments, 10), 1);
	device_submit(device, SWARF_URING_PUSH, batch_of(device->segments + 10, 20), 2);
	ASSERT_EQ(0, device_command(device, SWARF_IOC_START, 0, 0));
	EXPECT_EQ(10, device_result(device, &tag));
	EXPECT_EQ(1, tag);
	EXPECT_EQ(device->segments[10].sequence, device_status(device).retired);
	ASSERT_EQ(0, device_command(device, SWARF_IOC_ABORT, 0, 0));
	EXPECT_EQ(-ECANCELED, device_result(device, &tag));
	EXPECT_EQ(2, tag);
	status = device_status(device);
	EXPECT_EQ(SWARF_STATE_IDLE, status.state);
	/* 100 mm/s needs 4.5 mm at 1100 mm/s2. */
	EXPECT_LT(9 * MM / 2, status.joint[0].command_pm - status.joint[0].latch_pm);
	EXPECT_GT(7 * MM, status.joint[0].command_pm - status.joint[0].latch_pm);
}

TEST_F(owner, a_splice_cancels_only_what_it_replaces)
{
	struct device *device = &self->device;
	struct swarf_segment plan[3] = { glide(device, MM, 300), glide(device, MM, 300) };
	uint64_t tag;

	plan[1].sequence++;
	plan[1].coefficient_pm[0][0] = MM;
	plan[2] = plan[1];
	plan[2].generation++;
	for (int k = 3; k < SWARF_COEFFICIENTS; k++)
		plan[2].coefficient_pm[0][k] *= -3;
	device_submit(device, SWARF_URING_PUSH, batch_of(plan, 1), 0);
	device_submit(device, SWARF_URING_PUSH, batch_of(plan + 1, 1), 1);
	ASSERT_EQ(0, device_command(device, SWARF_IOC_START, 0, 0));
	device_sleep(device, 100);
	plan[0].generation++;
	device_submit(device, SWARF_URING_SPLICE, batch_of(plan, 1), 9);
	EXPECT_EQ(-ETIME, device_result(device, NULL));
	device_submit(device, SWARF_URING_SPLICE, batch_of(plan + 2, 1), 2);
	EXPECT_EQ(-ECANCELED, device_result(device, &tag));
	EXPECT_EQ(1, tag);
	EXPECT_EQ(1, device_result(device, &tag));
	EXPECT_EQ(0, tag);
	EXPECT_EQ(1, device_result(device, &tag));
	EXPECT_EQ(2, tag);
	EXPECT_EQ(-2 * MM, device_status(device).joint[0].command_pm);
}

TEST_F(owner, closing_the_ring_cancels_its_batches_and_stops_the_axes)
{
	struct device *device = &self->device;

	device_run(device, LONG_MOVE);
	device_sleep(device, 300);
	io_uring_queue_exit(&device->ring);
	device->ring.ring_fd = -1;
	device_sleep(device, 300);
	EXPECT_EQ(SWARF_ALARM_OWNER_GONE, device_status(device).alarms);
	EXPECT_EQ(SWARF_STATE_IDLE, device_status(device).state);
	EXPECT_GT(50 * MM, device_status(device).joint[0].command_pm);
}

TEST_F(owner, a_batch_from_a_worker_thread_of_the_ring_runs_too)
{
	struct device *device = &self->device;
	struct swarf_segment segment = glide(device, MM, 200);
	struct swarf_batch batch = batch_of(&segment, 1);

	ASSERT_EQ(0, device_command(device, SWARF_IOC_START, 0, 0));
	for (int round = 0; round < 2; round++) {
		io_uring_sqe_set_flags(device_prepare(device, SWARF_URING_PUSH, batch, 0),
				       IOSQE_ASYNC);
		ASSERT_EQ(1, io_uring_submit(&device->ring));
		EXPECT_EQ(round ? -ESTALE : 1, device_result(device, NULL));
	}
	EXPECT_EQ(MM, device_status(device).joint[0].command_pm);
}

TEST_HARNESS_MAIN
