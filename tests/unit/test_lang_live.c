// SPDX-License-Identifier: GPL-2.0-only
/* Barriers, probing, interrupts, warnings and the budget, against a machine that the test plays. */
#include <stdlib.h>
#include <string.h>

#include "support/program.h"

/* covers: g31-skip g31-p90-continuous */
static void without_a_machine_no_signal_comes(void **state)
{
	assert_program("", "G31 X5. F9.\nY#5061\nG31 P90 X1. Y1.\n",
		       "line X5 F9; rapid Y5; PS5068");
}

struct rig {
	struct live live;
	bool at_rest;
};

static bool read_rig(void *context, struct live *live)
{
	const struct rig *rig = context;

	*live = rig->live;
	return rig->at_rest;
}

static struct program *start(const char *settings, const char *text, struct rig *rig)
{
	struct program *program = program_new(settings);

	interp_set_live(program->interp, rig ? read_rig : NULL, rig);
	assert_int_equal(program_start(program, text, strlen(text)), 0);
	return program;
}

static enum interp_result pull(struct program *program, struct action *action)
{
	enum interp_result result;

	do {
		result = interp_next(program->interp, action, &program->alarm);
	} while (result == INTERP_BUSY);
	return result;
}

/* The next action, reaching whatever the interpreter waits for. */
static struct action next(struct program *program)
{
	struct action action;
	enum interp_result result;

	for (int tries = 0; (result = pull(program, &action)) == INTERP_WAIT && tries < 9; tries++)
		interp_reach(program->interp, interp_block(program->interp));
	assert_int_equal(result, INTERP_ACTION);
	return action;
}

/* covers: sysvar-skip sysvar-inputs sysvar-mirror g31-multistage macro-read-ahead */
static void a_probe_goes_on_from_where_it_stopped(void **state)
{
	struct rig rig = { .live = { .position.at[0] = 4.1,
				     .latch.at[0] = 4,
				     .skipped = true,
				     .inputs = 8,
				     .mirrored = 2 } };
	struct program *program = start(
		"6203=00000110", "G31 P2 X9. F50.\nG91 X-1. Y#5061 Z[#1003+#3007]\nM30\n", &rig);
	struct action action = next(program);

	assert_int_equal(action.skip.inputs, 6);
	assert_string_equal(action_needs(&action), "a skip input");
	interp_reach(program->interp, interp_block(program->interp));
	assert_int_equal(pull(program, &action), INTERP_WAIT);
	rig.at_rest = true;
	action = next(program);
	assert_true(action.move.from.at[0] == 4.1 && action.move.to.at[0] == 3.1);
	assert_true(action.move.to.at[1] == 4 && action.move.to.at[2] == 3);
	program_free(program);
}

/* covers: g37 */
static void the_gauge_corrects_the_wear(void **state)
{
	struct rig rig = { { .position.at[2] = -50.6, .latch.at[2] = -50.5, .skipped = true },
			   true };
	struct program *program =
		start("6241=100 6251=5000 6254=2000", "H2\nG37 Z-50.\nX#10002\nM30\n", &rig);

	assert_true(next(program).move.to.at[2] == -45);
	assert_true(next(program).move.to.at[2] == -52);
	assert_true(next(program).move.to.at[0] == -0.5);
	program_free(program);
}

static void variables_and_parameters_change_when_reached(void **state)
{
	struct program *program =
		start("", "#500=1\n#100=1\n#500=2\nG10 L50\nN5114 R7\nG11\nM30\n", NULL);
	double value;

	assert_int_equal(next(program).kind, ACTION_END);
	assert_false(interp_variable(program->interp, 500, &value));
	interp_reach(program->interp, 2);
	interp_reset(program->interp);
	assert_true(interp_variable(program->interp, 500, &value) && value == 1);
	assert_false(interp_variable(program->interp, 100, &value));
	assert_int_equal(interp_parameters(program->interp)->chip_break, 0);
	program_free(program);
}

/* covers: macro-interrupt macro-interrupt-types macro-interrupt-state */
static void an_interrupt_undoes_the_reading_ahead(void **state)
{
	static const char *const texts[] = {
		"M96 P9\nG91 G1 X8. F50.\n#1=#1+1\nX#1\nM30\nO9\nG90 G0 Z5.\nM99\n",
		"M96 P9\nG91 G1 X8. F50.\n#1=#1+1\nX#1\nM30\nO9\n#1=5\nM99\n",
	};

	for (int resumes = 0; resumes < 2; resumes++) {
		struct program *program = start("", texts[resumes], NULL);
		struct action cut = next(program), action;
		struct vec stopped = { { 3 } };

		next(program);
		assert_int_equal(interp_interrupt_due(program->interp, false), INTERRUPT_OFF);
		interp_reach(program->interp, cut.block);
		assert_int_equal(interp_interrupt_due(program->interp, true), INTERRUPT_AT_ONCE);
		assert_int_equal(interp_interrupt(program->interp, &cut.move.to, &stopped), 0);
		assert_int_equal(interp_interrupt(program->interp, &cut.move.to, &stopped), -1);
		action = next(program);
		assert_true(action.kind == ACTION_INTERRUPTED && action.resume == resumes);
		if (!resumes)
			assert_true(next(program).move.to.at[2] == 5);
		action = next(program);
		assert_true(action.kind == ACTION_LINE &&
			    action.move.to.at[0] == (resumes ? 9 : 4));
		program_free(program);
	}
}

