// SPDX-License-Identifier: GPL-2.0-only
/* What the core takes and what it refuses. */
#include "support/random_path.h"

#include "link/settings.h"

static int setup(void **state)
{
	struct machine machine = rig_mill();

	*state = rig_new(&machine, QUEUE_MIN_SEGMENTS);
	return 0;
}

static int teardown(void **state)
{
	rig_free(*state);
	return 0;
}

/* From rest to rest along 10u^3 - 15u^4 + 6u^5: peaks of 1.875 D/T and 5.7735 D/T^2. */
static struct swarf_segment glide(const struct rig *rig, double mm, double seconds)
{
	s64 d = llround(mm * 1e9);

	return (struct swarf_segment){
		.sequence = rig->status.tail,
		.generation = rig->status.generation,
		.duration_ns = llround(seconds * 1e9),
		.coefficient_pm[1] = { rig->status.joint[1].command_pm, 0, 0, 10 * d, -15 * d,
				       6 * d },
	};
}

static void assert_refused(struct rig *rig, struct swarf_segment segment, int error, int joint)
{
	u64 tail = rig->status.tail;

	assert_int_equal(rig_send(rig, &segment, 1, false), -error);
	assert_int_equal(rig->status.refused_joint, joint);
	assert_int_equal(rig->status.tail, tail);
}

#define assert_malformed(rig, change, joint)                     \
	do {                                                     \
		struct swarf_segment segment = glide(rig, 1, 1); \
                                                                 \
		segment.change;                                  \
		assert_refused(rig, segment, EINVAL, joint);     \
	} while (0)

static void malformed_segments_are_refused(void **state)
{
	struct rig *rig = *state;

	assert_malformed(rig, duration_ns = 0, -1);
	assert_malformed(rig, duration_ns = SWARF_MIN_DURATION_NS - 1, -1);
	assert_malformed(rig, duration_ns = SWARF_MAX_DURATION_NS + 1, -1);
	assert_malformed(rig, flags = 1U << 31, -1);
	assert_malformed(rig, rate_class = 4, -1);
	assert_malformed(rig, reserved0 = 1, -1);
	assert_malformed(rig, reserved[8] = 1, -1);
	assert_malformed(rig, planned_override = SWARF_OVERRIDE_MAX + 1, -1);
	assert_malformed(rig, spindle_mrpm = 1, -1);
	assert_malformed(rig, outputs_on = segment.outputs_off = 2, -1);
	assert_malformed(rig, rate_class = SWARF_CLASS_TIMED, 1);
	assert_malformed(rig, coefficient_pm[3][0] = 1, 3);
	assert_malformed(rig, coefficient_pm[0][5] = INT64_MIN, 0);
}

static void a_step_in_position_speed_or_acceleration_is_refused(void **state)
{
	struct rig *rig = *state;

	for (int k = 0; k < 3; k++) {
		struct swarf_segment segment = glide(rig, 1, 1);

		segment.coefficient_pm[2][k] = k ? 1000 : 1;
		assert_refused(rig, segment, EILSEQ, 2);
	}
}

static void peaks_inside_a_segment_are_held_to_the_limits(void **state)
{
	struct rig *rig = *state;
	struct swarf_segment segment;

	assert_refused(rig, glide(rig, 1.01 * 200 / 1.875, 1), ERANGE, 1);
	assert_refused(rig, glide(rig, -1.01 * 200 / 1.875, 1), ERANGE, 1);
	assert_refused(rig, glide(rig, 1.01 * 2000 * 0.01 / 5.7735, 0.1), ERANGE, 1);
	segment = glide(rig, 200 / 1.875, 1);
	assert_int_equal(rig_send(rig, &segment, 1, false), 0);
	rig_do(rig, SWARF_IOC_ABORT, 0, 0);
	segment = glide(rig, 2000 * 0.01 / 5.7735, 0.1);
	assert_int_equal(rig_send(rig, &segment, 1, false), 0);
}

static void travel_is_checked_between_the_ends_too(void **state)
{
	struct rig *rig = *state;
	struct swarf_segment segment;

	rig_do(rig, SWARF_IOC_SET_POSITION, 1, 999 * MM);
	assert_refused(rig, glide(rig, 1.002, 1), EDOM, 1);
	/* k u^3 (1 - u) is back at its start by the end, after a peak of 27 k / 256. */
	segment = glide(rig, 0, 1);
	segment.coefficient_pm[1][3] = 10 * MM;
	segment.coefficient_pm[1][4] = -10 * MM;
	assert_refused(rig, segment, EDOM, 1);
	segment = glide(rig, 1, 1);
	assert_int_equal(rig_send(rig, &segment, 1, false), 0);
}

static void one_bad_segment_refuses_its_whole_batch(void **state)
{
	struct rig *rig = *state;
	struct swarf_segment batch[2] = { glide(rig, 1, 1), glide(rig, 1, 1) };

	rig_do(rig, SWARF_IOC_START, 0, 0);
	assert_int_equal(rig_send(rig, batch, 2, false), -ESTALE);
	batch[1].sequence++;
	assert_int_equal(rig_send(rig, batch, 2, false), -EILSEQ);
	assert_int_equal(rig->status.refused_sequence, batch[1].sequence);
	rig_run(rig, 100);
	assert_int_equal(rig->status.joint[1].command_pm, 0);
}

