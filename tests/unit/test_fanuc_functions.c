// SPDX-License-Identifier: GPL-2.0-only
/* Feeds that follow the spindle, tool life and length types, zones and the lesser modes. */
#include <stdlib.h>
#include <string.h>

#include "support/program.h"

/* covers: g95-per-rev g33-thread g96-surface-speed f1-digit g26-fluctuation */
static void spindle_feeds(void **state)
{
	assert_program("", "S500 M3\nG95 G1 X1. F20\nM5\nX2.\n",
		       "spindle cw 500; line X1 F100; spindle off; PS0011");
	assert_program("", "S100 M3\nG33 X3. Z4. F2.\nM30\n",
		       "spindle cw 100; line X3 Z4 F250; end");
	assert_program("", "X50.\nG92 S900\nG96 S100 M3\nX1.\nM30\n",
		       "rapid X50; spindle cw 318.31; spindle cw 900; rapid X1; end");
	assert_program("8131#1=1 1453=640", "G1 X1. F3\nX2. F0\nG2 I1.\n",
		       "line X1 F640; rapid X2; PS0025");
	assert_program("", "G25\nG26 P9 Q5 R8\nG25\nM30\n", "watch; watch; end");
}

/* covers: g60-one-direction rotary-roll-over increment-system */
static void positioning(void **state)
{
	assert_program("5440:X=-500", "G60 X3. Y2.\nM30\n", "rapid X3.5 Y2; rapid X3; end");
	assert_program("1008#0=1", "A350.\nA-340.\nX#5004\nM30\n",
		       "rapid A-10; rapid A20; rapid X20; end");
	assert_program("1004#1=1", "X12 Y1.23456\nG4 P50\nM30\n",
		       "rapid X0.0012 Y1.2345; dwell 0.005; end");
}

static void forbidden_zone(void **state)
{
	assert_program("", "G22 X20. Y5. I10. J-5.\nY6.\nX30.\nY0\nX0\n",
		       "rapid Y6; rapid X30; rapid Y0; OT0503");
	assert_program("", "G22 X20. Y5. I10. J-5.\nG2 I6. F9.\n", "OT0502");
	assert_program("1300#0=1", "G22 X20. I-20.\nG23\nX30.\nG22\nX25.\nX26.\n",
		       "rapid X30; rapid X25; OT0502");
}

/* covers: length-suspend */
static void length_types(void **state)
{
	assert_program("5001#1=1", "#11001=5\nG18 G43 H1\nG19 G43\nG49\nM30\n",
		       "rapid Y5; rapid X5; rapid X0 Y0; end");
	assert_program("5001#0=1", "#11001=5\nG43 H1 X1.\nG43 Y1.\n", "rapid X6; PS0027");
	assert_program("5001#6=1", "#11001=5\nG43 H1\nG53 Z9.\nZ1.\nM30\n",
		       "rapid Z5; rapid Z9; rapid Z6; end");
}

/* covers: g08-look-ahead m-multiple */
static void contour_modes(void **state)
{
	assert_program("", "G8 P1\nG8 P2\n", "PS0109");
	assert_program("", "G5 P2\nX1. F90\nX1.\nG5 P0\nX1.\nM30\n",
		       "line X1 F90; line X2 F90; rapid X1; end");
	assert_program("3404#7=0", "M3 M8\n", "PS5016");
}

/* covers: tool-life-data tool-life-use tool-life-count */
static void a_spent_tool_gives_way_to_its_sister(void **state)
{
	static const char job[] = "T102\nM6\nT102\nM6\nH99\nX#4111\nM30\n";
	struct program *program = program_new("6810=100");

	assert_runs(program, "G10 L3\nP2 L1\nT7 H17\nT8 H18\nP3 L1 Q2\nT4\nT5\nG11\nM30\n", "end");
	assert_runs(program, job, "tool 7; tool 7; rapid X17; end");
	assert_runs(program, job, "tool 8; tool 8; rapid X18; end");
	assert_runs(program, "T103\nM6\nG1 Y61. F60.\nT103\nM6\nT104\n",
		    "tool 4; line Y61 F60; tool 5; PS0151");
	program_free(program);
}

/* covers: sysvar-offset-a sysvar-offset-b m-group-check b-code */
static void the_machine_chooses_memory_groups_and_b(void **state)
{
	struct program *mill = program_new("8132#2=1 3450#0=1"), *program;

	mill->machine.axis_count = 3;
	mill->machine.offset_memory = OFFSET_MEMORY_A;
	mill->machine.m_groups[10] = mill->machine.m_groups[11] = 2;
	program = program_new_on(&mill->machine);
	assert_runs(program, "#2003=150\nG43 H3 B2.\n#11003=1\n", "b code; rapid Z150; PS0115");
	assert_int_equal(program->actions[0].b_code, 2000);
	assert_runs(program, "M10 M12\nM10 M11\n", "M10; M12; PS5016");
	program_free(program);
	mill->machine.offset_memory = OFFSET_MEMORY_B;
	program = program_new_on(&mill->machine);
	assert_runs(program, "#2203=7\n#2003=1\nG43 H3\n#13003=1\n", "rapid Z8; PS0115");
	program_free(program);
	program_free(mill);
}

