// SPDX-License-Identifier: GPL-2.0-only
/* Hold, override, reverse, a low queue and splice. */
#include "support/rig.h"

#define LONG_LINE "G01 X900. F12000\nM30\n"
#define CIRCLE "G03 I20. F9000\nM30\n"

static void finish(struct rig *rig)
{
	assert_int_equal(rig->status.alarms, 0);
	rig_assert_within(rig, 1.1, 2);
	rig_free(rig);
}

static void a_hold_brakes_from_the_next_tick_and_a_start_goes_on(void **state)
{
	struct rig *rig = rig_running(LONG_LINE);

	rig_run(rig, 1000);
	assert_close(rig->speed, 200, 1e-5);
	rig_do(rig, SWARF_IOC_HOLD, 0, 0);
	rig_run(rig, 1);
	assert_between(rig->speed, 199, 199.99);
	/* 200 mm/s at 2000 mm/s2, and 20 ms for the jerk */
	assert_between(rig_run_to_rest(rig), 90, 130);
	assert_int_equal(rig->status.state, SWARF_STATE_HOLD);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	rig_run_to_end(rig);
	assert_int_equal(rig->status.joint[0].command_pm, 900 * MM);
	finish(rig);
}

static void a_hold_at_any_moment_of_a_rapid_takes_at_most_a_fifth_of_a_second(void **state)
{
	for (int moment = 1; moment < 420; moment += 3) {
		struct rig *rig = rig_running("G00 X60. Y-20.\nM30\n");

		rig_run(rig, moment);
		rig_do(rig, SWARF_IOC_HOLD, 0, 0);
		assert_between(rig_run_to_rest(rig), 0, 200);
		finish(rig);
	}
}

static void an_override_scales_its_own_class_only(void **state)
{
	struct rig *rig = rig_running("G01 X50. F6000\nG00 X900.\nM30\n");

	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 3700);
	rig_run(rig, 700);
	assert_close(rig->speed, 37, 1e-5);
	rig_run(rig, 1500);
	assert_close(rig->speed, 200, 1e-5);
	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, 2500);
	rig_run(rig, 300);
	assert_close(rig->speed, 50, 1e-5);
	finish(rig);
}

/* Three blocks of 100 mm at 100 mm/s, with no stop between them. */
static struct rig *three_blocks(void (*change)(struct swarf_segment *middle))
{
	struct machine machine = rig_mill();
	struct rig *rig = rig_new(&machine, QUEUE_MIN_SEGMENTS);

	rig_plan(rig, "G01 X100. F6000\nX200.\nX300.\nM30\n");
	for (size_t i = 0; i < rig->count; i++)
		if (rig->segments[i].line == 2)
			change(&rig->segments[i]);
	rig_push(rig, SIZE_MAX);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	return rig;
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

static void run_to_line(struct rig *rig, unsigned int line)
{
	while (rig->status.line != line) {
		assert_true(rig->status.tick < 100000);
		rig_run(rig, 1);
	}
}

static void a_slower_class_is_met_at_its_boundary_in_both_directions(void **state)
{
	struct rig *rig = three_blocks(make_rapid);

	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, 2000);
	rig_run(rig, 700);
	assert_close(rig->speed, 100, 1e-5);
	run_to_line(rig, 2);
	assert_close(rig->speed, 20, 1e-5);
	run_to_line(rig, 3);
	rig_run(rig, 700);
	rig_do(rig, SWARF_IOC_REVERSE, 0, 1);
	run_to_line(rig, 2);
	assert_close(rig->speed, 20, 1e-5);
	finish(rig);
}

static void a_locked_segment_ignores_the_override(void **state)
{
	struct rig *rig = three_blocks(make_locked);

	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 5000);
	run_to_line(rig, 2);
	rig_run(rig, 300);
	assert_close(rig->speed, 100, 1e-5);
	run_to_line(rig, 3);
	assert_close(rig->speed, 50, 1e-5);
	finish(rig);
}

