// SPDX-License-Identifier: GPL-2.0-only
/* Offsets without look-ahead, chamfers, normal direction control and corner deceleration. */
#include "support/program.h"

#define TOOL "G10 L12 P1 R2.\nG1 F100\n"

/* covers: crc-b crc-b-g39 */
static void type_b_offsets_each_block_by_itself(void **state)
{
	struct program *program;
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(machine_load(&machine, "mill", &alarm), 0);
	machine.cutter_compensation = CUTTER_COMPENSATION_B;
	program = program_new_on(&machine);
	assert_runs(
		program,
		TOOL "G41 H1 X10. I0 J1.\nY20.\nG39 X30. Y20.\nX30.\nG3 X35. Y25. R5.\n"
		     "G1 Z1.\nG40\nX0 Y0 Z0\nM30\n",
		"line X8 F100; line Y20 F100; cw X10 Y22 F100 @10,20; line X30 F100; "
		"ccw X33 Y25 F100 @30,25; line Z1 F100; line X35 F100; line X0 Y0 Z0 F100; end");
	assert_runs(program, "G42 X10.\nG39 J-1.\nM30\n", "line X10 Y-2 F100; PS0041");
	assert_runs(program, "G41 G2 X20. R5.\nM30\n", "PS0034");
	assert_runs(program, "G1 G41 X20.\nG18 G40 X30.\nM30\n", "line X20 Y0 F100; PS0037");
	program_free(program);
}

/* covers: comp-3d */
static void a_vector_in_space_offsets_the_end(void **state)
{
	assert_path(
		"", TOOL "G42 D1 X10. I0 J3. K4.\nG2 X20. R5.\nG1 Z9. I1.\nD0\n",
		"line X10 Y-1.2 Z-1.6 F100; cw X20 F100 @15,-1.2; line X18 Y0 Z9 F100; line X20 F100; end");
	assert_path("5011=10000", TOOL "G41 D1 X10. I0 J0 K5.\nG80\n",
		    "line X10 Z1 F100; line Z0 F100; end");
	assert_path("", TOOL "G41 D1 X10. I0 J0 K1.\nG28 X10.\n",
		    "line X10 Z2 F100; rapid Z0; rapid X0; end");
	assert_path("", TOOL "G41 D1 X0 I1. J0 K0\nG27 X0\n", "line X2 F100; PS0092");
	assert_path("1022:A=5", TOOL "G41 D1 X1. A1. I1. J0 K0\n", "PS0047");
}

/* covers: wheel-wear */
static void wheel_wear_points_away_from_a_centre(void **state)
{
	const char *wheel = "5071=2 5072=3 5083=10000 5084=-10000";

	assert_program(wheel, TOOL "Y10.\nG41 P2\nD1\nY16. Z-2.\nG40 X5. Y20.\nD0\nM30\n",
		       "line Y10 F100; line Z2 F100; line Y17.2 Z-0.4 F100; line X5 Y21.2 F100; "
		       "line Y20 Z-2 F100; end");
	assert_program(wheel, TOOL "G41 P2 Y10. D1\nG19 G2 Y20. Z-10. R10.\nM30\n",
		       "line Y10 Z2 F100; cw Y22 Z-10 F100 @10,-10; end");
	assert_program(wheel, "G41 P4\nM30\n", "PS5069");
}

/* covers: tool-offset */
static void g45_to_g48_change_the_travel(void **state)
{
	assert_path(
		"",
		TOOL "G45 D1 X10. Y-10.\nG48 X20.\nX30.\nG91 G47 Y-0\nG46 Z1.\nG28 X0\nG90 X1.\n",
		"line X12 Y-12 F100; line X18 F100; line X28 F100; line Y-16 F100; line Z-1 F100; "
		"rapid X0; line X1 F100; end");
	assert_path("", TOOL "G91 G45 D1 G2 X10. Y10. I10.\n", "cw X12 Y12 F100 @12,0; end");
	assert_path("", TOOL "G91 G45 D1 G2 X20. I10.\n", "SW0060");
	assert_path("5001#5=1", TOOL "G45 H1 X10.\n", "line X12 F100; end");
	assert_path("", TOOL "G45 D1 G81 X10. Z-1. R0\n",
		    "rapid X10; line Z-1 F100; rapid Z0; end");
}

