// SPDX-License-Identifier: GPL-2.0-only
/* Hole cycles, rigid tapping, grinding and the index table. */
#include <stdlib.h>
#include <string.h>

#include "support/program.h"

/* covers: cycle-frame cycle-levels cycle-trigger cycle-repeat cycle-cancel g81 g82 */
static void levels(void **state)
{
	assert_program(
		"", "Z9.\nG99 G81 X1. Z-2. R1. F50. P100\nG98\nX2.\nG0 X3.\nM30\n",
		"rapid Z9; rapid X1; rapid Z1; line Z-2 F50; rapid Z1; rapid X2; line Z-2 F50; rapid Z9; rapid X3; end");
	assert_program(
		"", "G91 G82 X4. R-1. Z-2. F50. P200 K2\nG28 Z0\n",
		"rapid X4; rapid Z-1; line Z-3 F50; dwell 0.2; rapid Z0; rapid X8; rapid Z-1; line Z-3 F50; dwell 0.2; rapid Z0; PS0044");
	assert_program("", "G81 Z-1. R2. F50. K0\nG80\nG81 X1.\nX2. R-3.\nM30\n",
		       "rapid X1; rapid X2; rapid Z-3; rapid Z0; end");
	assert_program("", "G83 X1. Z-2001. Q1. F50.\n", "OT0501");
}

/* covers: cycle-axis cycle-offsets g81-external */
static void axes_and_length(void **state)
{
	assert_program("5101#0=1", "G19 G81 Y1. X-3. F50.\nG17 X1.\n",
		       "rapid Y1; line X-3 F50; rapid X0; SW0012");
	assert_program("", "#11001=30\nG43 H1 G81 X1. Z-2. R-1. F50.\nM30\n",
		       "rapid X1; rapid Z29; line Z28 F50; rapid Z30; end");
	assert_program("", "#11001=-30\nG43 H1 G81 X1. Z-2. R1. F50.\nM30\n",
		       "rapid X1; rapid Z-29; line Z-32 F50; rapid Z0; end");
	assert_program("5101#1=1", "G81 X1.\nZ2.\nM30\n", "rapid X1; handshake; rapid Z2; end");
}

/* covers: g73 g83 g83-small-hole */
static void pecks(void **state)
{
	assert_program("5114=200", "G73 Z-5. Q3. F50.\nM30\n",
		       "line Z-3 F50; rapid Z-2.8; line Z-5 F50; rapid Z0; end");
	assert_program("5115=500", "G83 Z-5. Q3. F50.\nM30\n",
		       "line Z-3 F50; rapid Z0; rapid Z-2.5; line Z-5 F50; rapid Z0; end");
	assert_program(
		"5163=50 5174=500 5167=80 5170=101", "M50\nG83 Z-5. Q3. F50. I900\nG0 X#101\nM30\n",
		"signal; line Z-3 F50; line Z0 F900; line Z-2.5 F900; line Z-5 F40; rapid Z0; signal; rapid X1; end");
}

/* covers: g76 g85 g86 g87 g88 g89 */
static void boring(void **state)
{
	assert_program("5148:Z=-1", "G76 Z-4. Q1. F50.\nM30\n",
		       "line Z-4 F50; orient; rapid X-1; rapid Z0; rapid X0; end");
	assert_program(
		"5101#4=1 5101#5=1", "S9 M4\nG76 Z-4. Q1. F50.\nM30\n",
		"spindle ccw 9; line Z-4 F50; orient; rapid Y-1; rapid Z0; rapid Y0; spindle ccw 9; end");
	assert_program(
		"", "G85 Z-4. R-1. F50.\nG89 Z-4. P500\nM30\n",
		"rapid Z-1; line Z-4 F50; line Z-1 F50; rapid Z0; rapid Z-1; line Z-4 F50; dwell 0.5; line Z-1 F50; rapid Z0; end");
	assert_program(
		"", "S9 M3\nG86 Z-4. F50.\nG88 Z-4.\nM30\n",
		"spindle cw 9; line Z-4 F50; spindle off; rapid Z0; spindle cw 9; line Z-4 F50; spindle off; handshake; rapid Z0; spindle cw 9; end");
	assert_program(
		"", "G99 G87 Z-4. R-9. Q1. F50.\nM30\n",
		"orient; rapid X1; rapid Z-9; rapid X0; line Z-4 F50; orient; rapid X1; rapid Z0; rapid X0; end");
}

