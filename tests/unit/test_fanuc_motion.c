// SPDX-License-Identifier: GPL-2.0-only
/* Lines, arcs and feeds. */
#include <stdlib.h>
#include <string.h>

#include "support/program.h"

/* covers: g90-g91 */
static void positions_are_absolute_or_incremental(void **state)
{
	assert_program("", "X8. Y3.\nG91 X-2.\nX-2. Y1.\nG90 Y0\nM30\n",
		       "rapid X8 Y3; rapid X6; rapid X4 Y4; rapid Y0; end");
	assert_program("3402#3=1 3402#0=1", "X2. F50.\nX2.\nM30\n",
		       "line X2 F50; line X4 F50; end");
}

/* covers: g00-rapid */
static void a_rapid_is_a_dogleg_unless_told(void **state)
{
	const char *text = "X4. Y9.\nG53 X1. Y1.\nG28 X2. Y3.\nM30\n";
	struct program *doglegs = program_new(""), *straight = program_new("1401#1=1");

	assert_runs(doglegs, text, "rapid X4 Y9; rapid X1 Y1; rapid X2 Y3; rapid X0 Y0; end");
	assert_true(program_run(straight, text));
	for (int i = 0; i < 4; i++) {
		assert_true(doglegs->actions[i].move.dogleg);
		assert_true(doglegs->actions[i].move.exact_stop);
		assert_int_equal(straight->actions[i].move.dogleg, i == 1 || i == 3);
	}
	program_free(doglegs);
	program_free(straight);
}

/* covers: g01-line */
static void a_cut_needs_a_feed(void **state)
{
	assert_program("", "G1 X1.\nM30\n", "PS0011");
	assert_program("", "G1 X1. F0\nM30\n", "PS0011");
	assert_program("", "F80\nX1.\nG1 X2.\nX3. C4. F12.5\nM30\n",
		       "rapid X1; line X2 F80; line X3 C4 F12.5; end");
	assert_program("", "G20 G1 A30. F10.\nM30\n", "line A30 F10; end");
	/* 3 inches and 4 degrees count as 5, so they take half a minute. */
	assert_program("", "G20 G1 X3. A4. F10.\nM30\n", "line X76.2 A4 F152.6098; end");
}

/* covers: g20-g21-units */
static void units_change_the_words_and_nothing_stored(void **state)
{
	assert_program("", "G10 L2 P1 X10.\nG1 F100.\nG20\nX2.\nG21\nX2.\nM30\n",
		       "line X60.8 F100; line X12 F100; end");
}

/* covers: g93-inverse-time */
static void inverse_time_holds_for_one_block(void **state)
{
	assert_program("", "G93 G1 X6. Y8. F3.\nX0 Y0 F500\nM30\n",
		       "line X6 Y8 F30; line X0 Y0 F5; end");
	assert_program("", "G93 G3 X8. I4. F5.\nM30\n", "ccw X8 F20 @4,0; end");
	assert_program("", "G93 G1 X1. F1.\nX2.\nM30\n", "line X1 F1; PS0011");
	assert_program("", "F90.\nG93 G1 X1. F1.\nG94 X2.\nM30\n", "line X1 F1; PS0011");
	assert_program("", "G93 G1 X.001 F.001\nM30\n", "PS0011");
}

/* covers: feed-clamp g94-per-minute */
static void feeds_are_clamped(void **state)
{
	assert_program("1422=900", "G1 X1. F1000.\nG93 X11. F100.\nM30\n",
		       "line X1 F900; line X11 F900; end");
	assert_program("1430:Z=80", "G1 X3. Z4. F500.\nX9.\nM30\n",
		       "line X3 Z4 F100; line X9 F500; end");
	assert_program("1430:Y=80", "G2 I5. F500.\nM30\n", "cw F80 @5,0; end");
	assert_program("1430:Z=100", "G2 I5. Z-10. F500.\nM30\n", "cw Z-10 F314.1593 @5,0; end");
}

static void exact_stop_is_for_a_block_or_a_mode(void **state)
{
	struct program *program = program_new("");
	static const bool stops[] = { false, true, false, true, true, false };

	assert_true(program_run(program, "G1 X1. F9.\nG9 X2.\nX3.\nG61 X4.\nX5.\nG64 X6.\nM30\n"));
	for (size_t i = 0; i < ARRAY_SIZE(stops); i++)
		assert_int_equal(program->actions[i].move.exact_stop, stops[i]);
	assert_runs(program, "G9\nM30\n", "dwell 0; end");
	program_free(program);
}