/* covers: chamfer corner-r 30i-polar-command */
static void corners_are_cut_off(void **state)
{
	assert_path(
		"", "G1 F100 X20. ,C3.\nG91 Y10. F50 ,R4.\nX-20.\n",
		"line X17 F100; line X20 Y3 F100; line Y6 F50; ccw X16 Y10 F50 @16,6; line X0 F50; end");
	assert_path("", "#1=5\nG1 F100 X5.,R#1\nG4 P100\nY5.\n",
		    "ccw X5 Y5 F100 @0,5; dwell 0.1; end");
	/* The centre is 5 above the line and 8 + 5 from X30, so 12 before it. */
	assert_path("", "G1 F100 X22. ,R5.\nG2 X38. R8.\n",
		    "line X18 F100; ccw X22.6154 Y3.0769 F100 @18,5; cw X38 Y0 F100 @30,0; end");
	assert_path("", "G1 F100 X20. ,C3.\nX40. Y.3\n", "line X20 F100; line X40 Y0.3 F100; end");
	assert_path("", TOOL "G41 D1 X5.\nX20. ,R4.\nY-10.\n",
		    "line X5 Y2 F100; line X16 F100; cw X22 Y-4 F100 @16,-4; line Y-10 F100; end");
	assert_path("5400#6=1 5421=100000", "G51 X0 Y0 I200000\nG1 F100 X20. ,C3.\nY10.\n",
		    "line X34 F100; line X40 Y3 F100; line Y10 F100; end");
	assert_path("", "G1 F100 X20. ,C3.\nY2.\n", "PS0055");
	assert_path("", "G1 F100 X20. ,C3.\nY3. ,C1.\nX0\n",
		    "line X17 F100; line X20 Y3 F100; PS0055");
	assert_path("", "G1 F100 X20. ,C3.\nZ2.\n", "PS0051");
	assert_path("", "G1 F100 X20. ,C3.\nG28 Y2.\n", "PS0052");
	assert_path("", "G1 F100 X20. Z1. ,C3.\nY9.\n", "PS0058");
	assert_path("", "G33 F1. X20. ,C3.\n", "PS0050");
	assert_path("", "G16 G1 F100 X20. ,C3.\n", "SW0060");
}

/* covers: normal-direction */
static void the_rotary_axis_follows_the_heading(void **state)
{
	assert_path(
		"5480=6 5481=900",
		"G41.1 G1 F100 X10. C5.\nG2 X20. Y-10. R10.\nG0 X10.\nG40.1\nG91 C1.\n",
		"line C90 F900; line X10 F100; cw X20 Y-10 C0 F100 @10,-10; rapid C-90; rapid X10; "
		"rapid C-89; end");
	assert_path(
		"5480=6 5481=900 5482=50000 5483=2000",
		"G152 G1 F100 Y10.\nX10. Y20.\nY19.\nX20.\n",
		"line Y10 F100; line X10 Y20 F100; line Y19 F100; line C-90 F900; line X20 F100; end");
	/* A quarter turn of radius 1 is 90 degrees in pi / 2 mm. */
	assert_path("5480=6 1422=900", "G42.1 G3 F100 X-1. Y1. R1.\n",
		    "ccw X-1 Y1 C90 F15.708 @-1,0; end");
	assert_path("5480=6", "G41.1 G2 F100 I5. Z1. A1.\n", "PS0232");
	assert_path("5480=1", "G41.1\n", "SW0061");
}

/* covers: corner-decel-angle corner-decel-step */
static void sharp_corners_set_an_exit_feed(void **state)
{
	assert_path(
		"1601#6=1 1740=120000 1777=30", "G1 F100 X10.\nY10.\nX20. Y20.\nG9 Y0\nX0\n",
		"line X10 F100 exit 30; line Y10 F100; line X20 Y20 F100; line Y0 F100; line X0 F100; end");
	assert_path("1601#6=1 1740=120000 1777=30 1779=100000 1778=20",
		    "G8 P1\nG1 F100 X10.\nY10.\n", "line X10 F100 exit 20; line Y10 F100; end");
	assert_path("1601#6=1 1602#4=1 1780=50 1783:Z=10", "G1 F100 X10.\nY10.\nZ1.\nG0 X0\n",
		    "line X10 F100 exit 50; line Y10 F100 exit 10; line Z1 F100; rapid X0; end");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(type_b_offsets_each_block_by_itself),
		cmocka_unit_test(a_vector_in_space_offsets_the_end),
		cmocka_unit_test(wheel_wear_points_away_from_a_centre),
		cmocka_unit_test(g45_to_g48_change_the_travel),
		cmocka_unit_test(corners_are_cut_off),
		cmocka_unit_test(the_rotary_axis_follows_the_heading),
		cmocka_unit_test(sharp_corners_set_an_exit_feed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