/* covers: g84 g74 rigid-mode rigid-tap rigid-peck */
static void tapping(void **state)
{
	assert_program(
		"", "S80 M3\nG84 Z-4. F80.\nM30\n",
		"spindle cw 80; line Z-4 F80; spindle ccw 80; line Z0 F80; spindle cw 80; end");
	assert_program(
		"", "S80 M4\nG74 Z-4. F80.\nM30\n",
		"spindle ccw 80; line Z-4 F80; spindle cw 80; line Z0 F80; spindle ccw 80; end");
	assert_program(
		"5200#4=1 5211=150 5200#5=1 5213=1000",
		"S200 M3\nM29\nG95 G84 Z-5. Q3. F0.5\nM30\n",
		"spindle cw 200; spindle off; line Z-3 F100; line Z0 F150; line Z-2 F150; line Z-5 F100; line Z0 F150; end");
	assert_program("", "M29 S200\nX1.\n", "PS0204");
	assert_program("", "M29 S200\nG84 Z-1.\n", "PS0201");
}

/* covers: grind-frame g75 g77 g78 g79 grind-min-diameter */
static void grinding(void **state)
{
	assert_program("", "G75 I-2. J-2. K-3. X9. R5. F50.\nM30\n",
		       "line Y-2 F5; line X9 F50; line Y-3 F5; line X0 F50; end");
	assert_program("", "G77 I-2. J-2. K-1. Z9. R5. F50.\nM30\n",
		       "line Y-1 F5; line Z9 F50; line Z0 F50; end");
	assert_program("", "G78 I-1. K-2. X9. F50.\nM30\n",
		       "line X9 Z-1 F50; line X0 Z-2 F50; end");
	assert_program("", "G79 I-1. J-1. K-2. X9. R5. F50.\nG79 K2.\n",
		       "line Z-1 F5; line X9 F50; line Z-2 F5; line X0 F50; SW0011");
	assert_program("5030=5000", "#11001=4\nG43 H1\nM30\n", "signal; rapid Z4; end");
}

/* covers: index-table */
static void index_table(void **state)
{
	assert_program("5512=5000 5500#3=1", "G1 B270.\nB7.\n",
		       "handshake; rapid B-90; handshake; PS0135");
	assert_program("5512=5000 5511=40", "B90. M40\nB5. X1.\n",
		       "handshake; rapid B-90; handshake; PS0136");
	assert_path("5512=5000 5511=40 5500#2=1", "B420. M40\nB20.\n",
		    "handshake; rapid B-60; handshake; handshake; rapid B20; handshake; end");
	assert_path("5512=5000 5511=40", "B420.\nB400. M40\n",
		    "handshake; rapid B420; handshake; handshake; rapid B400; handshake; end");
}

static void a_rigid_tap_leaves_by_the_turns_that_it_entered_with(void **state)
{
	uint64_t seed = 11;

	for (int round = 0; round < 100; round++) {
		struct program *program = program_new(round % 2 ? "5200#5=1 5213=700" : "5213=300");
		int depth = (int)seeded_between(&seed, 1, 30000);
		double turns = 0, deepest = 0;
		char text[80];

		snprintf(text, sizeof(text), "M29 S400\nG84 Z-%d Q%d F500.\nM30\n", depth,
			 (int)seeded_between(&seed, 100, 9000));
		assert_true(program_run(program, text));
		for (size_t i = 0; i + 1 < program->count; i++) {
			const struct action *action = &program->actions[i];
			const struct move *move = &action->move;

			assert_non_null(action_needs(action));
			assert_true(action->flags & ACTION_NO_OVERRIDE &&
				    action->flags & ACTION_DEFER_HOLD);
			turns += fabs(move->to.at[2] - move->from.at[2]) / move->pitch;
			assert_true(fabs(turns * 1.25 + move->to.at[2]) < 1e-9);
			deepest = fmin(deepest, move->to.at[2]);
		}
		assert_true(fabs(turns) < 1e-9 && fabs(deepest + depth / 1000.0) < 1e-9);
		program_free(program);
	}
}

