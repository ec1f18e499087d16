// SPDX-License-Identifier: GPL-2.0-only
/* Coordinate systems, reference positions and tool lengths. */
#include "support/program.h"

/* covers: g54-g59 g10-l2 */
static void work_systems_apply_at_the_next_absolute_word(void **state)
{
	assert_program("",
		       "G10 L2 P1 X7.\nG10 L2 P6 X40. Y50.\nX1.\nG59\nY1.\nG91 X1.\nG90 X1.\n"
		       "M30\n",
		       "rapid X8; rapid Y51; rapid X9; rapid X41; end");
	assert_program("",
		       "G10 L2 P0 Z-2.\nG10 L2 P3 Z-30.\nG91 G10 L2 P3 Z-.5\nG90 G56 Z0\n"
		       "G54 Z0\nM30\n",
		       "rapid Z-32.5; rapid Z-2; end");
	assert_program("", "G10 L2 P7 X1.\nM30\n", "PS0031");
	assert_program("", "G10 L2 X1.\nM30\n", "PS0031");
	assert_program("", "G10 P1 X1.\nM30\n", "SW0009");
	assert_program("", "G91 G10 L2 P1 X99999.\nG10 L2 P1 X1.\nM30\n", "PS0032");
}

/* covers: g54.1-additional */
static void additional_systems_are_picked_by_p(void **state)
{
	assert_program("", "G10 L20 P1 X3.\nG10 L20 P300 X6.\nG54.1 X0\nG54 P300 X0\nG54 X0\nM30\n",
		       "rapid X3; rapid X6; rapid X0; end");
	assert_program("", "G54.1 P0\nM30\n", "PS0030");
	assert_program("", "G10 L20 P301 X1.\nM30\n", "PS0030");
	assert_program("", "G54 G4 P5\nM30\n", "PS0030");
}

/* covers: g52-local */
static void a_local_origin_replaces_the_last(void **state)
{
	assert_program("",
		       "G10 L2 P2 X100.\nG52 X5. Y6.\nX0 Y0\nG52 X7.\nG55 X0 Y0\nG52 X0\nX0\n"
		       "M30\n",
		       "rapid X5 Y6; rapid X107; rapid X100; end");
}

/* covers: g92-set g92.1-preset */
static void g92_shifts_every_system(void **state)
{
	assert_program("", "G10 L2 P0 X1.\nG10 L2 P2 X50.\nX9.\nG92 X4.\nX0\nG55 X0\nM30\n",
		       "rapid X10; rapid X6; rapid X56; end");
	assert_program("", "G52 X3. Y3.\nG92 X0\nX1. Y1.\nG52 X0\nX2.\nM30\n",
		       "rapid X1 Y4; rapid X2; end");
	assert_program("", "G10 L10 P2 R15.\nG43 H2 Z5.\nG92 Z1.\nZ0\nM30\n",
		       "rapid Z20; rapid Z19; end");
	assert_program("", "G92 X5. Y5.\nG92.1 Y0\nX1. Y1.\nM30\n", "rapid X-4 Y1; end");
	assert_program("", "G92.1\nM30\n", "SW0009");
	assert_program("", "G92.1 X1.\nM30\n", "SW0005");
}

/* covers: g53-machine */
static void g53_is_one_rapid_in_machine_coordinates(void **state)
{
	assert_program("", "G10 L2 P1 X30.\nG1 F60.\nG53 X-4.\nX0\nM30\n",
		       "rapid X-4; line X30 F60; end");
	assert_program("", "X5.\nG91 G53 X1.\nM30\n", "rapid X5; rapid X6; end");
}

/* covers: g28-return */
static void g28_passes_an_intermediate_point(void **state)
{
	assert_program("", "G10 L2 P1 Z-80.\nX5. Z9.\nG28 Z0\nM30\n",
		       "rapid X5 Z-71; rapid Z-80; rapid Z0; end");
	assert_program("1240:Z=-1500", "G1 X5. Z-9. F60.\nG91 G28 Z0\nG28\nX1.\nM30\n",
		       "line X5 Z-9 F60; rapid Z-1.5; line X6 F60; end");
}

/* covers: g30-return g30.1-floating */
static void g30_picks_a_reference_position(void **state)
{
	assert_program("1241:X=2000 1242:X=3000 1243:X=4000 1244:X=5000",
		       "G91 G30 X0\nG30 P3 X0\nG30 P4 X-9.\nG30.1 X0\nM30\n",
		       "rapid X2; rapid X3; rapid X-6; rapid X4; rapid X5; end");
	assert_program("", "G30 P1 X0\nM30\n", "PS0046");
}

/* covers: g29-from-reference */
static void g29_comes_back_the_same_way(void **state)
{
	assert_program("", "G10 L2 P2 X100.\nG28 X6.\nG55 G29 X9.\nM30\n",
		       "rapid X6; rapid X0; rapid X106; rapid X109; end");
	assert_program("", "G28 X6.\nG28 Y7.\nG91 G29 X1. Y1.\nM30\n",
		       "rapid X6; rapid X0; rapid Y7; rapid Y0; rapid X6 Y7; rapid X7 Y8; end");
	assert_program("", "G29 X1.\nM30\n", "SW0008");
}