/* covers: sysvar-3003 sysvar-3004 sysvar-outputs macro-bprnt grind-infeed */
static void actions_carry_what_the_control_needs(void **state)
{
	struct program *program = program_new("");
	const struct action *actions;

	assert_true(program_run(
		program,
		"#3003=1\n#3004=2\nG5.1 Q1 R7\nG161 R2.\nG1 Y1. F9.\n#1102=1\n#1=-0.2\nPOPEN\nBPRNT[#1[1]]\nM30\n"));
	actions = program->actions;
	assert_int_equal(actions[0].flags,
			 ACTION_NO_SINGLE_BLOCK | ACTION_NO_OVERRIDE | ACTION_NO_REVERSE);
	assert_true(actions[0].move.contour == CONTOUR_FINE && actions[0].move.precision == 7 &&
		    actions[0].move.infeed == 2);
	assert_int_equal(actions[1].outputs.bits, 4);
	assert_memory_equal(actions[3].text.bytes, "\xff\xff\xff\xfe", 4);
	program_free(program);
}

/* covers: g02-helix-b g09-g61-g64 */
static void modes_change_how_a_move_is_fed(void **state)
{
	struct program *program = program_new("");

	assert_true(program_run(
		program, "G5.1 Q1\nG63 G2 I1. Z2. A2. B1. F100.\nG61 G1 X1.\nG64 X2.\nM30\n"));
	assert_true(fabs(program->actions[0].move.feed - 200 * M_PI / hypot(2 * M_PI, 3)) < 1e-9);
	assert_true(program->actions[0].flags & ACTION_NO_OVERRIDE &&
		    program->actions[0].flags & ACTION_DEFER_HOLD);
	assert_true(program->actions[1].move.exact_stop && !program->actions[2].move.exact_stop);
	assert_false(program->actions[1].flags & ACTION_NO_OVERRIDE);
	program_free(program);
}

/* covers: grind-dress */
static void the_dresser_moves_twice_as_far_as_the_wheel(void **state)
{
	struct program *mill = program_new(""), *program;

	mill->machine.axis[3] = mill->machine.axis[1];
	mill->machine.axis[3].name = 'V';
	program = program_new_on(&mill->machine);
	assert_runs(program, "#11002=0.1\nG79 X5. F9. L2\nM30\n",
		    "line X5 Y0.1 V0.2 F9; line X0 Y0.2 V0.4 F9; end");
	program_free(program);
	program_free(mill);
}

static void a_length_needs_its_code_where_h_is_also_the_radius(void **state)
{
	assert_path("5001#2=1", "#11001=5\n#11002=7\nH1\nG43 Z1.\nG44 H2\nH1\nG43 Z1.\n",
		    "rapid Z1; rapid Z-6; rapid Z8; end");
	assert_path("5001#2=1", "#11001=5\nG43 H1\nG53 Z9.\nG43 Z1.\nG43 H1 Z1.\n",
		    "rapid Z5; rapid Z9; rapid Z1; rapid Z6; end");
	assert_path("5001#2=1 5001#6=1", "#11001=5\nG43 H1\nG53 Z9.\nZ1.\nG43 Z1.\n",
		    "rapid Z5; rapid Z9; rapid Z1; rapid Z6; end");
}

static void harmless_spare_words_are_passed_over(void **state)
{
	assert_path("", "G1 X1. I0 J0 F9.\nM77 P2 Q1\nM19 R90.\nX2. I1.\n",
		    "line X1 F9; M77; orient; SW0005");
	assert_path("", "X1. P2 M77\n", "SW0005");
}

/* covers: tool-life-use */
static void the_t_beside_m06_means_what_the_change_type_says(void **state)
{
#define GROUPS "G10 L3\nP1 L9\nT11\nP2 L9\nT22\nG11\n"
	assert_path("6810=100", GROUPS "T101\nM6\nT102\nM6 T101\nM6 T101\n",
		    "tool 11; tool 22; PS0155");
	assert_path("6810=100 6800#7=1", GROUPS "T101\nM6 T102\nM6 T101\nM6\n",
		    "tool 11; tool 22; tool 11; end");
	assert_path("6810=100 6801#7=1", GROUPS "T102 M6\nT101 M6\nM6\n",
		    "tool 22; tool 11; PS0153");
}

/* covers: g20-g21-units */
static void tool_offsets_keep_their_size_or_their_digits(void **state)
{
	assert_path("", "G10 P1 R10.\nG20\nG43 H1\n", "rapid Z10; end");
	assert_path("5006#0=0", "G10 P1 R10.\nG20\nG43 H1\n#3005=0\nH1\n",
		    "rapid Z25.4; rapid Z10; end");
}

static void marks_and_codes_may_share_a_line(void **state)
{
	assert_program("", "X1\b2.\nM5 M19\nM30 %", "rapid X12; spindle off; orient; end");
	assert_program("", "X1. % Y1.\n", "PS0009");
}

