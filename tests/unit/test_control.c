// SPDX-License-Identifier: GPL-2.0-only
/* The cycle as an operator sees it, on a local servo core. */
#include "support/random_path.h"

#include <stdlib.h>

#include "control/control.h"
#include "plan/sequence.h"

struct shop {
	struct machine machine;
	struct link *link;
	struct interp *interp;
	struct control *control;
	const struct control_view *view;
	struct cycle_options options;
	struct alarm why;
};

static int setup(void **state)
{
	struct shop *shop = calloc(1, sizeof(*shop));

	shop->machine = stand_mill();
	shop->machine.tool_change = TOOL_CHANGE_MANUAL;
	shop->machine.spindle.settle_time = 0.5;
	shop->link = link_open_local(&shop->machine, &shop->why);
	shop->interp = interp_new(&shop->machine, &shop->why);
	shop->control = control_new(&shop->machine, shop->interp, shop->link, &shop->why);
	shop->view = control_view(shop->control);
	*state = shop;
	return control_home_here(shop->control, 0, &shop->why);
}

static int teardown(void **state)
{
	struct shop *shop = *state;

	control_free(shop->control);
	interp_free(shop->interp);
	link_close(shop->link);
	free(shop);
	return 0;
}

static int start(struct shop *shop, const char *text)
{
	struct scratch_file file = scratch_file_new(text, strlen(text));
	struct program_file program = { file.path, "part.nc" };
	int result = control_run(shop->control, &program, 1, &shop->options, &shop->why);

	scratch_file_free(&file);
	return result;
}

static void pass(struct shop *shop, int ms)
{
	do {
		while (control_poll(shop->control))
			;
		link_tick(shop->link);
	} while (--ms > 0);
}

static void wait_for(struct shop *shop, enum control_state state)
{
	for (int ms = 0; shop->view->state != state; ms++) {
		assert_true(ms < 100000);
		pass(shop, 1);
	}
}

#define press(shop, button) assert_int_equal(button((shop)->control, &(shop)->why), 0)
#define assert_x(shop, x) assert_close((shop)->view->position.at[0], x, 1e-9)

/* covers: m-codes */
static void stops_and_tool_changes_wait_for_the_operator(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "S100 M03\nG00 X1.\nM01\nX2. M00\nX3.\nT4 M06\nX4.\nM30\n"),
			 0);
	wait_for(shop, CONTROL_WAITING);
	pass(shop, 1000);
	assert_x(shop, 2);
	assert_string_equal(shop->view->prompt, "program stop");
	press(shop, control_start);
	wait_for(shop, CONTROL_WAITING);
	assert_x(shop, 3);
	assert_string_equal(shop->view->prompt, "fit tool 4");
	assert_int_equal(shop->view->servo.spindle_mrpm, 0);
	press(shop, control_start);
	wait_for(shop, CONTROL_READY);
	assert_x(shop, 4);
	assert_int_equal(shop->view->result, CYCLE_FINISHED);

	shop->options.optional_stop = true;
	assert_int_equal(start(shop, "G00 X1.\nM01\nX2.\nM30\n"), 0);
	wait_for(shop, CONTROL_WAITING);
	assert_x(shop, 1);
}

static void the_spindle_settles_before_a_cut_and_stops_before_it_reverses(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "S500 M03 M08\nG01 X1. F60\nM04\nX2.\nM30\n"), 0);
	pass(shop, 495);
	assert_int_equal(shop->view->servo.spindle_mrpm, 500000);
	assert_x(shop, 0);
	pass(shop, 1250);
	assert_int_equal(shop->view->servo.spindle_mrpm, 0);
	assert_int_equal(shop->view->servo.outputs, OUTPUT_FLOOD);
	pass(shop, 500);
	assert_int_equal(shop->view->servo.spindle_mrpm, -500000);
	assert_x(shop, 1);
	wait_for(shop, CONTROL_READY);
	assert_int_equal(shop->view->servo.spindle_mrpm, 0);
	assert_int_equal(shop->view->servo.outputs, 0);
}

