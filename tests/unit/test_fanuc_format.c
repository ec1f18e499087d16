// SPDX-License-Identifier: GPL-2.0-only
/* Words, numbers and the frame of a program. */
#include <stdlib.h>
#include <string.h>

#include "support/program.h"

/* covers: decimal-point */
static void numbers_follow_the_decimal_point_rules(void **state)
{
	assert_program("", "X250\nY2.5\nZ-.0129\nM30\n",
		       "rapid X0.25; rapid Y2.5; rapid Z-0.012; end");
	assert_program("3401#0=1", "X250\nY+2.5\nM30\n", "rapid X250; rapid Y2.5; end");
	assert_program("", "X1.005\nX8.03\nX0.0009\nM30\n",
		       "rapid X1.005; rapid X8.03; rapid X0; end");
	assert_program("", "G20\nX250\nX.50009\nA250\nM30\n",
		       "rapid X0.635; rapid X12.7; rapid A0.25; end");
	assert_program("", "G20\nG1 X1. F250\nX2. F2.5\nM30\n",
		       "line X25.4 F63.5; line X50.8 F63.5; end");
	assert_program("", "G20\nX.3 G4\nG4 X.3\nM30\n", "dwell 3; dwell 0.3; end");
	assert_program("", "X0000000012.5\nM30\n", "rapid X12.5; end");
	assert_program("", "X3.00000001\nM30\n", "PS0003");
	assert_program("", "A100000.\nM30\n", "PS0003");
	assert_program("", "G20 A20000. X10000.\nM30\n", "PS0003");
}

/* covers: words sequence-number */
static void malformed_words_are_named(void **state)
{
	assert_program("", "N20 X1.\nN5 X2.\nN5 X3.\nM30\n", "rapid X1; rapid X2; rapid X3; end");
	assert_program("", "42\nM30\n", "PS0004");
	assert_program("", "X Y1.\nM30\n", "PS0005");
	assert_program("", "X.\nM30\n", "PS0005");
	assert_program("", "X--1.\nM30\n", "PS0006");
	assert_program("", "X1-2\nM30\n", "PS0006");
	assert_program("", "F-100.\nM30\n", "PS0006");
	assert_program("", "T-1\nM30\n", "PS0006");
	assert_program("", "N-1\nM30\n", "PS0006");
	assert_program("", "X1.2.3\nM30\n", "PS0007");
	assert_program("", "M3.\nM30\n", "PS0007");
	assert_program("", "S100000\nM30\n", "PS0003");
	assert_program("", "U1.\nM30\n", "PS0009");
	assert_program("", "X1e3\nM30\n", "PS0009");
	assert_program("", "X1. $\nM30\n", "PS0009");
	assert_program("", "X\u22125.\nM30\n", "PS0009");
	assert_program("", "X12,5\nM30\n", "SW0004");
	assert_program("", "X-,5\nM30\n", "SW0004");
	assert_program("", "X1. ,Y2.\nM30\n", "PS0053");
}

/* covers: g-code-rules */
static void g_codes_are_modal_by_group(void **state)
{
	assert_program("", "G1 G91 X2. F90.\nX2.\nG1 G0 X2.\nM30\n",
		       "line X2 F90; line X4 F90; rapid X6; end");
	assert_program("", "G13\nM30\n", "PS0010");
	assert_program("", "G1.05\nM30\n", "PS0010");
	assert_program("", "X1. X2.\nM30\n", "rapid X2; end");
	assert_program("3403#6=1", "X1. X2.\nM30\n", "PS5074");
	assert_program("3403#6=1", "G0 G1\nM30\n", "PS5074");
}

static void safety_lines_do_nothing(void **state)
{
	assert_program("",
		       "G0 G17 G21 G40 G49 G80 G90 G94 G98\nG15 G50 G69 G97 G67 G64 G23 G25\n"
		       "G13.1 G40.1 G160 G11 G99 D3\nG50.1 X0 Y0\nM30\n",
		       "end");
	assert_program("", "X5.\nG50.1 X0\nM30\n", "rapid X5; end");
}

