// SPDX-License-Identifier: GPL-2.0-only
/* Polar input, mirror, scaling, rotation, figure copy and 3D conversion. */
#include <string.h>

#include "support/rig.h"

/* covers: g16-polar-command */
static void polar_input_gives_radius_and_angle(void **state)
{
	assert_path("", "G52 X5.\nG16 X10. Y90.\nG91 Y90.\nX2. Y90.\nG90 G15 X0\n",
		    "rapid X5 Y10; rapid X-5 Y0; rapid Y-2; rapid X5; end");
	assert_path("", "G20 G18 G16 Z1. X90.\nX180000\n", "rapid X25.4; rapid X0 Z-25.4; end");
	assert_path(
		"", "X10.\nG16 G91 G81 Y180. Z-1. R0 K2 F100\n",
		"rapid X10; rapid X-10; line Z-1 F100; rapid Z0; rapid X10; line Z-1 F100; rapid Z0; end");
	assert_path("", "X10.\nG16 G3 Y90. R10. F100\nY180. J-10.\n",
		    "rapid X10; ccw X0 Y10 F100 @0,0; SW0060");
}

/* covers: g51-1 */
static void a_mirror_reverses_arcs(void **state)
{
	assert_path(
		"",
		"G51.1 X5. Y0\nG0 X0 Y1.\nG2 X2. R1. F100\nG50.1 Y9.\nG2 X4. R1.\nG50.1\nG0 X0\n",
		"rapid X10 Y-1; cw X8 F100 @9,-1; ccw X6 F100 @7,-1; rapid X0; end");
	assert_path("", "G68 R10.\nG51.1 X0\n", "SW0060");
	assert_path("5440:X=1000", "G51.1 X0\nG60 X5.\n", "rapid X-6; rapid X-5; end");
}

/* covers: g51-uniform g51-per-axis */
static void scaling_leaves_offsets_and_pecks_alone(void **state)
{
	assert_path("5411=50000", "X10.\nG51 Y0\nX20. Y8. A8.\nG50\nX0\n",
		    "rapid X10; rapid X15 Y4 A8; rapid X0; end");
	assert_path("5400#7=1 5401#0:X=1", "G51 X0 P3000\nX1. Y1.\n", "rapid X3 Y1; end");
	assert_path(
		"5114=500",
		"G10 L10 P1 R7.\nZ20.\nG51 Z0 P200000\nG43 H1 G99 G73 X1. Z-2. R1. Q4. F100\n",
		"rapid Z20; rapid X2; rapid Z9; line Z5 F100; rapid Z5.5; line Z3 F100; rapid Z9; end");
	assert_path("5400#6=1 5400#7=1 5421=1000",
		    "G51 X0 Y0 I2000\nG2 X10. R5. F100\nG3 X15. Y5. J5.\n",
		    "cw X20 F100 @10,0; ccw X25 Y5 F100 @20,5; line X30 F100; end");
	assert_path("", "G51 P1000000\n", "PS0142");
	assert_path("", "G51 P1.5\n", "PS0007");
	assert_path("5400#7=1", "G51 P999000\nX200.\n", "PS0143");
}

/* covers: g68 */
static void rotation_turns_about_its_centre(void **state)
{
	struct program *program = program_new("5410=90000");

	assert_path("", "X10. Y2.\nG68 X0 Y0 R90.\nZ1.\nX20.\nY0\nG69\nX1.\n",
		    "rapid X10 Y2; rapid Z1; rapid X-2 Y20; rapid X0; rapid X1; end");
	assert_path("", "G10 L2 P2 X100.\nG68 X0 Y0 R90.\nG55 X5. Y0\nG91 G28 Y0\nX1.\n",
		    "rapid X100 Y5; rapid Y0; rapid Y1; end");
	assert_path("", "G68 R30.\nG18 G2 X4. R2. F100\n", "PS0144");
	assert_path("", "G68 R30.\nG92 X0\n", "SW0060");
	/* The oriented tool points the same way, however the program is turned. */
	assert_path("", "G68 R90.\nG76 X5. Y0 Z-1. R0 Q.5 F100\n",
		    "rapid Y5; line Z-1 F100; orient; rapid X0.5; rapid Z0; rapid X0; end");
	assert_runs(program, "G68\nM30\n", "end");
	assert_runs(program, "X3. Y0\nM30\n", "rapid Y3; end");
	program_free(program);
}

/* covers: copy-rotate copy-shift */
static void figures_are_copied(void **state)
{
	struct program *program = program_new("");
	double x;

	assert_runs(
		program,
		"X10.\nG72.1 P1 L3 X0 Y0 R90.\nG0 X1.\nM30\nO1 G3 X0 Y10. R10. F100\n#500=#5001\nM99\n",
		"rapid X10; ccw X0 Y10 F100 @0,0; ccw X-10 Y0 F100 @0,0; ccw X0 Y-10 F100 @0,0; rapid X1; end");
	assert_true(interp_variable(program->interp, 500, &x) && x == 0);
	program_free(program);
	assert_program("", "G72.2 P1 L2 I10.\nM30\nO1 G1 Y5. F100\nM99\n",
		       "line Y5 F100; line X10 Y0 F100; line Y5 F100; end");
	assert_program("",
		       "G72.1 P1 L2 X0 Y0 R180.\nM30\nO1 G72.2 P2 L2 J1.\nM99\nO2 G0 X5. Y0\nM99\n",
		       "rapid X5; rapid Y1; rapid X-5 Y0; rapid Y-1; end");
	assert_program(
		"", "X5.\nG72.1 P1 L2 X0 Y0 R90.\nM30\nO1 G81 Z-1. R0 F100\nM99\n",
		"rapid X5; line Z-1 F100; rapid Z0; rapid X0 Y5; line Z-1 F100; rapid Z0; end");
	assert_program(
		"",
		"G10 L12 P1 R1.\nG42 D1 G1 X10. F100\nG72.1 P1 L2 X0 Y0 R90.\nM30\n"
		"O1 Y10.\nX0\nM99\n",
		"line X11 F100; line Y11 F100; line X0 F100; line X-11 F100; line Y0 F100; end");
	assert_program("", "G72.2 P1 I1.\nM30\nO1 G72.2 P1 I1.\nM99\n", "PS0161");
	assert_program("", "G72.2 P1 I1.\nM30\nO1 G28 X0\nM99\n", "SW0060");
}