static void a_reset_keeps_the_offsets_reached_and_drops_those_read_ahead(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(
		start(shop, "G10 L2 P1 X5.\nG01 X50. F600\nG10 L2 P1 X70.\nG55 X60.\nM30\n"), 0);
	pass(shop, 1000);
	press(shop, control_reset);
	wait_for(shop, CONTROL_READY);
	assert_int_equal(shop->view->result, CYCLE_RESET);
	assert_between(shop->view->position.at[0], 9, 11);
	assert_int_equal(start(shop, "G00 X1.\nM30\n"), 0);
	wait_for(shop, CONTROL_READY);
	assert_x(shop, 6);
	assert_close(shop->view->work_position.at[0], 1, 1e-9);
}

static void a_program_alarm_comes_after_the_blocks_before_it(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "S100 M03\nG01 X5. F600\nG14 X9.\nM30\n"), 0);
	wait_for(shop, CONTROL_ALARM);
	assert_x(shop, 5);
	assert_string_equal(shop->view->alarm.code, "PS0010");
	assert_int_equal(shop->view->alarm.line, 3);
	assert_int_equal(shop->view->servo.spindle_mrpm, 0);
	assert_int_equal(start(shop, "M30\n"), -1);
	press(shop, control_reset);
	assert_int_equal(start(shop, "M30\n"), 0);
}

static void a_hold_before_the_first_move_keeps_the_machine_still(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "T1 M06\nG00 X5.\nM30\n"), 0);
	wait_for(shop, CONTROL_WAITING);
	press(shop, control_start);
	press(shop, control_hold);
	pass(shop, 1000);
	assert_x(shop, 0);
	assert_int_equal(shop->view->state, CONTROL_HOLD);
	assert_int_equal(start(shop, "M30\n"), -1);
	press(shop, control_start);
	wait_for(shop, CONTROL_READY);
	assert_x(shop, 5);
}

static void a_control_that_stalls_finds_the_alarm_and_its_line(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "G00 X1.\nG01 X500. F600\nM30\n"), 0);
	pass(shop, 1000);
	link_elapse(shop->link, 500);
	wait_for(shop, CONTROL_ALARM);
	assert_string_equal(shop->view->alarm.code, "SW0104");
	assert_int_equal(shop->view->alarm.line, 2);
	assert_true(shop->view->homed);
}

static void a_program_after_a_reset_at_any_moment_ends_where_it_says(void **state)
{
	struct shop *shop = *state;
	uint64_t seed = 1;

	for (int round = 0; round < 40; round++) {
		assert_int_equal(start(shop, "G90 G00 X3. Y1.\nG02 I4. F3000\nG01 X-2.\nM30\n"), 0);
		pass(shop, seeded_between(&seed, 1, 900));
		press(shop, control_reset);
		wait_for(shop, CONTROL_READY);
		assert_int_equal(start(shop, "G90 G01 X7. F9000\nM30\n"), 0);
		wait_for(shop, CONTROL_READY);
		assert_int_equal(shop->view->result, CYCLE_FINISHED);
		assert_x(shop, 7);
	}
}

/* covers: g84 */
static void a_tap_ignores_the_override_and_leaves_its_hole_before_a_hold(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(control_override(shop->control, SWARF_CLASS_FEED, 10, &shop->why), 0);
	assert_int_equal(start(shop, "S600 M03\nG99 G84 Z-11. R-1. F600\nX9.\nG80\nM30\n"), 0);
	pass(shop, 1000);
	assert_close(pm_to_mm(shop->view->servo.joint[2].velocity_pm_s), -10, 1e-5);
	press(shop, control_hold);
	assert_int_equal(control_reverse(shop->control, true, &shop->why), 0);
	pass(shop, 1000);
	assert_int_equal(shop->view->servo.spindle_mrpm, -600000);
	assert_close(pm_to_mm(shop->view->servo.joint[2].velocity_pm_s), 10, 1e-5);
	pass(shop, 5000);
	assert_close(shop->view->position.at[2], -1, 1e-9);
	assert_x(shop, 0);
}

