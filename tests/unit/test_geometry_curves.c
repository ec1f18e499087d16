// SPDX-License-Identifier: GPL-2.0-only
/* The interpolations beyond line and arc, from program text. */
#include "support/rig.h"

#define POLAR "5460=1 5461=6"
#define PRECISE "G5 P10000\nF100\n"

static struct program *ran(const char *settings, const char *text)
{
	struct program *program = program_new(settings);

	if (!program_run(program, text))
		fail_msg("%s %s", program->alarm.code, program->alarm.message);
	return program;
}

static bool is_chord(const struct action *action)
{
	return action->kind == ACTION_LINE && action->move.curve != CURVE_NONE;
}

/* The chord that passes through @point. */
static const struct move *chord_at(const struct program *program, struct vec point)
{
	for (size_t i = 0; i < program->count; i++) {
		const struct move *move = &program->actions[i].move;
		struct vec way = vec_sub(move->to, move->from), arm = vec_sub(point, move->from);
		double t = fmin(fmax(vec_dot(arm, way) / vec_dot(way, way), 0), 1);

		if (is_chord(&program->actions[i]) &&
		    vec_length(vec_add_scaled(arm, -t, way)) < 0.0012)
			return move;
	}
	fail_msg("no chord passes X%f Y%f Z%f", point.at[0], point.at[1], point.at[2]);
	return &program->actions[0].move;
}

#define AT(...) ((struct vec){ { __VA_ARGS__ } })

/* The way that the chords would cover at @feed. */
static double way_at(const struct program *program, double feed)
{
	double minutes = 0;

	for (size_t i = 0; i < program->count; i++) {
		const struct move *move = &program->actions[i].move;

		if (is_chord(&program->actions[i]))
			minutes += vec_length(vec_sub(move->to, move->from)) / move->feed;
	}
	return minutes * feed;
}

/* covers: g02-spiral g02-cone */
static void spirals_grow_evenly(void **state)
{
	struct program *program = ran("", "X10.\nG3 X0 Y19. Z-9. I-10. Q4. L9 F100\nM30\n");

	assert_string_equal(program_summary(program),
			    "rapid X10; dwell 0; curve X0 Y19 Z-9 F100; end");
	assert_near(chord_at(program, AT(-16, 0, -6))->feed, 100, 1e-6);
	assert_true(program->actions[program->count - 2].move.exact_stop);
	program_free(program);
	program = ran("1730=200 1731=16000 1732=60", "G2 X-18. I0 J0 L2 F900\nM30\n");
	assert_near(chord_at(program, AT(-9))->feed, 150, 1);
	assert_near(program->actions[1].move.feed, 60, 1e-6);
	program_free(program);
	program = ran(
		"",
		"G10 L12 P1 R1.\nG1 F100 X10. Y-9.\nG42 D1 Y0\nG3 X14. Z-6. I-10. K-3.\nG1 G40 Y9.\nM30\n");
	chord_at(program, AT(-14, 0, -4.5));
	program_free(program);
	assert_path("3410=100", "X10.\nG3 X19. I-10. Q4. F100\n", "rapid X10; SW0062");
	assert_path("", "G3 X19. R10. L2 F100\n", "PS0022");
	assert_path("", "G3 I1. L1001 F100\n", "SW0061");
	assert_path("", "G41 D1 G3 I0 L2 F100\n", "PS5124");
}

