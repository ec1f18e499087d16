// SPDX-License-Identifier: GPL-2.0-only
/* The axes that a program can name, and what later controls add to the 16i. */
#include <string.h>

#include "support/program.h"

/* covers: axes-count axes-names */
static void all_nine_axes_move_at_once(void **state)
{
	char text[2048] = "";
	struct scratch_file file;
	struct program *program;
	struct machine machine;
	struct alarm alarm;

	for (const char *name = "XYZABCUVW"; *name; name++)
		snprintf(
			text + strlen(text), sizeof(text) - strlen(text),
			"[axis %c]\nmin = -99\nmax = 99\nmax_velocity = 9\nmax_acceleration = 90\nmax_jerk = 900\n",
			*name);
	file = scratch_file_new(text, strlen(text));
	assert_int_equal(machine_load(&machine, file.path, &alarm), 0);
	scratch_file_free(&file);
	program = program_new_on(&machine);
	assert_runs(program, "G1 F50 X1. Y2. Z3. A4. B5. C6. U7. V8. W9.\nU1.\nM30\n",
		    "line X1 Y2 Z3 A4 B5 C6 U7 V8 W9 F50; line U1 F50; end");
	program_free(program);
	assert_path("", "U1.\n", "PS0009");
}

/* covers: characters */
static void blanks_count_for_nothing(void **state)
{
	assert_path("", "G 0\tX 1 2\t. 5;\r\nY-\t3.\n", "rapid X12.5; rapid Y-3; end");
}

/* covers: 30i-g-codes */
static void other_numbers_mean_the_same(void **state)
{
	assert_path("5480=6", "G70 G151 X1.\nG71 G150 Y1.\n",
		    "rapid C90; rapid X25.4; rapid Y1; end");
	assert_path("", "G68.2\n", "SW0001");
	assert_path("", "G68.3\n", "PS0010");
}

/* covers: 30i-cycles 30i-rigid-tap */
static void cycles_have_the_later_parameters(void **state)
{
	static const char tap[] = "M29 S100\nG84 Z-1. R0 F100\nM30\n";

	assert_path("5148:Z=2", "G76 Z-4. R0 Q1. F50\n",
		    "line Z-4 F50; orient; rapid Y1; rapid Z0; rapid Y0; end");
	assert_program("1422=50", tap, "PS0011");
	for (int may_hold = 0; may_hold < 2; may_hold++) {
		struct program *program = program_new(may_hold ? "5200#6=1" : "");

		assert_true(program_run(program, tap));
		assert_int_equal(program->actions[0].move.sync, SYNC_RIGID);
		assert_int_equal(!(program->actions[0].flags & ACTION_DEFER_HOLD), may_hold);
		program_free(program);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(all_nine_axes_move_at_once),
		cmocka_unit_test(blanks_count_for_nothing),
		cmocka_unit_test(other_numbers_mean_the_same),
		cmocka_unit_test(cycles_have_the_later_parameters),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
