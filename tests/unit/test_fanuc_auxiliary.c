// SPDX-License-Identifier: GPL-2.0-only
/* S, T and M, and their order within a block. */
#include "support/program.h"

/* covers: m-codes */
static void outputs_come_on_before_the_move_and_go_off_after_it(void **state)
{
	assert_program("", "X1. M8 M3 M6 S700 T4\nM9 M5 X2. M0\nM30 X3.\n",
		       "tool 4; spindle cw 700; coolant flood; rapid X1; rapid X2; spindle off; "
		       "coolant off; stop; rapid X3; end");
	assert_program("", "M7\nM8\nM9\nM8 M7\nM1 M41 X1.\nM2\n",
		       "coolant mist; coolant mist flood; coolant off; coolant mist flood; "
		       "rapid X1; M41; optional stop; end");
	assert_program("", "M3 M5\nM30\n", "PS5016");
	assert_program("", "M8 M9\nM30\n", "PS5016");
	assert_program("", "M0 M30\n", "PS5016");
}

/* covers: s-code */
static void a_speed_acts_only_on_a_turning_spindle(void **state)
{
	assert_program("", "S500\nM4\nS500\nS600\nS99999\nS5 M5\nS700\nM3\nM30\n",
		       "spindle ccw 500; spindle ccw 600; spindle ccw 20000; spindle off; "
		       "spindle cw 700; end");
}

/* covers: t-code */
static void t_selects_and_m06_changes(void **state)
{
	assert_program("", "T2\nM6\nT12345678\nX1.\nM6\nM30\n",
		       "tool 2; rapid X1; tool 12345678; end");
}

static void the_tool_leaves_the_work_before_it_is_changed(void **state)
{
	assert_program("", "Z-5.\nG91 G28 Z0 T2 M6 S90 M3\nM30\n",
		       "rapid Z-5; rapid Z0; tool 2; spindle cw 90; end");
}

static void a_manual_change_leaves_the_spindle_off(void **state)
{
	struct program *program = program_new("");

	program->machine.tool_change = TOOL_CHANGE_MANUAL;
	assert_runs(program, "S500 M3\nT2 M6 S600\nS700\nM6 M4\nM30\n",
		    "spindle cw 500; spindle off; tool 2; tool 2; spindle ccw 700; end");
	program_free(program);
}

static void an_alarm_leaves_the_outputs_off(void **state)
{
	struct program *program = program_new("");

	assert_runs(program, "S500 M3 M8\nS600 G1 X1.\n", "spindle cw 500; coolant flood; PS0011");
	assert_runs(program, "M7\nM3\nM30\n", "coolant mist; spindle cw 500; end");
	assert_runs(program, "S800\nM30\n", "end");
	program_free(program);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(outputs_come_on_before_the_move_and_go_off_after_it),
		cmocka_unit_test(a_speed_acts_only_on_a_turning_spindle),
		cmocka_unit_test(t_selects_and_m06_changes),
		cmocka_unit_test(the_tool_leaves_the_work_before_it_is_changed),
		cmocka_unit_test(a_manual_change_leaves_the_spindle_off),
		cmocka_unit_test(an_alarm_leaves_the_outputs_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
