// SPDX-License-Identifier: GPL-2.0-only
/* Random paths on random machines, through the planner and the servo core. */
#include "support/random_path.h"

static struct stand *planned(struct random_path *path, uint64_t *seed)
{
	struct machine machine = random_machine(seed);
	struct stand *stand = stand_new(&machine, QUEUE_DEFAULT_SEGMENTS);
	double size = seeded_scale(seed, 0.1, 30);

	random_path(path, size, seeded_scale(seed, 1000, 60000), seed);
	for (int n = 0; n < PATH_MOVES; n++)
		stand_plan_action(stand, &path->action[n]);
	stand_plan_stop(stand);
	return stand;
}

static void tick_on_path(struct stand *stand, const struct random_path *path)
{
	stand_run(stand, 1);
	assert_int_equal(stand->status.alarms, 0);
	if (stand->status.tick % 53 == 0)
		assert_between(random_path_distance(path, stand), 0, stand->machine.path_tolerance);
}

static void assert_at_end(const struct stand *stand, const struct random_path *path)
{
	for (int i = 0; i < stand->machine.axis_count; i++)
		assert_int_equal(stand->status.joint[i].command_pm,
				 llround(path->action[PATH_MOVES - 1].move.to.at[i] * 1e9));
}

static void report(int number)
{
	if (seed_count(0))
		print_message("seed %d\n", number);
}

/* covers: accel-decel */
static void plans_keep_limits_and_tolerance(void **state)
{
	for (int number = 1; number <= seed_count(60); number++) {
		uint64_t seed = number;
		struct random_path path;
		struct stand *stand = planned(&path, &seed);

		report(number);
		stand_push(stand, SIZE_MAX);
		stand_do(stand, SWARF_IOC_START, 0, 0);
		while (stand->status.queued_ns)
			tick_on_path(stand, &path);
		stand_run_to_end(stand);
		stand_assert_within(stand, 1.002, 1.01);
		assert_at_end(stand, &path);
		stand_free(stand);
	}
}

static void press_any_button(struct stand *stand, uint64_t *seed)
{
	int64_t override = seeded_between(seed, 0, 2) ? seeded_between(seed, 0, 12000) : 10000;

	switch (seeded_between(seed, 0, 9)) {
	case 0:
	case 1:
		stand_do(stand, SWARF_IOC_HOLD, 0, 0);
		break;
	case 2:
		stand_do(stand, SWARF_IOC_REVERSE, 0, 1);
		break;
	case 3:
	case 4:
		stand_do(stand, SWARF_IOC_OVERRIDE, seeded_between(seed, 0, 1), override);
		break;
	case 5:
		stand_do(stand, SWARF_IOC_START, 0, 0);
		break;
	default:
		stand_do(stand, SWARF_IOC_START, 0, 0);
		stand_do(stand, SWARF_IOC_REVERSE, 0, 0);
		break;
	}
}

static void carry_on(struct stand *stand)
{
	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, SWARF_OVERRIDE_ONE);
	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, SWARF_OVERRIDE_ONE);
	stand_do(stand, SWARF_IOC_REVERSE, 0, 0);
	stand_do(stand, SWARF_IOC_START, 0, 0);
}

/* Holds, overrides, reversals, barred blocks and a queue that is fed in fits and starts. */
static void changes_of_rate_stay_on_the_path_within_their_margin(void **state)
{
	for (int number = 1; number <= seed_count(60); number++) {
		uint64_t seed = 1000000 + number;
		struct random_path path;
		struct stand *stand = planned(&path, &seed);

		report(number);
		for (size_t i = 0; i < stand->count; i++)
			if (stand->segments[i].block % 13 == 5)
				stand->segments[i].flags |= SWARF_SEGMENT_NO_REVERSE;
		carry_on(stand);
		for (int presses = 0; presses < 100; presses++) {
			int ticks =
				seeded_scale(&seed, 500, 400000) / stand->machine.servo_period_us;

			stand_push(stand,
				   number % 2 ? SIZE_MAX : (size_t)seeded_between(&seed, 0, 10));
			press_any_button(stand, &seed);
			while (ticks--)
				tick_on_path(stand, &path);
		}
		carry_on(stand);
		stand_run_to_end(stand);
		stand_assert_within(stand, 1.1, 2);
		assert_at_end(stand, &path);
		stand_free(stand);
	}
}

/* Any machine that a file may describe, with moves of a size that it makes in a few seconds. */
static struct machine extreme_machine(uint64_t *seed, double *size)
{
	struct machine machine = random_machine(seed);
	double speed = seeded_scale(seed, 0.001, 1e5);

	machine.path_tolerance = seeded_scale(seed, 0.0001, 10);
	for (int i = 0; i < machine.axis_count; i++) {
		struct axis *axis = &machine.axis[i];

		axis->min = -1e6;
		axis->max = 1e6;
		axis->max_velocity = fmin(1e5, speed * seeded_scale(seed, 1, 100));
		axis->max_acceleration =
			seeded_scale(seed, fmax(0.1, axis->max_velocity / 10), 1e6);
		axis->max_jerk = seeded_scale(seed, fmax(1, axis->max_acceleration), 1e9);
	}
	*size = speed * seeded_scale(seed, 0.001, 0.3);
	return machine;
}

static void the_core_takes_every_plan_over_the_whole_range_of_limits(void **state)
{
	for (int number = 1; number <= seed_count(60); number++) {
		uint64_t seed = 2000000 + number;
		struct random_path path;
		double size;
		struct machine machine = extreme_machine(&seed, &size);
		struct stand *stand = stand_new(&machine, QUEUE_MAX_SEGMENTS);

		report(number);
		random_path(&path, size, fmin(240000, size * seeded_scale(&seed, 60, 1e6)), &seed);
		for (int n = 0; n < PATH_MOVES; n++)
			stand_plan_action(stand, &path.action[n]);
		stand_plan_stop(stand);
		stand_push(stand, SIZE_MAX);
		carry_on(stand);
		for (int presses = 0; presses < 20; presses++) {
			stand_run(stand, (int)seeded_scale(&seed, 1, 2000));
			press_any_button(stand, &seed);
		}
		assert_int_equal(stand->status.alarms, 0);
		stand_assert_within(stand, 1.1, 2);
		stand_free(stand);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plans_keep_limits_and_tolerance),
		cmocka_unit_test(changes_of_rate_stay_on_the_path_within_their_margin),
		cmocka_unit_test(the_core_takes_every_plan_over_the_whole_range_of_limits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