static void what_is_not_built_says_so(void **state)
{
	static const char *const blocks[] = { "G2.4 X1.", "G41.2", "G43.4", "G68.2", "G5 P10001" };
	struct program *program = program_new("");

	for (size_t i = 0; i < ARRAY_SIZE(blocks); i++) {
		char text[64];

		snprintf(text, sizeof(text), "%s\nM30\n", blocks[i]);
		assert_runs(program, text, "SW0001");
		assert_non_null(strstr(program->alarm.message, "not built"));
	}
	program_free(program);
}

static void no_word_is_ignored(void **state)
{
	assert_program("", "G1 X1. I2. F100.\nM30\n", "SW0005");
	assert_program("", "G64 P1\nM30\n", "SW0005");
	assert_program("", "G4 P10 Z1.\nM30\n", "SW0005");
	assert_program("", "G55 P2\nM30\n", "SW0005");
}

/* covers: comments */
static void comments_never_run(void **state)
{
	assert_program("", "X1. (Y2.) Z3.\n(M30\n) X2.\nM30\n", "rapid X1 Z3; rapid X2; end");
	assert_program("", "(SLOT (Y9.) Z9.) X1.\nM30\n", "rapid X1; end");
	assert_program("", "(SLOT (A) X1.\nM30\n", "rapid X1; end");
	assert_program("", "(#1 [;] % / \xe4\x83\x5c) x 1 .\t5\nM30\n", "rapid X1.5; end");
}

static void a_semicolon_only_ends_a_line(void **state)
{
	assert_program("", "X1.;\n;\nX2. ; (FAR)\nM30;\n", "rapid X1; rapid X2; end");
	assert_program("", "X1. ; Z-5.\nM30\n", "SW0006");
}

/* covers: tape-frame */
static void the_program_has_a_frame(void **state)
{
	assert_program("", "(SHEET 2)\n% X9.\nO0012 (LID)\nX1.\nM30\n%\njunk\n", "rapid X1; end");
	assert_program("", ":12\nX1.\nM2\n", "rapid X1; end");
	assert_program("", "%\nX1.\n%\nM30\n", "rapid X1; PS5010");
	assert_program("", "O1\nX1.\nO2\nX2.\nM30\n", "rapid X1; PS5010");
	assert_program("", "X1.\n", "rapid X1; PS5010");
}

static void a_block_cut_short_never_runs(void **state)
{
	assert_program("", "X1.\nM30", "rapid X1; end");
	assert_program("", "Z20.\nZ1", "rapid Z20; PS5010");
	assert_program("", "", "PS5010");
}

/* covers: block-skip */
static void switches_skip_blocks(void **state)
{
	const char *text = "/X1.\n/1 Y1.\n/4 Z1.\n/2/4 A1.\nB1. /4 C1.\n/M30\nX7.\nM30\n";
	struct program *program = program_new("");

	assert_runs(program, text, "rapid X1; rapid Y1; rapid Z1; rapid A1; rapid B1 C1; end");
	program->position = (struct vec){ 0 };
	interp_set_block_skip(program->interp, 1 << 1 | 1 << 4);
	assert_runs(program, text, "rapid B1; rapid X7; end");
	program_free(program);
}

static void a_block_has_limits(void **state)
{
	struct program *program = program_new("");
	char text[256];
	char *end = text;

	for (int i = 0; i < 65; i++)
		end = stpcpy(end, "G0");
	stpcpy(end, "\nM30\n");
	assert_runs(program, text + 2, "end");
	assert_runs(program, text, "SW0003");
	assert_runs(program, "M50 M51 M52 M53\nM30\n", "SW0003");
	program_free(program);
}

