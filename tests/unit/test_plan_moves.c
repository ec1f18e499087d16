// SPDX-License-Identifier: GPL-2.0-only
/* Times, speeds and corners that can be worked out by hand. */
#include "support/random_path.h"

static void finish(struct rig *rig)
{
	rig_assert_within(rig, 1.002, 1.01);
	assert_int_equal(rig->status.underruns, 0);
	rig_free(rig);
}

/* covers: accel-decel g94-per-minute */
static void a_line_takes_the_least_time_that_the_limits_allow(void **state)
{
	/* L/v + v/a + a/j */
	struct rig *rig = rig_running("G01 X100. F6000\nM30\n");

	assert_close(rig_run_to_end(rig), 1000 + 50 + 20, 1);
	finish(rig);
	/* Only the jerk binds: 4 * cbrt(L / 2j) */
	rig = rig_running("G01 X0.2 F6000\nM30\n");
	assert_close(rig_run_to_end(rig), 40, 1);
	finish(rig);
}

/* covers: g00-rapid */
static void a_dogleg_runs_each_axis_at_its_own_speed(void **state)
{
	struct rig *rig = rig_running("G00 X300. Y-100.\nM30\n");

	rig_run(rig, 300);
	assert_close(rig_at(rig, 0), 200 * (0.3 - 0.06), 1e-6);
	assert_close(rig_at(rig, 1), -rig_at(rig, 0), 1e-6);
	rig_run(rig, 321);
	assert_int_equal(rig->status.joint[1].command_pm, -100 * MM);
	assert_close(rig_run_to_end(rig), 1620 - 621, 1);
	finish(rig);
}

/* covers: g02-helix */
static void the_feed_of_a_helix_is_that_of_its_circle(void **state)
{
	struct rig *rig = rig_running("G02 I10. Z-62.832 F1200\nM30\n");

	rig_run(rig, 1000);
	assert_close(rig->speed, 20 * sqrt(2), 0.001);
	finish(rig);
}

static double nearest_to_corner(struct rig *rig, double *slowest)
{
	double nearest = INFINITY;

	rig_run(rig, 200);
	for (*slowest = INFINITY; rig_at(rig, 1) < 1; rig_run(rig, 1)) {
		nearest = fmin(nearest, hypot(rig_at(rig, 0) - 10, rig_at(rig, 1)));
		*slowest = fmin(*slowest, rig->speed);
	}
	finish(rig);
	return nearest;
}

/* covers: g09-g61-g64 */
static void a_corner_is_rounded_within_the_tolerance_unless_it_is_exact(void **state)
{
	double slowest;

	assert_between(nearest_to_corner(rig_running("G01 X10. F600\nY10.\nM30\n"), &slowest),
		       0.005, 0.0102);
	assert_between(slowest, 1, 10);
	assert_close(nearest_to_corner(rig_running("G09 G01 X10. F600\nY10.\nM30\n"), &slowest), 0,
		     0);
	assert_close(nearest_to_corner(rig_running("G61 G01 X10. F600\nY10.\nM30\n"), &slowest), 0,
		     0);
}

static void short_blocks_in_a_row_run_as_one_line_through_a_full_buffer(void **state)
{
	struct machine machine = rig_mill();
	struct rig *rig = rig_new(&machine, QUEUE_DEFAULT_SEGMENTS);
	struct action action = { .kind = ACTION_LINE, .move.feed = 9000 };

	for (int n = 1; n <= 30000; n++) {
		action.move.to.at[0] = 0.03 * n;
		rig_plan_action(rig, &action);
	}
	rig_plan_stop(rig);
	rig_push(rig, SIZE_MAX);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	assert_between(rig_run_to_end(rig), 6000 + 75 + 20, 6110);
	assert_int_equal(rig->status.joint[0].command_pm, 900 * MM);
	finish(rig);
}

static void a_long_rough_path_keeps_the_limits_where_the_buffer_wraps(void **state)
{
	struct machine machine = rig_mill();
	struct rig *rig = rig_new(&machine, QUEUE_DEFAULT_SEGMENTS);
	struct action action = { .kind = ACTION_LINE, .move.feed = 9000 };
	double heading = 0;
	uint64_t seed = 1;

	for (int n = 0; n < 15000; n++) {
		double length = seeded_scale(&seed, 1e-6, 1);

		heading += seeded_real(&seed, -1, 1) * seeded_scale(&seed, 1e-6, 3);
		action.move.to.at[0] += length * cos(heading);
		action.move.to.at[1] += length * sin(heading);
		rig_plan_action(rig, &action);
	}
	rig_plan_stop(rig);
	rig_push(rig, SIZE_MAX);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	rig_run_to_end(rig);
	assert_close(rig_at(rig, 1), action.move.to.at[1], 1e-9);
	finish(rig);
}

static void a_path_may_touch_the_end_of_travel(void **state)
{
	struct rig *rig = rig_running("G00 X1000. Y990.\nG03 X990. Y1000. R10. F9000\n"
				      "G01 X980.\nG03 J-3.\nG01 X1000.\nY999.\nM30\n");

	rig_run_to_end(rig);
	assert_int_equal(rig->status.joint[0].command_pm, 1000 * MM);
	finish(rig);
}

static void the_slowest_feed_creeps_at_its_speed(void **state)
{
	struct rig *rig = rig_running("G01 X0.001 F0.01\nM30\n");

	assert_close(rig_run_to_end(rig), 6000, 2);
	finish(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_line_takes_the_least_time_that_the_limits_allow),
		cmocka_unit_test(a_dogleg_runs_each_axis_at_its_own_speed),
		cmocka_unit_test(the_feed_of_a_helix_is_that_of_its_circle),
		cmocka_unit_test(a_corner_is_rounded_within_the_tolerance_unless_it_is_exact),
		cmocka_unit_test(short_blocks_in_a_row_run_as_one_line_through_a_full_buffer),
		cmocka_unit_test(a_long_rough_path_keeps_the_limits_where_the_buffer_wraps),
		cmocka_unit_test(a_path_may_touch_the_end_of_travel),
		cmocka_unit_test(the_slowest_feed_creeps_at_its_speed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