static void an_endless_loop_yields_until_the_budget_ends_it(void **state)
{
	struct program *program = start("", "M98 P2\nM30\nO2\nN1 GOTO1\n", NULL);
	struct action action;

	assert_int_equal(interp_next(program->interp, &action, &program->alarm), INTERP_BUSY);
	interp_set_budget(program->interp, 5000);
	assert_int_equal(pull(program, &action), INTERP_ALARM);
	assert_string_equal(program->alarm.code, "SW0010");
	assert_string_equal(program->alarm.source, "N1 GOTO1");
	assert_string_equal(program->alarm.calls, "    in O0002, called from test.nc:1\n");
	program_free(program);
}

static void collect(void *context, const struct alarm *warning)
{
	memcpy((char *)context + strlen(context), warning->code, strlen(warning->code));
}

static void likely_mistakes_are_warned_of(void **state)
{
	struct program *program = program_new("");
	char codes[128] = "";

	interp_set_warnings(program->interp, collect, codes);
	assert_true(program_run(
		program,
		"X10\nG1 X0 F9.\nS9 M3\nG2 X4.05 I2.\nM55\nG0 G43 H1 Z0\nG53 Z0\nZ1.\nM30\n"));
	assert_string_equal(codes, "SW0050SW0051SW0052SW0053SW0054");
	program_free(program);
}

/* covers: sysvar-clock */
static void the_date_is_that_of_the_machine(void **state)
{
	struct tm noon = { .tm_year = 131,
			   .tm_mon = 2,
			   .tm_mday = 4,
			   .tm_hour = 12,
			   .tm_sec = 7,
			   .tm_isdst = -1 };
	struct rig rig = { { .now = mktime(&noon) }, true };
	struct program *program = start("", "X[#3011-20310000] Y[#3012-120000]\nM30\n", &rig);
	struct action action = next(program);

	assert_true(action.move.to.at[0] == 304 && action.move.to.at[1] == 7);
	program_free(program);
}

static void a_long_search_yields_and_a_long_cycle_streams(void **state)
{
	struct program *program;
	struct action action;
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	fputs("GOTO7\n", out);
	for (int i = 0; i < 20000; i++)
		fputs("X9.\n", out);
	fputs("N7 G91 G83 Y0.1 Z-100. Q0.1 F9. K9999\nM30\n", out);
	fclose(out);
	program = start("", text, NULL);
	assert_int_equal(interp_next(program->interp, &action, &program->alarm), INTERP_BUSY);
	for (int i = 0; i < 10000; i++)
		assert_true(next(program).move.to.at[0] == 0);
	assert_int_equal(interp_block(program->interp), 1);
	free(text);
	program_free(program);
}

static void assert_move_to(struct program *program, int axis, double position, double feed)
{
	struct action action = next(program);

	assert_int_equal(action.kind, feed > 0 ? ACTION_LINE : ACTION_RAPID);
	assert_true(fabs(action.move.to.at[axis] - position) < 1e-9);
	assert_true(fabs(action.move.feed - feed) < 1e-9);
}

static void end_at(struct rig *rig, struct vec position, bool skipped)
{
	rig->live.position = rig->live.latch = position;
	rig->live.skipped = skipped;
}

/* covers: g83-small-hole */
static void an_overload_forces_a_retraction_and_eases_the_next_peck(void **state)
{
	struct rig rig = { .at_rest = true };
	struct program *program =
		start("5163=50 5164=50 5166=80 5170=110 5171=111 5174=200",
		      "S900 M3\nM50\nG83 Z-4. Q3. F50. I700\nG0 X#110 Y#111\nM30\n", &rig);
	struct action action;

	assert_int_equal(next(program).kind, ACTION_SPINDLE);
	assert_int_equal(next(program).kind, ACTION_SIGNAL);
	assert_move_to(program, 2, -3, 50);
	end_at(&rig, (struct vec){ { 0, 0, -1.5 } }, true);
	assert_move_to(program, 2, 0, 700);
	assert_true(next(program).spindle.rpm == 450);
	assert_move_to(program, 2, -1.3, 700);
	end_at(&rig, (struct vec){ { 0, 0, -1.3 } }, false);
	assert_move_to(program, 2, -4, 40);
	end_at(&rig, (struct vec){ { 0, 0, -4 } }, false);
	assert_move_to(program, 2, 0, 0);
	assert_false(next(program).signal.on);
	assert_true(next(program).spindle.rpm == 900);
	action = next(program);
	assert_true(action.move.to.at[0] == 1 && action.move.to.at[1] == 1);
	program_free(program);
}

