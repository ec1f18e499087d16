// SPDX-License-Identifier: GPL-2.0-only
/* Times, speeds and corners that can be worked out by hand. */
#include "support/random_path.h"

static void finish(struct stand *stand)
{
	stand_assert_within(stand, 1.002, 1.01);
	assert_int_equal(stand->status.underruns, 0);
	stand_free(stand);
}

/* covers: accel-decel g94-per-minute */
static void a_line_takes_the_least_time_that_the_limits_allow(void **state)
{
	/* L/v + v/a + a/j */
	struct stand *stand = stand_running("G01 X100. F6000\nM30\n");

	assert_close(stand_run_to_end(stand), 1000 + 50 + 20, 1);
	finish(stand);
	/* Only the jerk binds: 4 * cbrt(L / 2j) */
	stand = stand_running("G01 X0.2 F6000\nM30\n");
	assert_close(stand_run_to_end(stand), 40, 1);
	finish(stand);
}

/* covers: g00-rapid */
static void a_dogleg_runs_each_axis_at_its_own_speed(void **state)
{
	struct stand *stand = stand_running("G00 X300. Y-100.\nM30\n");

	stand_run(stand, 300);
	assert_close(stand_at(stand, 0), 200 * (0.3 - 0.06), 1e-6);
	assert_close(stand_at(stand, 1), -stand_at(stand, 0), 1e-6);
	stand_run(stand, 321);
	assert_int_equal(stand->status.joint[1].command_pm, -100 * MM);
	assert_close(stand_run_to_end(stand), 1620 - 621, 1);
	finish(stand);
}

/* covers: g02-helix */
static void the_feed_of_a_helix_is_that_of_its_circle(void **state)
{
	struct stand *stand = stand_running("G02 I10. Z-62.832 F1200\nM30\n");

	stand_run(stand, 1000);
	assert_close(stand->speed, 20 * sqrt(2), 0.001);
	finish(stand);
}

static double nearest_to_corner(struct stand *stand, double *slowest)
{
	double nearest = INFINITY;

	stand_run(stand, 200);
	for (*slowest = INFINITY; stand_at(stand, 1) < 1; stand_run(stand, 1)) {
		nearest = fmin(nearest, hypot(stand_at(stand, 0) - 10, stand_at(stand, 1)));
		*slowest = fmin(*slowest, stand->speed);
	}
	finish(stand);
	return nearest;
}

/* covers: g09-g61-g64 */
static void a_corner_is_rounded_within_the_tolerance_unless_it_is_exact(void **state)
{
	double slowest;

	assert_between(nearest_to_corner(stand_running("G01 X10. F600\nY10.\nM30\n"), &slowest),
		       0.005, 0.0102);
	assert_between(slowest, 1, 10);
	assert_close(nearest_to_corner(stand_running("G09 G01 X10. F600\nY10.\nM30\n"), &slowest),
		     0, 0);
	assert_close(nearest_to_corner(stand_running("G61 G01 X10. F600\nY10.\nM30\n"), &slowest),
		     0, 0);
}

/* covers: corner-decel-angle corner-decel-step */
static void a_move_ends_no_faster_than_its_exit_feed(void **state)
{
	for (int bent = 0; bent < 2; bent++) {
		struct machine machine = stand_mill();
		struct stand *stand = stand_new(&machine, QUEUE_MIN_SEGMENTS);
		struct action action = {
			.kind = ACTION_LINE,
			.move = { .to.at = { 20 }, .feed = 6000, .exit_feed = 300 }
		};

		stand_plan_action(stand, &action);
		action.move = (struct move){ .to.at = { 40, bent * 0.2 }, .feed = 6000 };
		stand_plan_action(stand, &action);
		stand_plan_stop(stand);
		stand_push(stand, SIZE_MAX);
		stand_do(stand, SWARF_IOC_START, 0, 0);
		while (stand_at(stand, 0) < 20)
			stand_run(stand, 1);
		assert_close(stand->speed, 5, 0.05);
		stand_run(stand, 100);
		assert_close(stand->speed, 100, 1e-4);
		finish(stand);
	}
}

static void short_blocks_in_a_row_run_as_one_line_through_a_full_buffer(void **state)
{
	struct machine machine = stand_mill();
	struct stand *stand = stand_new(&machine, QUEUE_DEFAULT_SEGMENTS);
	struct action action = { .kind = ACTION_LINE, .move.feed = 9000 };

	for (int n = 1; n <= 30000; n++) {
		action.move.to.at[0] = 0.03 * n;
		stand_plan_action(stand, &action);
	}
	stand_plan_stop(stand);
	stand_push(stand, SIZE_MAX);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	assert_between(stand_run_to_end(stand), 6000 + 75 + 20, 6110);
	assert_int_equal(stand->status.joint[0].command_pm, 900 * MM);
	finish(stand);
}

static void a_long_rough_path_keeps_the_limits_where_the_buffer_wraps(void **state)
{
	struct machine machine = stand_mill();
	struct stand *stand = stand_new(&machine, QUEUE_DEFAULT_SEGMENTS);
	struct action action = { .kind = ACTION_LINE, .move.feed = 9000 };
	double heading = 0;
	uint64_t seed = 1;

	for (int n = 0; n < 15000; n++) {
		double length = seeded_scale(&seed, 1e-6, 1);

		heading += seeded_real(&seed, -1, 1) * seeded_scale(&seed, 1e-6, 3);
		action.move.to.at[0] += length * cos(heading);
		action.move.to.at[1] += length * sin(heading);
		stand_plan_action(stand, &action);
	}
	stand_plan_stop(stand);
	stand_push(stand, SIZE_MAX);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	stand_run_to_end(stand);
	assert_close(stand_at(stand, 1), action.move.to.at[1], 1e-9);
	finish(stand);
}

static void a_path_may_touch_the_end_of_travel(void **state)
{
	struct stand *stand = stand_running("G00 X1000. Y990.\nG03 X990. Y1000. R10. F9000\n"
					    "G01 X980.\nG03 J-3.\nG01 X1000.\nY999.\nM30\n");

	stand_run_to_end(stand);
	assert_int_equal(stand->status.joint[0].command_pm, 1000 * MM);
	finish(stand);
}

static void the_slowest_feed_creeps_at_its_speed(void **state)
{
	struct stand *stand = stand_running("G01 X0.001 F0.01\nM30\n");

	assert_close(stand_run_to_end(stand), 6000, 2);
	finish(stand);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_line_takes_the_least_time_that_the_limits_allow),
		cmocka_unit_test(a_dogleg_runs_each_axis_at_its_own_speed),
		cmocka_unit_test(the_feed_of_a_helix_is_that_of_its_circle),
		cmocka_unit_test(a_corner_is_rounded_within_the_tolerance_unless_it_is_exact),
		cmocka_unit_test(a_move_ends_no_faster_than_its_exit_feed),
		cmocka_unit_test(short_blocks_in_a_row_run_as_one_line_through_a_full_buffer),
		cmocka_unit_test(a_long_rough_path_keeps_the_limits_where_the_buffer_wraps),
		cmocka_unit_test(a_path_may_touch_the_end_of_travel),
		cmocka_unit_test(the_slowest_feed_creeps_at_its_speed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
