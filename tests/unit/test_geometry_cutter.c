// SPDX-License-Identifier: GPL-2.0-only
/* Cutter compensation C from program text. D1 holds a radius of 2 mm, and D2 one of 3 mm. */
#include <string.h>

#include "support/program.h"

#define TOOLS "G10 L12 P1 R1.5\nG10 L13 P1 R.5\nG10 L12 P2 R3.\nG1 F100\n"

/* Takes up the offset on the way to X10, in line with what follows along X. */
#define LEFT TOOLS "G41 D1 X10.\n"
#define UP "line X10 Y2 F100; "

static void keep_warning(void *context, const struct alarm *warning)
{
	if (!strncmp(warning->code, "SW009", 5))
		*(struct alarm *)context = *warning;
}

static struct alarm warning_of(const char *text)
{
	struct program *program = program_new("");
	struct alarm warning = { 0 };

	interp_set_warnings(program->interp, keep_warning, &warning);
	assert_true(program_run(program, text));
	program_free(program);
	return warning;
}

/* covers: crc-start crc-cancel crc-spike */
static void the_offset_is_taken_up_and_out(void **state)
{
	assert_path("", LEFT "Y-20.\nG40 X0\n", "line X12 F100; line Y-20 F100; line X0 F100; end");
	assert_path("5003#0=1", LEFT "Y-20.\nG40 X0\n",
		    UP "line X12 F100; line Y-22 F100; line X10 F100; line X0 Y-20 F100; end");
	assert_path(
		"", TOOLS "G42 D1\nZ-1.\nX10.\nX20.\nD0\nZ5.\nY10.\n",
		"line Z-1 F100; line X10 Y-2 F100; line X20 F100; line Z5 F100; line Y10 F100; end");
	assert_path("5001#2=1", TOOLS "G41 H2 D1 X10.\nX20.\n",
		    "line X10 Y3 F100; line X20 F100; end");
	assert_path("5003#0=1", TOOLS "G41 D1 X10.\nX5.\n", "line X10 Y-2 F100; line X5 F100; end");
	assert_path("", LEFT "G40\nG18 G41 Y5.\nZ9.\n", UP "line Y5 F100; line X12 Z9 F100; end");
	assert_path("", TOOLS "G41 D1 G3 X10. R5.\n", "PS0034");
	assert_path("", LEFT "X20.\nG40 G3 X30. R5.\n", UP "PS0034");
}

static void corners_are_met_or_gone_round(void **state)
{
	assert_path("", LEFT "X30.\nY20.\n", UP "line X28 F100; line Y20 F100; end");
	/* Back along itself: round the end of a rib. */
	assert_path("", LEFT "X30.\nX15.\n", UP "line X32 F100; line Y-2 F100; line X15 F100; end");
	/* A right angle into an arc that starts downwards. */
	assert_path("", LEFT "X30.\nG2 X20. Y-10. R10.\n",
		    UP "line X32 F100; line Y0 F100; cw X20 Y-12 F100 @20,0; end");
}

/* covers: crc-corner-move */
static void links_belong_to_the_later_block(void **state)
{
	assert_path("", LEFT "X30.\nX15. F50\n",
		    UP "line X32 F100; line Y-2 F50; line X15 F50; end");
	assert_path("5010=4000", LEFT "X30.\nX15.\n", UP "line X32 F100; line X15 Y-2 F100; end");
	/* Ahead of half a turn or more, no point is dropped. */
	assert_path("5010=4000", LEFT "X30.\nG2 X10. R10.\n",
		    UP "line X32 F100; line Y0 F100; cw X8 F100 @20,0; end");
}

/* covers: crc-cancel-ijk crc-radius-change crc-side-change crc-restate */
static void the_offset_changes_on_the_way(void **state)
{
	assert_path("", LEFT "X30.\nG40 X0 Y30. I0 J-1.\n",
		    UP "line X32 F100; line X0 Y30 F100; end");
	assert_path("", LEFT "X30.\nX50. D2\n", UP "line X30 F100; line X50 Y3 F100; end");
	assert_path("", LEFT "X30.\nG42 Y-20.\n", UP "line X28 F100; line Y-20 F100; end");
	assert_path("", LEFT "X30.\nG42 X50.\n",
		    UP "line X30 F100; line Y-2 F100; line X50 F100; end");
	assert_path("", LEFT "X30.\nG41 Y20.\n", UP "line X30 F100; line X28 Y20 F100; end");
	assert_string_equal(warning_of(LEFT "X30.\nG2 J-10.\nG1 G40 X60. I1. J-1.\nM30\n").code,
			    "SW0091");
}

