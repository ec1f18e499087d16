// SPDX-License-Identifier: GPL-2.0-only
/* Random paths on random machines, through the planner and the servo core. */
#include "support/random_path.h"

static struct rig *planned(struct random_path *path, uint64_t *seed)
{
	struct machine machine = random_machine(seed);
	struct rig *rig = rig_new(&machine, QUEUE_DEFAULT_SEGMENTS);

	random_path(path, &machine, seed);
	for (int n = 0; n < PATH_MOVES; n++)
		rig_plan_action(rig, &path->action[n]);
	rig_plan_stop(rig);
	return rig;
}

static void tick_on_path(struct rig *rig, const struct random_path *path)
{
	rig_run(rig, 1);
	assert_int_equal(rig->status.alarms, 0);
	if (rig->status.tick % 53 == 0)
		assert_between(random_path_distance(path, rig), 0, rig->machine.path_tolerance);
}

static void assert_at_end(const struct rig *rig, const struct random_path *path)
{
	for (int i = 0; i < rig->machine.axis_count; i++)
		assert_int_equal(rig->status.joint[i].command_pm,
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
		struct rig *rig = planned(&path, &seed);

		report(number);
		rig_push(rig, SIZE_MAX);
		rig_do(rig, SWARF_IOC_START, 0, 0);
		while (rig->status.queued_ns)
			tick_on_path(rig, &path);
		rig_run_to_end(rig);
		rig_assert_within(rig, 1.002, 1.01);
		assert_at_end(rig, &path);
		rig_free(rig);
	}
}

static void press_any_button(struct rig *rig, uint64_t *seed)
{
	int64_t override = seeded_between(seed, 0, 2) ? seeded_between(seed, 0, 12000) : 10000;

	switch (seeded_between(seed, 0, 9)) {
	case 0:
	case 1:
		rig_do(rig, SWARF_IOC_HOLD, 0, 0);
		break;
	case 2:
		rig_do(rig, SWARF_IOC_REVERSE, 0, 1);
		break;
	case 3:
	case 4:
		rig_do(rig, SWARF_IOC_OVERRIDE, seeded_between(seed, 0, 1), override);
		break;
	case 5:
		rig_do(rig, SWARF_IOC_START, 0, 0);
		break;
	default:
		rig_do(rig, SWARF_IOC_START, 0, 0);
		rig_do(rig, SWARF_IOC_REVERSE, 0, 0);
		break;
	}
}

static void carry_on(struct rig *rig)
{
	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, SWARF_OVERRIDE_ONE);
	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, SWARF_OVERRIDE_ONE);
	rig_do(rig, SWARF_IOC_REVERSE, 0, 0);
	rig_do(rig, SWARF_IOC_START, 0, 0);
}

/* Holds, overrides, reversals, barred blocks and a queue that is fed in fits and starts. */
static void changes_of_rate_stay_on_the_path_within_their_margin(void **state)
{
	for (int number = 1; number <= seed_count(60); number++) {
		uint64_t seed = 1000000 + number;
		struct random_path path;
		struct rig *rig = planned(&path, &seed);

		report(number);
		for (size_t i = 0; i < rig->count; i++)
			if (rig->segments[i].block % 13 == 5)
				rig->segments[i].flags |= SWARF_SEGMENT_NO_REVERSE;
		carry_on(rig);
		for (int presses = 0; presses < 100; presses++) {
			int ticks = seeded_scale(&seed, 500, 400000) / rig->machine.servo_period_us;

			rig_push(rig, number % 2 ? SIZE_MAX : (size_t)seeded_between(&seed, 0, 10));
			press_any_button(rig, &seed);
			while (ticks--)
				tick_on_path(rig, &path);
		}
		carry_on(rig);
		rig_run_to_end(rig);
		rig_assert_within(rig, 1.1, 2);
		assert_at_end(rig, &path);
		rig_free(rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(plans_keep_limits_and_tolerance),
		cmocka_unit_test(changes_of_rate_stay_on_the_path_within_their_margin),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