/* covers: g04-dwell */
static void a_dwell_moves_nothing(void **state)
{
	assert_program("", "G4 X.75\nG4 X40\nG4 P1200\nG4\nM30\n",
		       "dwell 0.75; dwell 0.04; dwell 1.2; dwell 0; end");
	assert_program("3401#0=1", "G4 X2\nG4 P2\nM30\n", "dwell 2; dwell 0.002; end");
	assert_program("", "G4 P2.\nM30\n", "PS0007");
	assert_program("", "G4 X-1.\nM30\n", "PS0006");
}

/* covers: g02-arc */
static void arcs_by_centre_and_by_radius(void **state)
{
	assert_program("", "G2 X8. I4. J3. F70.\nG3 X0 I-4. J3. K0\nM30\n",
		       "cw X8 F70 @4,3; ccw X0 F70 @4,3; end");
	assert_program("", "G2 X8. R5. F70.\nX0 R-5.\nM30\n",
		       "cw X8 F70 @4,-3; cw X0 F70 @4,-3; end");
	assert_program("", "G3 X8. R5. I1. F70.\nX0 R-5.\nM30\n",
		       "ccw X8 F70 @4,3; ccw X0 F70 @4,3; end");
	assert_program("", "G3 J2. F70.\nR2.\nG3\nM30\n", "ccw F70 @0,2; end");
	assert_program("3410=100", "G2 X8. R3.95 F70.\nM30\n", "cw X8 F70 @4,0; end");
	assert_program("3410=100", "G2 X8. R3.8 F70.\nM30\n", "PS0020");
	assert_program("3410=100", "G2 X8.1 I4. F70.\nM30\n", "cw X8.1 F70 @4,0; end");
	assert_program("3410=100", "G2 X8.101 I4. F70.\nM30\n", "PS0020");
	assert_program("", "G2 X8. Z-1. R1.5 F70.\nM30\n",
		       "cw X3 F70 @1.5,0; line X8 Z-1 F70; end");
	assert_program("", "G2 X8. R3.99 F70.\nM30\n", "cw X8 F70 @4,0; end");
	assert_program("3410=5", "G2 X8.006 I4. F70.\nM30\n", "PS0020");
	assert_program("3410=0", "G2 X9. I4. F70.\nM30\n", "cw X9 F70 @4,0; end");
	assert_program("3410=100", "G2 X8. I0 F70.\nM30\n", "PS0020");
	assert_program("", "G2 X8. F70.\nM30\n", "PS0022");
	assert_program("", "G2 X.1 R0 F70.\nM30\n", "PS0022");
	assert_program("", "G2 I4.\nM30\n", "PS0011");
}

/* covers: g17-g19-plane */
static void planes_order_their_axes(void **state)
{
	assert_program("", "G18 G3 Z8. R5. F70.\nM30\n", "ccw Z8 F70 @4,3; end");
	assert_program("3402#2=1", "G3 Y8. J4. K3. F70.\nM30\n", "ccw Y8 F70 @4,3; end");
	assert_program("1022:A=5", "X50.\nG17 G2 A8. I4. F70.\nA0 I-4.\nG17 X58. I4.\nM30\n",
		       "rapid X50; cw A8 F70 @4,0; cw A0 F70 @4,0; cw X58 F70 @54,0; end");
	assert_program("1022:A=5", "G17 X1. A1.\nM30\n", "PS0028");
	assert_program("1022:A=5", "G2 A8. I4. F70.\nM30\n", "PS0028");
	assert_program("1022:Z=0", "G18 G2 I4. F70.\nM30\n", "PS0021");
}

/* covers: g02-helix */
static void a_helix_carries_two_more_axes(void **state)
{
	assert_program("", "G91 G3 I3. Z-1. F70.\nI3. Z-1. A10.\nM30\n",
		       "ccw Z-1 F70 @3,0; ccw Z-2 A10 F70 @3,0; end");
	assert_program("", "G3 I3. Z1. A1. B1. F70.\nM30\n", "PS0232");
}

static void travel_is_checked_before_the_block(void **state)
{
	assert_program("", "X2000.\nX2000.001 M3\nM30\n", "rapid X2000; OT0500");
	assert_program("1321:Z=-5000", "Z-5.\nG28 Z-6.\nM30\n", "rapid Z-5; OT0501");
	assert_program("1320:Y=4000", "G2 X8. I4. F70.\nM30\n", "cw X8 F70 @4,0; end");
	assert_program("1320:Y=3999", "G2 X8. I4. F70.\nM30\n", "OT0500");
	assert_program("1320:Y=0", "G3 X8. I4. F70.\nM30\n", "ccw X8 F70 @4,0; end");
}