/* covers: crc-no-motion */
static void one_block_without_a_move_is_looked_through(void **state)
{
	struct alarm warning = warning_of(LEFT "X30.\nZ-1.\nM8\nY20.\nM30\n");

	assert_path("", LEFT "X30.\nZ-1.\n#1=2\n(NOTE)\nN5\nY20.\n",
		    UP "line X28 F100; line Z-1 F100; line Y20 F100; end");
	assert_program("", LEFT "X30.\nM98 P1\nM30\nO1\nG4 P500\nY20.\nM99\n",
		       UP "line X28 F100; dwell 0.5; line Y20 F100; end");
	assert_path("", LEFT "X30.\nZ-1.\nG90\nY20.\n",
		    UP "line X30 F100; line Z-1 F100; line X28 Y20 F100; end");
	assert_path("", LEFT "X30.\nX30.\nY20.\n", UP "line X30 F100; line X28 Y20 F100; end");
	assert_path("", LEFT "X30.\nM0\nY20.\n", UP "line X30 F100; stop; line X28 Y20 F100; end");
	assert_string_equal(warning.code, "SW0090");
	assert_string_equal(warning.source, "X30.");
	assert_non_null(strstr(warning.message, "2.0000 mm into the contour of line 9"));
}

/* covers: crc-interference crc-overcut crc-bad-arc */
static void the_tool_stops_before_a_slot_that_is_too_narrow(void **state)
{
	assert_path("", LEFT "X30.\nY-20.\nX33.\nY0\nX50.\n", UP "line X32 F100; PS0041");
	assert_path("", LEFT "X30.\nY-20.\nX34.\nY0\nX50.\n",
		    UP "line X32 F100; line Y-18 F100; line Y2 F100; line X50 F100; end");
	assert_path("", LEFT "X30.\nG3 X31.5 Y1.5 R1.5\nG1 Y20.\n", UP "PS0041");
	assert_path("", LEFT "X30.\nY-1.\nX50.\n",
		    UP "line X32 F100; line Y1 F100; line X50 F100; end");
	/* A neck that only blocks far apart make raises no alarm on a Fanuc control. */
	assert_string_equal(
		warning_of(LEFT "X30.\nY-5.\nX20.\nY-20.\nX43.\nY-5.\nX33.\nY0\nX50.\nM30\n").code,
		"SW0090");
}

static void ordinary_ways_in_and_out_raise_no_warning(void **state)
{
	assert_string_equal(warning_of(TOOLS "G41 D1 X4. Y-6.\nG3 X10. Y0 R6.\nI-10.\n"
					     "X4. Y6. R6.\nG1 G40 X0 Y0\nM30\n")
				    .code,
			    "");
	assert_string_equal(
		warning_of(
			"G10 L12 P1 R-.1\nG1 F100 G41 D1 X4. Y-6.\nG3 X10. Y0 R6.\nG1 Y5.\nX30.\nY-5.\nX10.\nY1.\nG3 X4. Y7. R6.\nG1 G40 X0 Y0\nM30\n")
			.code,
		"");
	assert_string_equal(warning_of(LEFT "X50.\nY-20.\nX20.\nY10.\nG40 X0\nM30\n").code, "");
}

/* covers: crc-plane inner-arc-feed g62-inner-corner */
static void feeds_drop_on_the_inside(void **state)
{
	const char *corners = "1711=91 1712=25 1713=3000 1714=1000";

	assert_path("", LEFT "G3 X18. Y8. Z-1. R8.\n", UP "ccw X16 Y8 Z-1 F75 @10,8; end");
	assert_path("1710=90", LEFT "G3 X18. Y8. R8.\n", UP "ccw X16 Y8 F90 @10,8; end");
	assert_program(
		corners, LEFT "G62 X30.\nY20.\nX50.\nM30\n",
		UP "line X25 F100; line X28 F25; line Y3 F25; line Y22 F100; line X50 F100; end");
	assert_program(corners, LEFT "G62 X30.\nX50. Y20.\nM30\n",
		       UP "line X29.1716 F100; line X48.5858 Y21.4142 F100; end");
	assert_path("", "G62\n", "PS0148");
	assert_path("", LEFT "X20.\nG19\n", UP "PS0037");
	assert_path("", LEFT "X20.\nG31 X30.\n", UP "PS0036");
	assert_path("", LEFT "X20.\nG46 X30.\n", UP "PS0042");
	assert_path("", LEFT "X20.\nG5 P10000\n", UP "PS0178");
	assert_path("", LEFT "X20.\nG51 P200000\n", UP "PS0141");
}

