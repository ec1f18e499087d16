// SPDX-License-Identifier: GPL-2.0-only
/* What the core takes and what it refuses. */
#include "support/random_path.h"

#include "link/settings.h"

static int setup(void **state)
{
	struct machine machine = stand_mill();

	*state = stand_new(&machine, QUEUE_MIN_SEGMENTS);
	return 0;
}

static int teardown(void **state)
{
	stand_free(*state);
	return 0;
}

/* From rest to rest along 10u^3 - 15u^4 + 6u^5: peaks of 1.875 D/T and 5.7735 D/T^2. */
static struct swarf_segment glide(const struct stand *stand, double mm, double seconds)
{
	s64 d = llround(mm * 1e9);

	return (struct swarf_segment){
		.sequence = stand->status.tail,
		.generation = stand->status.generation,
		.duration_ns = llround(seconds * 1e9),
		.coefficient_pm[1] = { stand->status.joint[1].command_pm, 0, 0, 10 * d, -15 * d,
				       6 * d },
	};
}

static void assert_refused(struct stand *stand, struct swarf_segment segment, int error, int joint)
{
	u64 tail = stand->status.tail;

	assert_int_equal(stand_send(stand, &segment, 1, false), -error);
	assert_int_equal(stand->status.refused_joint, joint);
	assert_int_equal(stand->status.tail, tail);
}

#define assert_malformed(stand, change, joint)                     \
	do {                                                       \
		struct swarf_segment segment = glide(stand, 1, 1); \
                                                                   \
		segment.change;                                    \
		assert_refused(stand, segment, EINVAL, joint);     \
	} while (0)

static void malformed_segments_are_refused(void **state)
{
	struct stand *stand = *state;

	assert_malformed(stand, duration_ns = 0, -1);
	assert_malformed(stand, duration_ns = SWARF_MIN_DURATION_NS - 1, -1);
	assert_malformed(stand, duration_ns = SWARF_MAX_DURATION_NS + 1, -1);
	assert_malformed(stand, flags = 1U << 31, -1);
	assert_malformed(stand, rate_class = 4, -1);
	assert_malformed(stand, reserved0 = 1, -1);
	assert_malformed(stand, reserved[8] = 1, -1);
	assert_malformed(stand, planned_override = SWARF_OVERRIDE_MAX + 1, -1);
	assert_malformed(stand, spindle_mrpm = 1, -1);
	assert_malformed(stand, outputs_on = segment.outputs_off = 2, -1);
	assert_malformed(stand, rate_class = SWARF_CLASS_TIMED, 1);
	assert_malformed(stand, coefficient_pm[3][0] = 1, 3);
	assert_malformed(stand, coefficient_pm[0][5] = INT64_MIN, 0);
}

static void a_step_in_position_speed_or_acceleration_is_refused(void **state)
{
	struct stand *stand = *state;

	for (int k = 0; k < 3; k++) {
		struct swarf_segment segment = glide(stand, 1, 1);

		segment.coefficient_pm[2][k] = k ? 1000 : 1;
		assert_refused(stand, segment, EILSEQ, 2);
	}
}

static void peaks_inside_a_segment_are_held_to_the_limits(void **state)
{
	struct stand *stand = *state;
	struct swarf_segment segment;

	assert_refused(stand, glide(stand, 1.01 * 200 / 1.875, 1), ERANGE, 1);
	assert_refused(stand, glide(stand, -1.01 * 200 / 1.875, 1), ERANGE, 1);
	assert_refused(stand, glide(stand, 1.01 * 2000 * 0.01 / 5.7735, 0.1), ERANGE, 1);
	segment = glide(stand, 200 / 1.875, 1);
	assert_int_equal(stand_send(stand, &segment, 1, false), 0);
	stand_do(stand, SWARF_IOC_ABORT, 0, 0);
	segment = glide(stand, 2000 * 0.01 / 5.7735, 0.1);
	assert_int_equal(stand_send(stand, &segment, 1, false), 0);
}

static void travel_is_checked_between_the_ends_too(void **state)
{
	struct stand *stand = *state;
	struct swarf_segment segment;

	stand_do(stand, SWARF_IOC_SET_POSITION, 1, 999 * MM);
	assert_refused(stand, glide(stand, 1.002, 1), EDOM, 1);
	/* k u^3 (1 - u) is back at its start by the end, after a peak of 27 k / 256. */
	segment = glide(stand, 0, 1);
	segment.coefficient_pm[1][3] = 10 * MM;
	segment.coefficient_pm[1][4] = -10 * MM;
	assert_refused(stand, segment, EDOM, 1);
	segment = glide(stand, 1, 1);
	assert_int_equal(stand_send(stand, &segment, 1, false), 0);
}

static void one_bad_segment_refuses_its_whole_batch(void **state)
{
	struct stand *stand = *state;
	struct swarf_segment batch[2] = { glide(stand, 1, 1), glide(stand, 1, 1) };

	stand_do(stand, SWARF_IOC_START, 0, 0);
	assert_int_equal(stand_send(stand, batch, 2, false), -ESTALE);
	batch[1].sequence++;
	assert_int_equal(stand_send(stand, batch, 2, false), -EILSEQ);
	assert_int_equal(stand->status.refused_sequence, batch[1].sequence);
	stand_run(stand, 100);
	assert_int_equal(stand->status.joint[1].command_pm, 0);
}

