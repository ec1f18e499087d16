// SPDX-License-Identifier: GPL-2.0-only
/* Hold, override, reverse, a low queue and splice. */
#include "support/stand.h"

#define LONG_LINE "G01 X900. F12000\nM30\n"
#define CIRCLE "G03 I20. F9000\nM30\n"

static void finish(struct stand *stand)
{
	assert_int_equal(stand->status.alarms, 0);
	stand_assert_within(stand, 1.1, 2);
	stand_free(stand);
}

static void a_hold_brakes_from_the_next_tick_and_a_start_goes_on(void **state)
{
	struct stand *stand = stand_running(LONG_LINE);

	stand_run(stand, 1000);
	assert_close(stand->speed, 200, 1e-5);
	stand_do(stand, SWARF_IOC_HOLD, 0, 0);
	stand_run(stand, 1);
	assert_between(stand->speed, 199, 199.99);
	/* 200 mm/s at 2000 mm/s2, and 20 ms for the jerk */
	assert_between(stand_run_to_rest(stand), 90, 130);
	assert_int_equal(stand->status.state, SWARF_STATE_HOLD);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	stand_run_to_end(stand);
	assert_int_equal(stand->status.joint[0].command_pm, 900 * MM);
	finish(stand);
}

static void a_hold_at_any_moment_of_a_rapid_takes_at_most_a_fifth_of_a_second(void **state)
{
	for (int moment = 1; moment < 420; moment += 3) {
		struct stand *stand = stand_running("G00 X60. Y-20.\nM30\n");

		stand_run(stand, moment);
		stand_do(stand, SWARF_IOC_HOLD, 0, 0);
		assert_between(stand_run_to_rest(stand), 0, 200);
		finish(stand);
	}
}

static void an_override_scales_its_own_class_only(void **state)
{
	struct stand *stand = stand_running("G01 X50. F6000\nG00 X900.\nM30\n");

	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 3700);
	stand_run(stand, 700);
	assert_close(stand->speed, 37, 1e-5);
	stand_run(stand, 1500);
	assert_close(stand->speed, 200, 1e-5);
	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, 2500);
	stand_run(stand, 300);
	assert_close(stand->speed, 50, 1e-5);
	finish(stand);
}

/* Three blocks of 100 mm at 100 mm/s, with no stop between them. */
static struct stand *three_blocks(void (*change)(struct swarf_segment *middle))
{
	struct machine machine = stand_mill();
	struct stand *stand = stand_new(&machine, QUEUE_MIN_SEGMENTS);

	stand_plan(stand, "G01 X100. F6000\nX200.\nX300.\nM30\n");
	for (size_t i = 0; i < stand->count; i++)
		if (stand->segments[i].line == 2)
			change(&stand->segments[i]);
	stand_push(stand, SIZE_MAX);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	return stand;
}

static void make_rapid(struct swarf_segment *segment)
{
	segment->rate_class = SWARF_CLASS_RAPID;
}

static void make_locked(struct swarf_segment *segment)
{
	segment->rate_class = SWARF_CLASS_LOCKED;
}

static void make_replanned(struct swarf_segment *segment)
{
	segment->planned_override = 2 * SWARF_OVERRIDE_ONE;
}

static void make_barred(struct swarf_segment *segment)
{
	segment->flags |= SWARF_SEGMENT_NO_REVERSE;
}

static void run_to_line(struct stand *stand, unsigned int line)
{
	while (stand->status.line != line) {
		assert_true(stand->status.tick < 100000);
		stand_run(stand, 1);
	}
}

static void a_slower_class_is_met_at_its_boundary_in_both_directions(void **state)
{
	struct stand *stand = three_blocks(make_rapid);

	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, 2000);
	stand_run(stand, 700);
	assert_close(stand->speed, 100, 1e-5);
	run_to_line(stand, 2);
	assert_close(stand->speed, 20, 1e-5);
	run_to_line(stand, 3);
	stand_run(stand, 700);
	stand_do(stand, SWARF_IOC_REVERSE, 0, 1);
	run_to_line(stand, 2);
	assert_close(stand->speed, 20, 1e-5);
	finish(stand);
}

static void a_locked_segment_ignores_the_override(void **state)
{
	struct stand *stand = three_blocks(make_locked);

	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 5000);
	run_to_line(stand, 2);
	stand_run(stand, 300);
	assert_close(stand->speed, 100, 1e-5);
	run_to_line(stand, 3);
	assert_close(stand->speed, 50, 1e-5);
	finish(stand);
}

static void the_rate_is_the_override_over_the_planned_override(void **state)
{
	struct stand *stand = three_blocks(make_replanned);

	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 15000);
	stand_run(stand, 500);
	assert_close(stand->speed, 100, 1e-5);
	run_to_line(stand, 2);
	assert_close(stand->speed, 75, 1e-5);
	finish(stand);
}

