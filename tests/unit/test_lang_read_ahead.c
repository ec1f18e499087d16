// SPDX-License-Identifier: GPL-2.0-only
/* Reading ahead changes nothing until the machine gets there. */
#include <stdlib.h>
#include <string.h>

#include "support/program.h"

static void start(struct program *program, const char *text)
{
	assert_int_equal(program_start(program, text, strlen(text)), 0);
}

/* Pulls actions, and reaches none, until the end, an alarm or a full journal. */
static enum interp_result read_ahead(struct program *program)
{
	for (;;) {
		struct action action;
		enum interp_result result = interp_next(program->interp, &action, &program->alarm);

		if (result == INTERP_ACTION ? action.kind == ACTION_END : result != INTERP_BUSY)
			return result;
	}
}

/* @lines @times over, then M30. The caller frees it. */
static char *repeat(const char *lines, int times)
{
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	for (int i = 0; i < times; i++)
		fputs(lines, out);
	fputs("M30\n", out);
	fclose(out);
	return text;
}

static void offsets_and_progress_follow_the_block_reached(void **state)
{
	struct program *program = program_new("");
	struct interp *interp = program->interp;

	start(program, "G10 L2 P2 X5.\n(NO BLOCK)\nG55\nG52 X1.\nM30\n%\n");
	assert_int_equal(read_ahead(program), INTERP_ACTION);
	assert_int_equal(interp_block(interp), 4);
	assert_true(interp_progress(interp) == 0);
	interp_reach(interp, 1);
	assert_true(interp_work_offset(interp).at[0] == 0);
	assert_true(interp_progress(interp) == 14.0 / 43);
	interp_reach(interp, 2);
	assert_true(interp_work_offset(interp).at[0] == 5);
	interp_reach(interp, 4);
	assert_true(interp_work_offset(interp).at[0] == 6);
	assert_true(interp_progress(interp) == 1);
	program_free(program);
}

static void a_block_is_whole_once_its_last_action_is_out(void **state)
{
	struct program *program = program_new("");
	struct action action;

	start(program, "G90\nX1. M3\nM30\n");
	for (int i = 0; i < 2; i++) {
		assert_int_equal(interp_next(program->interp, &action, &program->alarm),
				 INTERP_ACTION);
		assert_int_equal(action.block, 2);
		assert_int_equal(interp_block(program->interp), 1 + i);
	}
	program_free(program);
}

static void a_faulty_block_changes_nothing(void **state)
{
	struct program *program = program_new("");

	start(program, "G10 L2 P1 X5.\nG91 G10 L2 P1 X9. Y9. R1.\nM30\n");
	assert_int_equal(read_ahead(program), INTERP_ALARM);
	interp_reach(program->interp, UINT64_MAX);
	interp_reset(program->interp);
	assert_runs(program, "X1. Y1.\nM30\n", "rapid X6 Y1; end");
	program_free(program);
}

static void a_long_silence_is_read_in_shares(void **state)
{
	struct program *program = program_new("");
	char *text = repeat("(NOTHING)\n", 10000);
	struct action action;

	start(program, text);
	assert_int_equal(interp_next(program->interp, &action, &program->alarm), INTERP_BUSY);
	assert_int_equal(read_ahead(program), INTERP_ACTION);
	free(text);
	program_free(program);
}

static void the_reader_gets_far_ahead_and_then_waits(void **state)
{
	struct program *program = program_new("");
	char *text = repeat("G0 X1. F100.\nG1 X2. F200.\n", 300000);

	start(program, text);
	assert_int_equal(read_ahead(program), INTERP_WAIT);
	assert_true(interp_block(program->interp) >= 200000);
	/* Staying behind makes the journal wrap. */
	do {
		interp_reach(program->interp, interp_block(program->interp) - 1000);
	} while (read_ahead(program) == INTERP_WAIT);
	assert_int_equal(interp_block(program->interp), 600001);
	interp_reach(program->interp, 599999);
	interp_reset(program->interp);
	assert_runs(program, "X3.\nG1 X4.\nM30\n", "rapid X3; line X4 F100; end");
	free(text);
	program_free(program);
}

static char *append_random_block(uint64_t *seed, char *end)
{
	static const char *const starts[] = {
		"G10 L2 P1 X", "G10 L2 P2 Y", "G10 L20 P9 Z", "G10 L10 P1 R", "G10 L11 P2 R",
		"G52 X",       "G92 Y",	      "G28 X",	      "G55 X",	      "G54 Y",
		"G54.1 P9 Z",  "G91 X",	      "G90 Y",	      "G20 X",	      "G21 X",
		"G43 H1 Z",    "G44 H2 Z",    "G49 Z",	      "G0 X",	      "G1 F10",
		"G18 Z",       "M3 S",	      "M8 T",	      "M6 T",
	};

	end = stpcpy(end, starts[seeded_between(seed, 0, ARRAY_SIZE(starts) - 1)]);
	return end + sprintf(end, "%d\n", (int)seeded_between(seed, 1, 999));
}

/* Its moves depend on every mode and offset that the random blocks change. */
static const char *reveal_state(struct program *program)
{
	program->position = (struct vec){ 0 };
	assert_true(program_run(program, "X1. Y1. Z1. M4 M6 M7\nG29 X0\nG3 I1.\nG90 G0 G54 X0 Y0\n"
					 "G55 X0 Y0\nG54.1 P9 G43 H1 Z0\nH2\nM30\n"));
	return program_summary(program);
}

static void a_reset_after_reading_ahead_equals_never_having_read_on(void **state)
{
	static const char *const settings[] = { "", "5003#6=1", "1202#3=1" };
	uint64_t seed = 5;

	for (int round = 0; round < 300; round++) {
		struct program *ahead = program_new(settings[round % 3]);
		struct program *plain = program_new(settings[round % 3]);
		int reached = (int)seeded_between(&seed, 1, 60);
		char text[2048];
		char *end = stpcpy(text, "G28 X0 F50.\n"), *cut = end;

		for (int block = 2; block <= 60; block++) {
			end = append_random_block(&seed, end);
			cut = block == reached ? end : cut;
		}
		stpcpy(end, "M30\n");
		start(ahead, text);
		assert_int_equal(read_ahead(ahead), INTERP_ACTION);
		interp_reach(ahead->interp, reached);
		interp_reset(ahead->interp);

		stpcpy(cut, "M30\n");
		assert_true(program_run(plain, text));
		assert_string_equal(reveal_state(ahead), reveal_state(plain));
		program_free(ahead);
		program_free(plain);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(offsets_and_progress_follow_the_block_reached),
		cmocka_unit_test(a_block_is_whole_once_its_last_action_is_out),
		cmocka_unit_test(a_faulty_block_changes_nothing),
		cmocka_unit_test(a_long_silence_is_read_in_shares),
		cmocka_unit_test(the_reader_gets_far_ahead_and_then_waits),
		cmocka_unit_test(a_reset_after_reading_ahead_equals_never_having_read_on),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