static void the_rate_is_the_override_over_the_planned_override(void **state)
{
	struct rig *rig = three_blocks(make_replanned);

	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 15000);
	rig_run(rig, 500);
	assert_close(rig->speed, 100, 1e-5);
	run_to_line(rig, 2);
	assert_close(rig->speed, 75, 1e-5);
	finish(rig);
}

/* covers: g04-dwell */
static void a_dwell_takes_real_time_and_pauses_in_a_hold(void **state)
{
	struct rig *rig = rig_running("G04 X2.5\nG01 X1. F600\nM30\n");

	rig_do(rig, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, 1000);
	rig_run(rig, 1000);
	rig_do(rig, SWARF_IOC_HOLD, 0, 0);
	rig_run(rig, 5000);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	rig_run(rig, 1499);
	assert_int_equal(rig->status.joint[0].command_pm, 0);
	rig_run(rig, 4);
	assert_true(rig->status.joint[0].command_pm > 0);
	finish(rig);
}

static void reverse_retraces_a_circle_to_its_start_and_leaves_no_drift(void **state)
{
	struct rig *rig = rig_running(CIRCLE);

	for (int turn = 0; turn < 200; turn++) {
		rig_do(rig, SWARF_IOC_REVERSE, 0, turn > 3 && turn % 2);
		for (int tick = 0; tick < 120; tick++) {
			rig_run(rig, 1);
			assert_close(hypot(rig_at(rig, 0) - 20, rig_at(rig, 1)), 20, 2e-6);
		}
	}
	rig_run_to_rest(rig);
	assert_int_equal(rig->status.joint[0].command_pm, 0);
	assert_int_equal(rig->status.joint[1].command_pm, 0);
	assert_true(rig->status.flags & SWARF_STATUS_STARVED);
	finish(rig);
}

static void reverse_stops_short_of_a_barred_segment(void **state)
{
	struct rig *rig = three_blocks(make_barred);

	rig_run(rig, 2800);
	rig_do(rig, SWARF_IOC_REVERSE, 0, 1);
	rig_run(rig, 3000);
	assert_between(rig_at(rig, 0), 200, 202);
	assert_false(rig->status.flags & SWARF_STATUS_MOVING);
	finish(rig);
}

static void a_low_queue_stops_the_axes_and_they_go_on_when_it_fills(void **state)
{
	struct machine machine = rig_mill();
	struct rig *rig = rig_new(&machine, QUEUE_MIN_SEGMENTS);

	rig_plan(rig, LONG_LINE);
	rig_push(rig, 12);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	rig_run_to_rest(rig);
	assert_between(rig_at(rig, 0), 100, pm_to_mm(rig->segments[12].coefficient_pm[0][0]));
	assert_true(rig->status.flags & SWARF_STATUS_STARVED);
	assert_int_equal(rig->status.underruns, 1);
	rig_run_to_end(rig);
	assert_int_equal(rig->status.joint[0].command_pm, 900 * MM);
	finish(rig);
}

/* Plans the same line to end at X500, and offers the part of it from segment @first. */
static int splice_shorter(struct rig *rig, size_t first)
{
	struct rig *other = rig_running("G01 X300. F12000\nX500.\nM30\n");
	int error;

	for (size_t i = first; i < other->count; i++)
		other->segments[i].generation = rig->status.generation + 1;
	error = rig_send(rig, other->segments + first, other->count - first, true);
	rig_free(other);
	return error;
}

static void a_splice_replaces_the_rest_unless_it_is_within_braking_distance(void **state)
{
	for (int late = 0; late < 2; late++) {
		struct rig *rig = rig_running("G01 X300. F12000\nX900.\nM30\n");
		size_t first = 0;

		while (rig->segments[first].line < 2)
			first++;
		while (rig_at(rig, 0) < (late ? 290 : 230))
			rig_run(rig, 1);
		assert_int_equal(splice_shorter(rig, 1), -ETIME);
		assert_int_equal(splice_shorter(rig, first), late ? -ETIME : 0);
		rig_run_to_rest(rig);
		assert_int_equal(rig->status.joint[0].command_pm, (late ? 900 : 500) * MM);
		assert_int_equal(rig->status.underruns, 0);
		finish(rig);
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