/* covers: g04-dwell */
static void a_dwell_takes_real_time_and_pauses_in_a_hold(void **state)
{
	struct stand *stand = stand_running("G04 X2.5\nG01 X1. F600\nM30\n");

	stand_do(stand, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 1000);
	stand_run(stand, 1000);
	stand_do(stand, SWARF_IOC_HOLD, 0, 0);
	stand_run(stand, 5000);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	stand_run(stand, 1499);
	assert_int_equal(stand->status.joint[0].command_pm, 0);
	stand_run(stand, 4);
	assert_true(stand->status.joint[0].command_pm > 0);
	finish(stand);
}

static void reverse_retraces_a_circle_to_its_start_and_leaves_no_drift(void **state)
{
	struct stand *stand = stand_running(CIRCLE);

	for (int turn = 0; turn < 200; turn++) {
		stand_do(stand, SWARF_IOC_REVERSE, 0, turn > 3 && turn % 2);
		for (int tick = 0; tick < 120; tick++) {
			stand_run(stand, 1);
			assert_close(hypot(stand_at(stand, 0) - 20, stand_at(stand, 1)), 20, 2e-6);
		}
	}
	stand_run_to_rest(stand);
	assert_int_equal(stand->status.joint[0].command_pm, 0);
	assert_int_equal(stand->status.joint[1].command_pm, 0);
	assert_true(stand->status.flags & SWARF_STATUS_STARVED);
	finish(stand);
}

static void reverse_stops_short_of_a_barred_segment(void **state)
{
	struct stand *stand = three_blocks(make_barred);

	stand_run(stand, 2800);
	stand_do(stand, SWARF_IOC_REVERSE, 0, 1);
	stand_run(stand, 3000);
	assert_between(stand_at(stand, 0), 200, 202);
	assert_false(stand->status.flags & SWARF_STATUS_MOVING);
	finish(stand);
}

static void a_low_queue_stops_the_axes_and_they_go_on_when_it_fills(void **state)
{
	struct machine machine = stand_mill();
	struct stand *stand = stand_new(&machine, QUEUE_MIN_SEGMENTS);

	stand_plan(stand, LONG_LINE);
	stand_push(stand, 12);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	stand_run_to_rest(stand);
	assert_between(stand_at(stand, 0), 100, pm_to_mm(stand->segments[12].coefficient_pm[0][0]));
	assert_true(stand->status.flags & SWARF_STATUS_STARVED);
	assert_int_equal(stand->status.underruns, 1);
	stand_run_to_end(stand);
	assert_int_equal(stand->status.joint[0].command_pm, 900 * MM);
	finish(stand);
}

/* Plans the same line to end at X500, and offers the part of it from segment @first. */
static int splice_shorter(struct stand *stand, size_t first)
{
	struct stand *other = stand_running("G01 X300. F12000\nX500.\nM30\n");
	int error;

	for (size_t i = first; i < other->count; i++)
		other->segments[i].generation = stand->status.generation + 1;
	error = stand_send(stand, other->segments + first, other->count - first, true);
	stand_free(other);
	return error;
}

static void a_splice_replaces_the_rest_unless_it_is_within_braking_distance(void **state)
{
	for (int late = 0; late < 2; late++) {
		struct stand *stand = stand_running("G01 X300. F12000\nX900.\nM30\n");
		size_t first = 0;

		while (stand->segments[first].line < 2)
			first++;
		while (stand_at(stand, 0) < (late ? 290 : 230))
			stand_run(stand, 1);
		assert_int_equal(splice_shorter(stand, 1), -ETIME);
		assert_int_equal(splice_shorter(stand, first), late ? -ETIME : 0);
		stand_run_to_rest(stand);
		assert_int_equal(stand->status.joint[0].command_pm, (late ? 900 : 500) * MM);
		assert_int_equal(stand->status.underruns, 0);
		finish(stand);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_hold_brakes_from_the_next_tick_and_a_start_goes_on),
		cmocka_unit_test(a_hold_at_any_moment_of_a_rapid_takes_at_most_a_fifth_of_a_second),
		cmocka_unit_test(an_override_scales_its_own_class_only),
		cmocka_unit_test(a_slower_class_is_met_at_its_boundary_in_both_directions),
		cmocka_unit_test(a_locked_segment_ignores_the_override),
		cmocka_unit_test(the_rate_is_the_override_over_the_planned_override),
		cmocka_unit_test(a_dwell_takes_real_time_and_pauses_in_a_hold),
		cmocka_unit_test(reverse_retraces_a_circle_to_its_start_and_leaves_no_drift),
		cmocka_unit_test(reverse_stops_short_of_a_barred_segment),
		cmocka_unit_test(a_low_queue_stops_the_axes_and_they_go_on_when_it_fills),
		cmocka_unit_test(a_splice_replaces_the_rest_unless_it_is_within_braking_distance),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