/* covers: g27-check */
static void g27_checks_the_named_axes(void **state)
{
	assert_program("", "G10 L2 P1 X20.\nX0 Y4.\nG27 X-20.\nG27 X0\nM30\n",
		       "rapid X20 Y4; rapid X0; PS0092");
}

/* covers: length */
static void tool_length_is_added_to_z(void **state)
{
	assert_program("",
		       "G10 L10 P1 R60.\nG10 L10 P2 R45.\nG43 H1 Z5.\nZ2.\nH2\nG44 Z0\nG49\n"
		       "M30\n",
		       "rapid Z65; rapid Z62; rapid Z47; rapid Z-45; rapid Z0; end");
	assert_program("", "G10 L10 P1 R60.\nH1 Z1.\nG91 G43 Z-4.\nZ-4.\nH0 X1.\nM30\n",
		       "rapid Z1; rapid Z57; rapid Z53; rapid X1 Z-7; end");
	assert_program("", "G10 L10 P1 R60.\nG43 H1 Z0\nG10 L10 P1 R70.\nZ1.\nH1 Z1.\nM30\n",
		       "rapid Z60; rapid Z61; rapid Z71; end");
	assert_program("", "G43 H1000\nM30\n", "PS0030");
	assert_program("", "G10 L10 P1 R60.\nG43 H1 G2 I5. F60.\nM30\n", "SW0007");
	assert_program("", "G10 L10 P1 R60.\nG43 H1 G92 Z0\nM30\n", "SW0007");
}

static void machine_moves_drop_the_length_of_their_axes(void **state)
{
	assert_program("", "G10 L10 P1 R60.\nG43 H1 Z5.\nG28 X1.\nZ6.\nG28 Z7.\nG49\nM30\n",
		       "rapid Z65; rapid X1; rapid X0; rapid Z66; rapid Z67; rapid Z0; end");
	assert_program("", "G10 L10 P1 R60.\nG43 H1 Z5.\nG53 Z90.\nZ80.\nH1 Z5.\nM30\n",
		       "rapid Z65; rapid Z90; rapid Z80; rapid Z65; end");
	assert_program("", "G10 L10 P1 R60.\nG43 H1 Z5.\nG49 G28 Z70.\nM30\n",
		       "rapid Z65; rapid Z70; rapid Z0; end");
}

/* covers: g10-offset */
static void g10_writes_tool_offsets(void **state)
{
	assert_program("",
		       "G10 L10 P999 R40.\nG10 L11 P999 R.25\nG10 L12 P999 R3.\n"
		       "G10 L13 P999 R1.\nG91 G10 L1 P999 R.25\nG90 G43 H999 Z0\nM30\n",
		       "rapid Z40.5; end");
	assert_program("", "G10 L10 P0 R1.\nM30\n", "PS0031");
	assert_program("", "G10 L10 P1000 R1.\nM30\n", "PS0031");
	assert_program("", "G10 L10 P1 R1000.\nM30\n", "PS0032");
	assert_program("", "G10 L13 P1 R100.\nM30\n", "PS0032");
	assert_program("", "G10 L10 P1\nM30\n", "SW0009");
}

#define SET_UP \
	"G10 L2 P2 X100.\nG10 L10 P1 R50.\nG55 G52 Y7.\nG43 H1 G1 Z0 F60.\nG20 S900 M3 M8\nM30\n"
#define PROBE "X1. Y0 Z0 S800 M7\nM30\n"

static void assert_after_reset(const char *settings, const char *summary)
{
	struct program *program = program_new(settings);

	assert_true(program_run(program, SET_UP));
	assert_runs(program, PROBE, summary);
	program_free(program);
}

static void a_reset_keeps_what_the_parameters_say(void **state)
{
	assert_after_reset("", "coolant mist; line X125.4 Y7 Z0 F60; end");
	assert_after_reset("1202#3=1", "coolant mist; line X125.4 Z0 F60; end");
	assert_after_reset("5003#6=1", "coolant mist; line X125.4 Y7 F60; end");
	assert_after_reset("3402#6=1", "coolant mist; rapid X25.4 Z0; end");
	assert_after_reset("3402#6=1 3402#0=1", "PS0011");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(work_systems_apply_at_the_next_absolute_word),
		cmocka_unit_test(additional_systems_are_picked_by_p),
		cmocka_unit_test(a_local_origin_replaces_the_last),
		cmocka_unit_test(g92_shifts_every_system),
		cmocka_unit_test(g53_is_one_rapid_in_machine_coordinates),
		cmocka_unit_test(g28_passes_an_intermediate_point),
		cmocka_unit_test(g30_picks_a_reference_position),
		cmocka_unit_test(g29_comes_back_the_same_way),
		cmocka_unit_test(g27_checks_the_named_axes),
		cmocka_unit_test(tool_length_is_added_to_z),
		cmocka_unit_test(machine_moves_drop_the_length_of_their_axes),
		cmocka_unit_test(g10_writes_tool_offsets),
		cmocka_unit_test(a_reset_keeps_what_the_parameters_say),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