static void a_batch_planned_before_an_abort_is_stale(void **state)
{
	struct stand *stand = *state;
	struct swarf_segment segment = glide(stand, 1, 1);
	struct intake intake;

	*servo_intake_slot(&stand->servo, 0) = segment;
	assert_int_equal(servo_intake_begin(&stand->servo, &intake, 1, false), 0);
	assert_int_equal(servo_intake_check(&stand->servo, &intake), 0);
	stand_do(stand, SWARF_IOC_ABORT, 0, 0);
	assert_int_equal(servo_intake_commit(&stand->servo, &intake, 0), -ESTALE);
	assert_refused(stand, segment, ESTALE, -1);
}

static void the_ring_keeps_a_quarter_as_history(void **state)
{
	struct stand *stand = *state;
	int taken = 0;

	stand_do(stand, SWARF_IOC_START, 0, 0);
	for (int round = 0; round < 2; round++) {
		stand_run_to_rest(stand);
		for (taken = 0; stand->status.room; taken++) {
			struct swarf_segment segment = glide(stand, 0, 0.001);

			assert_int_equal(stand_send(stand, &segment, 1, false), 0);
		}
		assert_refused(stand, glide(stand, 0, 0.001), ENOSPC, -1);
	}
	assert_int_equal(taken, QUEUE_MIN_SEGMENTS * 3 / 4 - 1);
}

/* Whatever gets past the checks runs without overflow, and within the limits. */
static void random_coefficients_are_refused_or_safe(void **state)
{
	struct stand *stand = *state;
	uint64_t seed = 5;
	int taken = 0;

	for (int i = 0; i < 20000; i++) {
		struct swarf_segment segment = glide(stand, 0, seeded_scale(&seed, 5e-5, 0.3));
		s64 size = seeded_scale(&seed, 1, i % 2 ? 1e15 : 4e18);

		for (int k = 3; k < SWARF_COEFFICIENTS; k++)
			segment.coefficient_pm[1][k] = seeded_between(&seed, -size, size);
		if (stand_send(stand, &segment, 1, false))
			continue;
		taken++;
		stand_do(stand, SWARF_IOC_START, 0, 0);
		stand_run(stand, 30);
		stand_do(stand, SWARF_IOC_ABORT, 0, 0);
		stand_run_to_rest(stand);
		assert_int_equal(stand->status.alarms, 0);
	}
	assert_between(taken, 1000, 19000);
	stand_assert_within(stand, 1.1, INFINITY);
}

static void commands_check_their_arguments(void **state)
{
	struct stand *stand = *state;

	assert_int_equal(stand_command(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_LOCKED, 0), -EINVAL);
	assert_int_equal(stand_command(stand, SWARF_IOC_OVERRIDE, 0, SWARF_OVERRIDE_MAX + 1),
			 -EINVAL);
	assert_int_equal(stand_command(stand, SWARF_IOC_OVERRIDE, 0, -1), -EINVAL);
	assert_int_equal(stand_command(stand, SWARF_IOC_START, 0, 1), -EINVAL);
	assert_int_equal(stand_command(stand, SWARF_IOC_SET_POSITION, 3, 0), -EINVAL);
	assert_int_equal(stand_command(stand, SWARF_IOC_SET_POSITION, 0, 1001 * MM), -EDOM);
	assert_int_equal(stand_command(stand, _IOW(SWARF_IOC_TYPE, 0x7f, int), 0, 0), -ENOTTY);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	assert_int_equal(stand_command(stand, SWARF_IOC_SET_POSITION, 0, 0), -EBUSY);
	assert_int_equal(stand_command(stand, SWARF_IOC_ENABLE, 0, 0), -EBUSY);
}

static void only_a_new_step_size_makes_a_configuration_lose_the_position(void **state)
{
	struct stand *stand = *state;
	struct servo_config config = stand->servo.config;
	struct config_fault fault;

	config.period_ns = 99999;
	assert_int_equal(servo_configure(&stand->servo, &config, &fault), -EINVAL);
	config.period_ns = 500000;
	assert_int_equal(servo_configure(&stand->servo, &config, &fault), 0);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	assert_int_equal(servo_configure(&stand->servo, &config, &fault), -EBUSY);
	stand_do(stand, SWARF_IOC_ABORT, 0, 0);
	config.joint[2].step_fm = 1000000000;
	assert_int_equal(servo_configure(&stand->servo, &config, &fault), 0);
	assert_int_equal(stand_command(stand, SWARF_IOC_START, 0, 0), -EPERM);
}

#define on_stand(test) cmocka_unit_test_setup_teardown(test, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		on_stand(malformed_segments_are_refused),
		on_stand(a_step_in_position_speed_or_acceleration_is_refused),
		on_stand(peaks_inside_a_segment_are_held_to_the_limits),
		on_stand(travel_is_checked_between_the_ends_too),
		on_stand(one_bad_segment_refuses_its_whole_batch),
		on_stand(a_batch_planned_before_an_abort_is_stale),
		on_stand(the_ring_keeps_a_quarter_as_history),
		on_stand(random_coefficients_are_refused_or_safe),
		on_stand(commands_check_their_arguments),
		on_stand(only_a_new_step_size_makes_a_configuration_lose_the_position),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