static void an_axis_beyond_its_limit_may_only_come_back(void **state)
{
	struct program *program = program_new("1320:X=10000");

	program->position.at[0] = 12;
	assert_runs(program, "Y1.\nX11.\nX11.5\nM30\n", "rapid Y1; rapid X11; OT0500");
	program_free(program);
}

static void a_program_starts_exactly_where_the_machine_is(void **state)
{
	struct program *program = program_new("");

	program->position = (struct vec){ { 1.0 / 3, 2.0 / 3 } };
	assert_runs(program, "X1.\nM30\n", "rapid X1; end");
	assert_true(program->actions[0].move.from.at[0] == 1.0 / 3);
	assert_true(program->actions[0].move.to.at[1] == 2.0 / 3);
	program_free(program);
}

static void random_arcs_have_the_sweep_they_were_drawn_with(void **state)
{
	struct program *program = program_new("");
	uint64_t seed = 2;

	for (int round = 0; round < 3000; round++) {
		double radius = (double)seeded_between(&seed, 1000, 400000) / 1000;
		double start = (double)seeded_between(&seed, 0, 359) * M_PI / 180;
		int degrees = (int)seeded_between(&seed, 1, 360);
		double sweep = (round % 2 ? degrees : -degrees) * M_PI / 180;
		double i = -radius * cos(start), j = -radius * sin(start);
		char text[128], center[48];

		/* Near a half or a whole turn, rounding leaves the centre of an R arc loose. */
		if (round % 4 < 2 && abs(degrees % 180 - 90) < 60)
			snprintf(center, sizeof(center), "R%.3f", degrees > 180 ? -radius : radius);
		else
			snprintf(center, sizeof(center), "I%.3f J%.3f", i, j);
		snprintf(text, sizeof(text), "G91 G%d X%.3f Y%.3f %s F100.\nM30\n", 2 + round % 2,
			 i + radius * cos(start + sweep), j + radius * sin(start + sweep), center);
		program->position = (struct vec){ { (double)round / 7, -3 } };
		assert_true(program_run(program, text));
		assert_int_equal(program->actions[0].kind, ACTION_ARC);
		assert_true(fabs(program->actions[0].move.arc.sweep - sweep) * radius < 0.01);
	}
	program_free(program);
}

/* Walks a million steps of at most 99 increments, and returns where they should end. */
static int64_t write_walk(FILE *out, uint64_t seed)
{
	int64_t sum = 0;

	for (int i = 0; i < 1000000; i++) {
		int step = (int)seeded_between(&seed, -99, 99);

		fprintf(out, "X%d\n", step);
		sum += step;
	}
	return sum;
}

static void a_million_increments_do_not_drift(void **state)
{
	for (int inch = 0; inch < 2; inch++) {
		struct program *program = program_new("");
		struct action action = { 0 };
		double x = NAN;
		char *text;
		size_t size;
		FILE *out = open_memstream(&text, &size);
		int64_t sum;

		fprintf(out, "G91 G%d\n", inch ? 20 : 21);
		sum = write_walk(out, 3 + inch);
		fputs("M30\n", out);
		fclose(out);
		assert_int_equal(program_start(program, text, size), 0);
		while (action.kind != ACTION_END) {
			x = action.move.to.at[0];
			assert_int_equal(interp_next(program->interp, &action, &program->alarm),
					 INTERP_ACTION);
			interp_reach(program->interp, action.block);
		}
		assert_true(x == (double)(sum * (inch ? 2540 : 1000)) / 1e6);
		free(text);
		program_free(program);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(positions_are_absolute_or_incremental),
		cmocka_unit_test(a_rapid_is_a_dogleg_unless_told),
		cmocka_unit_test(a_cut_needs_a_feed),
		cmocka_unit_test(units_change_the_words_and_nothing_stored),
		cmocka_unit_test(inverse_time_holds_for_one_block),
		cmocka_unit_test(feeds_are_clamped),
		cmocka_unit_test(exact_stop_is_for_a_block_or_a_mode),
		cmocka_unit_test(a_dwell_moves_nothing),
		cmocka_unit_test(arcs_by_centre_and_by_radius),
		cmocka_unit_test(planes_order_their_axes),
		cmocka_unit_test(a_helix_carries_two_more_axes),
		cmocka_unit_test(travel_is_checked_before_the_block),
		cmocka_unit_test(an_axis_beyond_its_limit_may_only_come_back),
		cmocka_unit_test(a_program_starts_exactly_where_the_machine_is),
		cmocka_unit_test(random_arcs_have_the_sweep_they_were_drawn_with),
		cmocka_unit_test(a_million_increments_do_not_drift),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