static void a_batch_planned_before_an_abort_is_stale(void **state)
{
	struct rig *rig = *state;
	struct swarf_segment segment = glide(rig, 1, 1);
	struct intake intake;

	*servo_intake_slot(&rig->servo, 0) = segment;
	assert_int_equal(servo_intake_begin(&rig->servo, &intake, 1, false), 0);
	assert_int_equal(servo_intake_check(&rig->servo, &intake), 0);
	rig_do(rig, SWARF_IOC_ABORT, 0, 0);
	assert_int_equal(servo_intake_commit(&rig->servo, &intake, 0), -ESTALE);
	assert_refused(rig, segment, ESTALE, -1);
}

static void the_ring_keeps_a_quarter_as_history(void **state)
{
	struct rig *rig = *state;
	int taken = 0;

	rig_do(rig, SWARF_IOC_START, 0, 0);
	for (int round = 0; round < 2; round++) {
		rig_run_to_rest(rig);
		for (taken = 0; rig->status.room; taken++) {
			struct swarf_segment segment = glide(rig, 0, 0.001);

			assert_int_equal(rig_send(rig, &segment, 1, false), 0);
		}
		assert_refused(rig, glide(rig, 0, 0.001), ENOSPC, -1);
	}
	assert_int_equal(taken, QUEUE_MIN_SEGMENTS * 3 / 4 - 1);
}

/* Whatever gets past the checks runs without overflow, and within the limits. */
static void random_coefficients_are_refused_or_safe(void **state)
{
	struct rig *rig = *state;
	uint64_t seed = 5;
	int taken = 0;

	for (int i = 0; i < 20000; i++) {
		struct swarf_segment segment = glide(rig, 0, seeded_scale(&seed, 5e-5, 0.3));
		s64 size = seeded_scale(&seed, 1, i % 2 ? 1e15 : 4e18);

		for (int k = 3; k < SWARF_COEFFICIENTS; k++)
			segment.coefficient_pm[1][k] = seeded_between(&seed, -size, size);
		if (rig_send(rig, &segment, 1, false))
			continue;
		taken++;
		rig_do(rig, SWARF_IOC_START, 0, 0);
		rig_run(rig, 30);
		rig_do(rig, SWARF_IOC_ABORT, 0, 0);
		rig_run_to_rest(rig);
		assert_int_equal(rig->status.alarms, 0);
	}
	assert_between(taken, 1000, 19000);
	rig_assert_within(rig, 1.1, INFINITY);
}

static void commands_check_their_arguments(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_command(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_LOCKED, 0), -EINVAL);
	assert_int_equal(rig_command(rig, SWARF_IOC_OVERRIDE, 0, SWARF_OVERRIDE_MAX + 1), -EINVAL);
	assert_int_equal(rig_command(rig, SWARF_IOC_OVERRIDE, 0, -1), -EINVAL);
	assert_int_equal(rig_command(rig, SWARF_IOC_START, 0, 1), -EINVAL);
	assert_int_equal(rig_command(rig, SWARF_IOC_SET_POSITION, 3, 0), -EINVAL);
	assert_int_equal(rig_command(rig, SWARF_IOC_SET_POSITION, 0, 1001 * MM), -EDOM);
	assert_int_equal(rig_command(rig, _IOW(SWARF_IOC_TYPE, 0x7f, int), 0, 0), -ENOTTY);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	assert_int_equal(rig_command(rig, SWARF_IOC_SET_POSITION, 0, 0), -EBUSY);
	assert_int_equal(rig_command(rig, SWARF_IOC_ENABLE, 0, 0), -EBUSY);
}

static void only_a_new_step_size_makes_a_configuration_lose_the_position(void **state)
{
	struct rig *rig = *state;
	struct servo_config config = rig->servo.config;
	struct config_fault fault;

	config.period_ns = 99999;
	assert_int_equal(servo_configure(&rig->servo, &config, &fault), -EINVAL);
	config.period_ns = 500000;
	assert_int_equal(servo_configure(&rig->servo, &config, &fault), 0);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	assert_int_equal(servo_configure(&rig->servo, &config, &fault), -EBUSY);
	rig_do(rig, SWARF_IOC_ABORT, 0, 0);
	config.joint[2].step_fm = 1000000000;
	assert_int_equal(servo_configure(&rig->servo, &config, &fault), 0);
	assert_int_equal(rig_command(rig, SWARF_IOC_START, 0, 0), -EPERM);
}

#define on_rig(test) cmocka_unit_test_setup_teardown(test, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		on_rig(malformed_segments_are_refused),
		on_rig(a_step_in_position_speed_or_acceleration_is_refused),
		on_rig(peaks_inside_a_segment_are_held_to_the_limits),
		on_rig(travel_is_checked_between_the_ends_too),
		on_rig(one_bad_segment_refuses_its_whole_batch),
		on_rig(a_batch_planned_before_an_abort_is_stale),
		on_rig(the_ring_keeps_a_quarter_as_history),
		on_rig(random_coefficients_are_refused_or_safe),
		on_rig(commands_check_their_arguments),
		on_rig(only_a_new_step_size_makes_a_configuration_lose_the_position),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