#define TILT "G68 X0 Y0 Z-10. I1. J0 K0 R90.\n"

/* covers: g68-3d */
static void a_3d_conversion_tilts_the_offsets_too(void **state)
{
	struct program *program = program_new("1422=5000");

	assert_path(
		"",
		"G10 L10 P1 R7.\nG10 L12 P1 R2.\n" TILT "G43 H1 X0 Y0 Z1.\n"
		"G41 D1 G1 X5. F100\nG2 X10. Y-5. R5.\nG1 G40 Y-9.\nG53 Z0\nG91 X1.\nG69\nY1.\n",
		"rapid Y-8 Z-10; line X5 Z-8 F100; ccw X12 Z-15 F100 @-15,5; line X10 Z-19 F100; "
		"rapid Z0; line X11 F100; line Y-7 F100; end");
	assert_path("", "G68 I1. J0 K0 R30.\nG2 X4. R2. F100\n", "curve X4 F100; end");
	assert_path("", "G68 I1. J0 R30.\n", "PS5044");
	assert_runs(program, TILT "X0 Y0 Z5.\nG81 Z-1. R1. F100\nM30\n",
		    "rapid Y-5 Z-10; line Y-1 F5000; line Y1 F100; line Y-5 F5000; end");
	assert_runs(program, "Z1.\nM30\n", "rapid Z1; end");
	program_free(program);
}

static void a_full_circle_survives_every_transform(void **state)
{
	struct program *program = program_new("");
	uint64_t seed = 16;

	for (int round = 0; round < 300; round++) {
		double turned = 0;
		char text[512];

		snprintf(
			text, sizeof(text),
			"G10 L12 P1 R%.3f\nG51.1 X%.3f\nG51 X1. Y2. P%d\nG68 X3. Y4. R%.3f\n"
			"G0 X-60. Y0\nG%d D1 G1 X-40. F100\nX0 Y%.3f\nG%d J%.3f\nG1 X40.\nG40 X60.\n"
			"G69\nG50\nG50.1\nM30\n",
			seeded_real(&seed, 0, 3), seeded_real(&seed, -9, 9),
			(int)seeded_between(&seed, 50000, 300000), seeded_real(&seed, -360, 360),
			41 + round % 2, seeded_real(&seed, -0.003, 0.003), 2 + round / 2 % 2,
			seeded_real(&seed, 9, 30) * (round / 2 % 2 ? 1 : -1));
		assert_true(program_run(program, text));
		for (size_t i = 0; i < program->count; i++)
			if (program->actions[i].kind == ACTION_ARC)
				turned += program->actions[i].move.arc.sweep;
		assert_near(turned, round / 2 % 2 ? -2 * M_PI : 2 * M_PI, 0.001);
	}
	program_free(program);
}

/* A million steps of (0.0003, -0.0001) inch, scaled by 0.07 and turned by 33 degrees. */
static void a_million_increments_do_not_drift(void **state)
{
	static const char text[] =
		"G20 G51 X0 Y0 P7000\nG68 X0 Y0 R33.\nG91 G1 F9.\n"
		"M98 P1 L1000\nM30\nO1 M98 P2 L250\nM99\n"
		"O2 X.0003 Y-.0001\nX.0003 Y-.0001\nX.0003 Y-.0001\nX.0003 Y-.0001 M99\n";
	struct xy end =
		xy_turn((struct xy){ 300 * 25.4 * 0.07, -100 * 25.4 * 0.07 }, 33 * M_PI / 180);
	struct program *program = program_new("");
	struct action action = { 0 };
	struct vec at = { 0 };
	int moves = 0;

	assert_int_equal(program_start(program, text, strlen(text)), 0);
	while (action.kind != ACTION_END) {
		enum interp_result result = interp_next(program->interp, &action, &program->alarm);

		assert_int_not_equal(result, INTERP_ALARM);
		interp_reach(program->interp, interp_block(program->interp));
		if (result == INTERP_ACTION && action.kind == ACTION_LINE) {
			at = action.move.to;
			moves++;
		}
	}
	assert_int_equal(moves, 1000000);
	assert_near(at.at[0], end.x, 1e-9);
	assert_near(at.at[1], end.y, 1e-9);
	program_free(program);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(polar_input_gives_radius_and_angle),
		cmocka_unit_test(a_mirror_reverses_arcs),
		cmocka_unit_test(scaling_leaves_offsets_and_pecks_alone),
		cmocka_unit_test(rotation_turns_about_its_centre),
		cmocka_unit_test(figures_are_copied),
		cmocka_unit_test(a_3d_conversion_tilts_the_offsets_too),
		cmocka_unit_test(a_full_circle_survives_every_transform),
		cmocka_unit_test(a_million_increments_do_not_drift),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