/* covers: g12.1-polar-interp */
static void polar_interpolation_turns_the_table(void **state)
{
	struct program *program =
		ran(POLAR, "G10 L12 P1 R2.\nX20. C30.\nG112\nG1 F100 G42 D1 X10.\n"
			   "C10.\nX-10.\nC-10.\nX10.\nC0\nG40 X20.\nG113\nG91 C1.\nM30\n");

	chord_at(program, AT(12, 0, 0, 0, 0, 210));
	chord_at(program, AT(12 * M_SQRT2, 0, 0, 0, 0, 345));
	assert_near(way_at(program, 100), 8 * 12, 1e-6);
	assert_near(program->position.at[5], 391, 1e-9);
	program_free(program);
	assert_path(POLAR, "G20 X-1.\nG12.1\nG2 X0 C1. I1. F10.\nG0 Z1.\n",
		    "rapid X-25.4; curve C-90 F254; rapid Z25.4; end");
	assert_path(POLAR, "X10.\nG12.1\nG1 X-10. F100\n", "rapid X10; SW0063");
	assert_path(POLAR, "G12.1\nG55\n", "PS0146");
	assert_path("", "G12.1\n", "PS0145");
}

/* covers: g07.1-cylinder */
static void a_cylinder_is_unrolled(void **state)
{
	/* At this radius a degree is half a millimetre. */
	struct program *program = ran("1022:A=6", "G1 F100 G17 X0 A0\nG107 A28.648\nA20.\n"
						  "G2 X10. A40. R10.\nG107 A0\nG1 A50.\nM30\n");

	assert_near(program->actions[0].move.feed, 200, 0.01);
	chord_at(program, AT(4, 0, 0, 20 + 2 * sqrt(100 - 36)));
	assert_near(way_at(program, 100), 5 * M_PI, 0.002);
	assert_near(program->actions[program->count - 2].move.feed, 100, 1e-9);
	program_free(program);
	assert_path("", "G7.1 A10.\nG0 X1.\n", "PS0176");
	assert_path("", "G7.1 A10.\nG7.1 A20.\n", "PS0175");
	assert_path("1022:A=6", "G17 A0\nG7.1 A10.\nG2 I1. F100\n", "PS0176");
}

/* Of a base circle of radius 4, the string is 4 u long at u: here from pi / 2 to 3 pi / 2. */
#define INVOLUTE_START "X6.283 Y4.\n"
#define INVOLUTE "G3.2 X-18.85 Y-4. I-6.283 J-4. R4. F100"

/* covers: g02.2-involute 30i-involute-helix 30i-involute-speed 30i-involute-polar */
static void involutes_unwind_from_their_circle(void **state)
{
	struct program *program = ran("", INVOLUTE_START INVOLUTE " Z8.\nM30\n");

	chord_at(program, AT(-4, 4 * M_PI, 3));
	assert_near(way_at(program, 100), 4 * M_PI * M_PI, 0.005);
	program_free(program);
	program = ran("", "G10 L12 P1 R2.\nG41 D1 " INVOLUTE_START INVOLUTE "\nM30\n");
	assert_near(chord_at(program, AT(-4, 4 * M_PI - 2))->feed, 100 * (1 - 2 / (4 * M_PI)), 0.2);
	program_free(program);
	program = ran("1735=1 5620=10", INVOLUTE_START INVOLUTE "0\nM30\n");
	assert_near(chord_at(program, AT(-4, 4 * M_PI))->feed, 60 * sqrt(4 * M_PI), 0.5);
	program_free(program);
	program = ran(POLAR, "X4.\nG12.1\nG3.2 X-4. C12.566 I-4. R4. F100\nM30\n");
	assert_near(program->position.at[5], (M_PI - atan(M_PI)) * 180 / M_PI, 0.002);
	assert_near(way_at(program, 100), 2 * M_PI * M_PI, 0.005);
	program_free(program);
	assert_path("", "G2.2 X9. I1. R4. F100\n", "PS0242");
	assert_path("", "G2.2 X9. I-4. F100\n", "PS0241");
	assert_path("5610=100", "G2.2 X9. I-4. R4. F100\n", "PS0243");
}