/* covers: sysvar-position sysvar-timers macro-dprnt macro-read-ahead */
static void a_macro_reads_the_machine_and_prints_when_it_gets_there(void **state)
{
	struct shop *shop = *state;
	char printed[64] = "";

	shop->options.printer = fmemopen(printed, sizeof(printed), "w");
	assert_int_equal(start(shop, "G01 X12. F720\nPOPEN\nDPRNT[X#5021[23]]\n#3001=0\n"
				     "WHILE[#3001 LT 2000]DO1\nEND1\nG00 X0\nM30\n"),
			 0);
	pass(shop, 990);
	assert_string_equal(printed, "");
	pass(shop, 2000);
	assert_string_equal(printed, "X 12.000\n");
	assert_x(shop, 12);
	pass(shop, 300);
	assert_x(shop, 0);
	fclose(shop->options.printer);
}

static void what_the_machine_cannot_do_is_refused_before_anything_moves(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "#500=13\nM30\n"), 0);
	wait_for(shop, CONTROL_READY);
	assert_int_equal(start(shop, "G00 X5.\nM00\nM#500\nM30\n"), 0);
	wait_for(shop, CONTROL_ALARM);
	assert_string_equal(shop->view->alarm.code, "SW0107");
	assert_int_equal(shop->view->alarm.line, 3);
	press(shop, control_reset);
	assert_int_equal(start(shop, "#500=1\nS500 M03\nG76 X5. Z-9. R1. Q0.2 F60\nM30\n"), 0);
	wait_for(shop, CONTROL_ALARM);
	assert_non_null(strstr(shop->view->alarm.message, "spindle orientation"));
	assert_x(shop, 0);
	press(shop, control_reset);
	assert_int_equal(start(shop, "G00 X#500\nM30\n"), 0);
	wait_for(shop, CONTROL_READY);
	assert_x(shop, 13);
}

/* Two blocks without a move hide the inner corner, so the tool runs into the next wall. */
static void an_overcut_waits_for_the_operator_before_anything_moves(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "G10 L12 P1 R3.\nG41 D1 G01 X10. F6000\nX30.\nM08\nM09\n"
				     "Y20.\nG40 X10.\nM30\n"),
			 0);
	pass(shop, 500);
	assert_int_equal(shop->view->state, CONTROL_WAITING);
	assert_memory_equal(shop->view->prompt, "SW0090", 6);
	assert_x(shop, 0);
	press(shop, control_start);
	wait_for(shop, CONTROL_READY);
	assert_x(shop, 10);
}

static void reverse_does_not_pass_a_tool_change(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "G00 X5.\nT2 M06\nG01 X50. F600\nM30\n"), 0);
	wait_for(shop, CONTROL_WAITING);
	press(shop, control_start);
	pass(shop, 500);
	assert_int_equal(control_reverse(shop->control, true, &shop->why), 0);
	pass(shop, 2000);
	assert_x(shop, 5);
}

/* covers: macro-while */
static void an_endless_loop_can_be_reset(void **state)
{
	struct shop *shop = *state;

	assert_int_equal(start(shop, "DO1\n#100=#100+1\nEND1\nM30\n"), 0);
	pass(shop, 2);
	assert_int_equal(shop->view->state, CONTROL_RUNNING);
	press(shop, control_reset);
	wait_for(shop, CONTROL_READY);
	assert_int_equal(shop->view->result, CYCLE_RESET);
}

#define in_shop(test) cmocka_unit_test_setup_teardown(test, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		in_shop(stops_and_tool_changes_wait_for_the_operator),
		in_shop(the_spindle_settles_before_a_cut_and_stops_before_it_reverses),
		in_shop(a_reset_keeps_the_offsets_reached_and_drops_those_read_ahead),
		in_shop(a_program_alarm_comes_after_the_blocks_before_it),
		in_shop(a_hold_before_the_first_move_keeps_the_machine_still),
		in_shop(a_control_that_stalls_finds_the_alarm_and_its_line),
		in_shop(a_tap_ignores_the_override_and_leaves_its_hole_before_a_hold),
		in_shop(a_macro_reads_the_machine_and_prints_when_it_gets_there),
		in_shop(what_the_machine_cannot_do_is_refused_before_anything_moves),
		in_shop(an_overcut_waits_for_the_operator_before_anything_moves),
		in_shop(reverse_does_not_pass_a_tool_change),
		in_shop(an_endless_loop_can_be_reset),
		in_shop(a_program_after_a_reset_at_any_moment_ends_where_it_says),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