static void an_alarm_points_at_its_word(void **state)
{
	struct program *program = program_new("");

	assert_false(program_run(program, "X1.\n\n  G1 X2. R7.50 F10.\nM30\n"));
	assert_string_equal(program->alarm.file, "test.nc");
	assert_int_equal(program->alarm.line, 3);
	assert_int_equal(program->alarm.column, 10);
	assert_non_null(strstr(program->alarm.message, "R7.50"));
	program_free(program);
}

static size_t random_text(uint64_t *seed, char *text, size_t size)
{
	static const char *const pieces[] = {
		"G0",	 "G1",	 "G2",	    "G3",  "G4",  "G10L2P1", "G10L10P1R9.", "G18", "G19",
		"G20",	 "G21",	 "G28",	    "G29", "G30", "G43H1",   "G49",	    "G52", "G53",
		"G54.1", "G90",	 "G91",	    "G92", "G93", "G94",     "X1.",	    "X-7", "Y2.5",
		"Y0",	 "Z-3.", "A99999.", "I1.", "J-1", "K0",	     "R4.",	    "F9.", "S5",
		"M3",	 "M6",	 "M8",	    "M5",  "M77", "\n",	     "\n",	    "\n",  "\n",
		"\n",	 "\n",	 "\n",	    "\n",
	};
	int64_t noise_percent = seeded_between(seed, 0, 3) ? 1 : 100;
	size_t length = 0;

	while (length + 16 < size) {
		const char *piece = pieces[seeded_between(seed, 0, ARRAY_SIZE(pieces) - 1)];

		if (seeded_between(seed, 1, 100) <= noise_percent)
			text[length++] = (char)seeded_between(seed, 0, 255);
		else
			length = stpcpy(text + length, piece) - text;
	}
	return length;
}

static void assert_sane_move(const struct action *action, const struct vec *from)
{
	assert_true(vec_length(vec_sub(action->move.from, *from)) == 0);
	for (int axis = 0; axis < MAX_AXES; axis++)
		assert_true(fabs(action->move.to.at[axis]) <= (axis < 3 ? 2000 : 1e6));
	if (action->kind != ACTION_RAPID)
		assert_true(action->move.feed > 0 && action->move.feed <= 240000);
	if (action->kind == ACTION_ARC)
		assert_true(action->move.arc.sweep != 0 &&
			    fabs(action->move.arc.sweep) <= 2 * M_PI);
}

static void random_input_gives_sane_moves_and_messages(void **state)
{
	struct program *program = program_new("");
	uint64_t seed = 1;

	for (int round = 0; round < 20000; round++) {
		struct vec at = program->position;
		char text[96];

		program_run_bytes(program, text, random_text(&seed, text, sizeof(text)));
		for (size_t i = 0; i < program->count; i++) {
			if (program->actions[i].kind > ACTION_ARC)
				continue;
			assert_sane_move(&program->actions[i], &at);
			at = program->actions[i].move.to;
		}
		for (const char *c = program->alarm.message; *c; c++)
			assert_in_range(*c, ' ', '~');
	}
	program_free(program);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(numbers_follow_the_decimal_point_rules),
		cmocka_unit_test(malformed_words_are_named),
		cmocka_unit_test(g_codes_are_modal_by_group),
		cmocka_unit_test(safety_lines_do_nothing),
		cmocka_unit_test(what_is_not_built_says_so),
		cmocka_unit_test(no_word_is_ignored),
		cmocka_unit_test(comments_never_run),
		cmocka_unit_test(a_semicolon_only_ends_a_line),
		cmocka_unit_test(the_program_has_a_frame),
		cmocka_unit_test(a_block_cut_short_never_runs),
		cmocka_unit_test(switches_skip_blocks),
		cmocka_unit_test(a_block_has_limits),
		cmocka_unit_test(an_alarm_points_at_its_word),
		cmocka_unit_test(random_input_gives_sane_moves_and_messages),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