/* covers: g77 */
static void the_gauge_cuts_an_infeed_short_but_not_a_stroke(void **state)
{
	for (int in_stroke = 0; in_stroke < 2; in_stroke++) {
		struct rig rig = { .at_rest = true };
		struct program *program = start("", "G77 I-1. J-1. K-9. X6. R5. F50.\nM30\n", &rig);
		struct action action;

		assert_move_to(program, 1, -1, 5);
		end_at(&rig, (struct vec){ { 0, -1 } }, false);
		assert_int_equal(next(program).skip.mode, SKIP_LATCH);
		end_at(&rig, (struct vec){ { 6, -1 } }, in_stroke);
		if (!in_stroke) {
			assert_int_equal(next(program).skip.mode, SKIP_STOP);
			end_at(&rig, (struct vec){ { 6, -1.4 } }, true);
		}
		action = next(program);
		assert_true(action.move.to.at[0] == 0 &&
			    action.move.to.at[1] == (in_stroke ? -1 : -1.4));
		assert_int_equal(next(program).kind, ACTION_END);
		program_free(program);
	}
}

/* covers: g88 */
static void after_the_hand_retraction_the_tool_rises_before_it_crosses(void **state)
{
	struct rig rig = { .at_rest = true };
	struct program *program = start("", "G88 Z-8. R-1. F50.\nM30\n", &rig);
	struct action action;

	assert_move_to(program, 2, -1, 0);
	assert_move_to(program, 2, -8, 50);
	assert_int_equal(next(program).spindle.state, SPINDLE_STOP);
	assert_int_equal(next(program).handshake, HANDSHAKE_MANUAL_RETRACT);
	end_at(&rig, (struct vec){ { -0.5, 0, -6 } }, false);
	action = next(program);
	assert_true(action.move.to.at[0] == -0.5 && action.move.to.at[2] == -1);
	action = next(program);
	assert_true(action.move.to.at[0] == -0.5 && action.move.to.at[2] == 0);
	assert_move_to(program, 0, 0, 0);
	program_free(program);
}

/* covers: macro-interrupt macro-interrupt-types */
static void a_held_signal_interrupts_again_only_by_level(void **state)
{
	static const char text[] = "M96 P9\nX1.\nX2.\nM97\nX3.\nM30\nO9\nG91 Z1.\nM99\n";

	for (int level = 0; level < 2; level++) {
		struct program *program =
			start(level ? "6003#2=1 6003#3=1" : "6003#2=1", text, NULL);
		struct action action = next(program);

		interp_reach(program->interp, action.block);
		assert_int_equal(interp_interrupt_due(program->interp, true),
				 INTERRUPT_AT_BLOCK_END);
		assert_int_equal(interp_interrupt(program->interp, &action.move.to, NULL), 0);
		action = next(program);
		assert_true(action.move.to.at[0] == 1 && action.move.to.at[2] == 1);
		interp_reach(program->interp, action.block);
		assert_int_equal(interp_interrupt_due(program->interp, true), INTERRUPT_OFF);
		action = next(program);
		assert_true(action.move.to.at[0] == 2);
		interp_reach(program->interp, action.block);
		assert_int_equal(interp_interrupt_due(program->interp, true),
				 level ? INTERRUPT_AT_BLOCK_END : INTERRUPT_OFF);
		interp_reach(program->interp, next(program).block);
		assert_int_equal(interp_interrupt_due(program->interp, true), INTERRUPT_OFF);
		program_free(program);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(without_a_machine_no_signal_comes),
		cmocka_unit_test(a_probe_goes_on_from_where_it_stopped),
		cmocka_unit_test(the_gauge_corrects_the_wear),
		cmocka_unit_test(variables_and_parameters_change_when_reached),
		cmocka_unit_test(an_interrupt_undoes_the_reading_ahead),
		cmocka_unit_test(an_endless_loop_yields_until_the_budget_ends_it),
		cmocka_unit_test(likely_mistakes_are_warned_of),
		cmocka_unit_test(the_date_is_that_of_the_machine),
		cmocka_unit_test(a_long_search_yields_and_a_long_cycle_streams),
		cmocka_unit_test(an_overload_forces_a_retraction_and_eases_the_next_peck),
		cmocka_unit_test(the_gauge_cuts_an_infeed_short_but_not_a_stroke),
		cmocka_unit_test(after_the_hand_retraction_the_tool_rises_before_it_crosses),
		cmocka_unit_test(a_held_signal_interrupts_again_only_by_level),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