/* covers: crc-g92 crc-g53 crc-g28 */
static void fixed_places_and_cycles_suspend_the_offset(void **state)
{
	assert_path("", LEFT "X30.\nG92 X0\nX10.\nY9.\n",
		    UP "line X30 Y0 F100; line X38 Y2 F100; line Y9 F100; end");
	assert_string_equal(warning_of(LEFT "X30.\nG52 X1.\nM30\n").code, "SW0090");
	assert_path("", LEFT "X30.\nG53 X40.\nX50.\nY-9.\n",
		    UP "line X30 F100; rapid X40 Y0; line X52 F100; line Y-9 F100; end");
	assert_path("5003#2=1", LEFT "X30.\nG53 X40.\nX50.\nY-9.\n",
		    UP "line X30 F100; rapid X40 Y0; line X52 Y2 F100; line Y-9 F100; end");
	assert_path("", LEFT "X30.\nG53 Z9.\nX50.\n",
		    UP "line X30 F100; rapid Z9; line X50 F100; end");
	assert_path("", LEFT "X30.\nG28 X30. Y20.\n",
		    UP "line X30 F100; rapid Y20; rapid X0 Y0; end");
	assert_path(
		"5003#2=1", LEFT "X30.\nG28 X30. Y20.\nG29 X50. Y20.\nY0\n",
		UP
		"line X28 F100; rapid Y20; rapid X0 Y0; rapid X30 Y20; rapid X52 Y22; line Y0 F100; end");
	assert_path("", LEFT "X30.\nG81 Z-5. R0\nG80\n",
		    UP "line X30 F100; rapid Y0; line Z-5 F100; rapid Z0; end");
}

/* covers: crc-g39 */
static void g39_swings_round_a_corner(void **state)
{
	assert_path("", LEFT "X30.\nG39\nZ-1.\nY-9.\n",
		    UP "line X30 F100; cw X32 Y0 F100 @30,0; line Z-1 F100; line Y-9 F100; end");
	assert_path("", LEFT "X30.\nG39 I-1.\nX20.\n",
		    UP "line X30 F100; cw Y-2 F100 @30,0; line X20 F100; end");
	assert_path("", LEFT "X30.\nG39\nY9.\n", UP "line X28 F100; line Y9 F100; end");
	assert_path("", LEFT "X30.\nG39\nG40 Y-9.\n",
		    UP "line X30 F100; cw X32 Y0 F100 @30,0; line X30 Y-9 F100; end");
	assert_path("", "G39\n", "PS0035");
}

static void a_held_block_takes_effect_only_once_it_is_given_out(void **state)
{
	static const char text[] = LEFT "X30.\n#100=1\nY20.\n#101=#5021\nX50.\nM30\n";
	struct program *program = program_new("");
	enum interp_result result;
	struct action action;
	uint64_t given = 0;
	double value;

	assert_int_equal(program_start(program, text, strlen(text)), 0);
	while ((result = interp_next(program->interp, &action, &program->alarm)) != INTERP_WAIT) {
		assert_int_equal(result, INTERP_ACTION);
		assert_true(action.block > given && interp_block(program->interp) >= action.block);
		given = interp_block(program->interp);
		assert_false(interp_variable(program->interp, 100, &value));
	}
	assert_true(action.move.to.at[0] == 28 && action.move.to.at[1] == 20);
	interp_reach(program->interp, interp_block(program->interp));
	assert_int_equal(interp_next(program->interp, &action, &program->alarm), INTERP_ACTION);
	interp_reach(program->interp, action.block);
	assert_true(interp_variable(program->interp, 101, &value) && value == 28);
	program_free(program);
}

static void an_alarm_keeps_the_held_block_from_taking_effect(void **state)
{
	struct program *program = program_new("");
	double value;

	assert_runs(program, LEFT "#500=1\nX30.\n#501=1\nY20. E1\n", UP "PS0009");
	assert_true(interp_variable(program->interp, 500, &value));
	assert_false(interp_variable(program->interp, 501, &value));
	assert_runs(program, "G1 X40. Y0\nM30\n", "line X40 Y0 F100; end");
	program_free(program);
	assert_path("", LEFT "X30.\nWHILE[1EQ1]DO1\n#1=#1+1\nEND1\n", UP "SW0064");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_offset_is_taken_up_and_out),
		cmocka_unit_test(corners_are_met_or_gone_round),
		cmocka_unit_test(links_belong_to_the_later_block),
		cmocka_unit_test(the_offset_changes_on_the_way),
		cmocka_unit_test(one_block_without_a_move_is_looked_through),
		cmocka_unit_test(the_tool_stops_before_a_slot_that_is_too_narrow),
		cmocka_unit_test(ordinary_ways_in_and_out_raise_no_warning),
		cmocka_unit_test(feeds_drop_on_the_inside),
		cmocka_unit_test(fixed_places_and_cycles_suspend_the_offset),
		cmocka_unit_test(g39_swings_round_a_corner),
		cmocka_unit_test(a_held_block_takes_effect_only_once_it_is_given_out),
		cmocka_unit_test(an_alarm_keeps_the_held_block_from_taking_effect),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