static void a_contour_mode_begins_only_under_plain_modes(void **state)
{
	static const char *const modes[] = { "G16", "G61", "G95", "G68 R9.", "G51 P2000", "G81" };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		char text[40];

		snprintf(text, sizeof(text), "%s\nG5 P10000\n", modes[i]);
		assert_program("", text, "PS5012");
		snprintf(text, sizeof(text), "%s\nG5.1 Q1\n", modes[i]);
		assert_program("", text, "PS5111");
	}
	assert_path("", "G43 H1\nG5 P10000\nG5 P0\nG5.1 Q1\n", "PS5111");
	assert_path("", "G5.1 Q1\nG43 H1\nG5.1 Q1 R3\nG5.1 Q0\nG53 Z0\nG5.1 Q1\n", "end");
	assert_program("", "O1\nM96 P1\nG5 P10000\n", "PS5012");
}

static void precise_contouring_counts_increments_and_may_bar_codes(void **state)
{
	assert_path("3401#0=1", "G5 P10000\nX20 M8\nG5 P0\nX20\n",
		    "coolant flood; rapid X0.02; rapid X20; end");
	assert_path("8403#1=0", "G5 P10000\nG91 G1 X1. F9.\nG0 X1.\n", "line X1 F9; PS5000");
	assert_path("8403#1=0", "G5 P10000\nM8\n", "PS5000");
	assert_path("8403#1=0", "N1 #1=1\nG5 P10000\n#1=2\n", "PS5000");
}

static void fast_lines_heed_only_four_axes_and_the_feed(void **state)
{
	assert_path("1430=50", "G95 F2.\nG5 P2\nX1. A5. S9 M3 F90\nC2.\nG5 P0\nS9 M3\nG1 X0\n",
		    "line X1 F90; line C2 F90; spindle cw 9; PS0011");
	assert_path("", "G5 P2\nG90 X1.\n", "PS0010");
	assert_path("", "G5 P2\nX#1\n", "PS0009");
	assert_path("", "G5 P2\n/X1.\n", "PS0009");
	assert_path("", "G68 R9.\nG5 P2\n", "SW0012");
}

/* covers: axes-count axes-names */
static void nine_axes_move_at_once_and_u_v_w_are_their_own(void **state)
{
	struct program *mill = program_new(""), *program;

	for (int i = 0; i < 3; i++) {
		mill->machine.axis[6 + i] = mill->machine.axis[i];
		mill->machine.axis[6 + i].name = (char)('U' + i);
	}
	assert_runs(mill, "U1.\n", "PS0009");
	mill->machine.axis_count = 9;
	parameters_init(&mill->machine);
	mill->machine.parameters.drill_by_plane = 1;
	program = program_new_on(&mill->machine);
	assert_runs(
		program,
		"X1. Y2. Z3. A4. B5. C6. U7. V8. W9.\nU1.\nG17 G2 U3. R1. F9.\nG81 W7.\nM30\n",
		"rapid X1 Y2 Z3 A4 B5 C6 U7 V8 W9; rapid U1; cw U3 F9 @2,2; line W7 F9; rapid W9; end");
	program_free(program);
	program_free(mill);
}

/* covers: 30i-g-codes */
static void the_codes_of_later_controls_are_known(void **state)
{
	assert_path("", "G70\nX1.\nG71\nX1.\n", "rapid X25.4; rapid X1; end");
	assert_path("5460=1 5461=6", "X5.\nG112\n#1=#4025\nG113\nY#1 Z#4025\n",
		    "rapid X5; rapid Y12.1 Z13.1; end");
	assert_program("", "G66.1 P5\nT3\nG67\nM30\nO5\nY#20\nM99\n", "rapid Y3; end");
	assert_path("", "G31.8\n", "SW0001");
	assert_path("", "G31.7\n", "PS0010");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(spindle_feeds),
		cmocka_unit_test(positioning),
		cmocka_unit_test(forbidden_zone),
		cmocka_unit_test(length_types),
		cmocka_unit_test(contour_modes),
		cmocka_unit_test(a_spent_tool_gives_way_to_its_sister),
		cmocka_unit_test(the_machine_chooses_memory_groups_and_b),
		cmocka_unit_test(actions_carry_what_the_control_needs),
		cmocka_unit_test(modes_change_how_a_move_is_fed),
		cmocka_unit_test(the_dresser_moves_twice_as_far_as_the_wheel),
		cmocka_unit_test(a_length_needs_its_code_where_h_is_also_the_radius),
		cmocka_unit_test(harmless_spare_words_are_passed_over),
		cmocka_unit_test(the_t_beside_m06_means_what_the_change_type_says),
		cmocka_unit_test(tool_offsets_keep_their_size_or_their_digits),
		cmocka_unit_test(marks_and_codes_may_share_a_line),
		cmocka_unit_test(a_contour_mode_begins_only_under_plain_modes),
		cmocka_unit_test(precise_contouring_counts_increments_and_may_bar_codes),
		cmocka_unit_test(fast_lines_heed_only_four_axes_and_the_feed),
		cmocka_unit_test(nine_axes_move_at_once_and_u_v_w_are_their_own),
		cmocka_unit_test(the_codes_of_later_controls_are_known),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