/* covers: g02.3-exponential */
static void an_exponential_keeps_its_helix_angle(void **state)
{
	const char *axes = "5641=1 5642=4 5643=500";
	struct program *program = ran(axes, "G3.3 X30. Y3. I45. J45. R10. F100 Q400\nM30\n");

	assert_near(chord_at(program, AT(10, 1, 0, -log(2) * 180 / M_PI))->feed, 200, 2);
	assert_near(program->position.at[3], -log(4) * 180 / M_PI, 1e-6);
	program_free(program);
	assert_program(axes, "G2.3 X5. I45. J45. K0 R10. F100\nM30\n", "line X5 F100; end");
	assert_program(axes, "G2.3 X30. I-45. J45. R10. F100\nM30\n", "PS5062");
	assert_program(axes, "G2.3 X30. J45. R10. F100\nM30\n", "PS5061");
}

/* covers: g06.2-nurbs */
static void nurbs_can_be_a_circle(void **state)
{
	struct program *program = ran(
		"", PRECISE "G91 G6.2 P3 K0 X0 Y0\nK0 Y10. R.7071068\nK0 X10.\nK1 X10. R.7071068\n"
			    "K1 Y-10.\nK2\nK2\nK2\nG1 X1.\nG5 P0\nM30\n");

	assert_string_equal(program_summary(program), "curve X20 F100; line X21 F100; end");
	chord_at(program, AT(4, 8));
	chord_at(program, AT(18, 6));
	assert_near(way_at(program, 100), 10 * M_PI, 0.002);
	program_free(program);
	assert_path("", "G6.2 K0 X0\n", "PS5116");
	assert_path("", PRECISE "G6.2 P5 K0 X0\n", "PS5115");
	assert_path("", PRECISE "G6.2 K0 X0\nK0 Y1.\n", "PS5115");
	assert_path("", PRECISE "G6.2 P2 K1 X0\nK0 X1.\n", "PS5116");
	assert_path("", PRECISE "G6.2 P2 K0 X0\nK0 X1.\nK1\nG1\n", "PS5116");
	assert_path("1410=0", PRECISE, "PS5009");
}

/* covers: g05.1-smooth */
static void short_lines_become_the_circle_they_were_taken_from(void **state)
{
	struct program *program = ran("8485#5=1 8486=20000",
				      PRECISE "X50.\nG5.1 Q2 X0 Y0\nG1 X48. Y14.\nX42.16 Y26.88\n"
					      "X30.\nX0\nG5.1 Q0\nG5 P0\nM30\n");

	assert_string_equal(
		program_summary(program),
		"rapid X50; curve X48 Y14 F100; curve X42.16 Y26.88 F100; line X30 F100; line X0 F100; end");
	for (size_t i = 0; i < program->count; i++)
		if (is_chord(&program->actions[i]))
			assert_near(vec_length(program->actions[i].move.to), 50, 0.004);
	program_free(program);
	assert_path("", PRECISE "G5.1 Q2 X0\n", "PS5085");
}

/* covers: g07-hypothetical */
static void a_hypothetical_axis_only_takes_time(void **state)
{
	struct program *program = ran("", "G91 G7 Y0\nG2 Z12. I5. F100\nG7 Y1\nM30\n");

	chord_at(program, AT(2.5, 0, 2));
	chord_at(program, AT(10, 0, 6));
	assert_near(way_at(program, 100), 10 * M_PI, 0.002);
	program_free(program);
	assert_path("", "G91 G7 X0\nG1 X3. Y4. F100\nX10.\nG7 X1\nG90 X1.\n",
		    "line Y4 F80; dwell 6; line X1 F100; end");
	assert_path("", "G7 X0\nG1 X3. F100\n", "SW0060");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(spirals_grow_evenly),
		cmocka_unit_test(polar_interpolation_turns_the_table),
		cmocka_unit_test(a_cylinder_is_unrolled),
		cmocka_unit_test(involutes_unwind_from_their_circle),
		cmocka_unit_test(an_exponential_keeps_its_helix_angle),
		cmocka_unit_test(nurbs_can_be_a_circle),
		cmocka_unit_test(short_lines_become_the_circle_they_were_taken_from),
		cmocka_unit_test(a_hypothetical_axis_only_takes_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