static void a_cancelled_cycle_takes_its_data_with_it(void **state)
{
	assert_path("", "G83 G1 X4. Z-1. R2. Q1. P5 K2 F50.\nY1.\n",
		    "line X4 Z-1 F50; line Y1 F50; end");
	assert_path("", "G80 Z3. R2.\nX1. R2.\n", "rapid Z3; SW0005");
}

static void rigid_tapping_keeps_its_plane(void **state)
{
	assert_path("", "M29 S100\nG84 Z-1. F50.\nG17\nG18\n", "line Z-1 F50; line Z0 F50; PS0206");
	assert_path("", "X3. M29 S100\nG84 Z-1. F50.\nG18 G80\n",
		    "rapid X3; line Z-1 F50; line Z0 F50; end");
}

static void a_small_hole_dwells_only_where_p_stands(void **state)
{
	assert_path("5163=50", "M50\nG83 Z-1. F50. P300\nX2.\n",
		    "signal; line Z-1 F50; dwell 0.3; rapid Z0; signal; "
		    "rapid X2; signal; line Z-1 F50; rapid Z0; signal; end");
}

/* A character for each move: s if single block stops after it within the block. */
static void assert_steps(const char *settings, const char *text, const char *expected)
{
	struct program *program = program_new(settings);
	char steps[32] = "", *at = steps;

	assert_true(program_run(program, text));
	for (size_t i = 0; i < program->count; i++)
		if (program->actions[i].kind <= ACTION_LINE)
			*at++ = program->actions[i].flags & ACTION_STEP_AFTER ? 's' : '-';
	assert_string_equal(steps, expected);
	program_free(program);
}

static void single_block_stops_above_the_hole_and_at_r(void **state)
{
	static const char small[] = "M50\nG83 Z-3. R-1. Q1. F50.\nM30\n";

	assert_steps("", "G91 G81 X1. Z-2. R-1. F50. K2\nM30\n", "ss-sss--");
	assert_steps("", "G85 X1. Z-2. R-1. F50.\nM30\n", "ss---");
	assert_steps("5163=50 5174=100", small, "s-s---");
	assert_steps("5163=50 5174=100 5105#0=1", small, "s-ss--");
}

/* covers: 30i-cycles */
static void later_controls_add_numbers_to_the_cycles(void **state)
{
	assert_path("5148:Z=2", "G87 Z-4. R-9. Q1. F50.\n",
		    "orient; rapid Y1; rapid Z-9; rapid Y0; line Z-4 F50; orient; rapid Y1; "
		    "rapid Z0; rapid Y0; end");
	assert_path("5163=50 5172=700 5173=600 5174=200", "M50\nG83 Z-2. Q1. F50.\n",
		    "signal; line Z-1 F50; line Z0 F700; line Z-0.8 F600; line Z-2 F50; rapid Z0; "
		    "signal; end");
	assert_path("", "S100\nG84.3 Z-1. F50. L2\n",
		    "line Z-1 F50; line Z0 F50; line Z-1 F50; line Z0 F50; end");
}

static void a_parameter_lets_a_hold_stop_a_rigid_tap(void **state)
{
	struct program *program = program_new("5200#6=1 1422=900");

	assert_runs(program, "M29 S500\nG84 Z-1. F900.\nF901. X1.\n",
		    "line Z-1 F900; line Z0 F900; PS0011");
	assert_int_equal(program->actions[0].flags, ACTION_NO_OVERRIDE | ACTION_NO_REVERSE);
	program_free(program);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(levels),
		cmocka_unit_test(axes_and_length),
		cmocka_unit_test(pecks),
		cmocka_unit_test(boring),
		cmocka_unit_test(tapping),
		cmocka_unit_test(grinding),
		cmocka_unit_test(index_table),
		cmocka_unit_test(a_rigid_tap_leaves_by_the_turns_that_it_entered_with),
		cmocka_unit_test(a_cancelled_cycle_takes_its_data_with_it),
		cmocka_unit_test(rigid_tapping_keeps_its_plane),
		cmocka_unit_test(a_small_hole_dwells_only_where_p_stands),
		cmocka_unit_test(single_block_stops_above_the_hole_and_at_r),
		cmocka_unit_test(later_controls_add_numbers_to_the_cycles),
		cmocka_unit_test(a_parameter_lets_a_hold_stop_a_rigid_tap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
