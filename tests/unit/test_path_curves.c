// SPDX-License-Identifier: GPL-2.0-only
/* Chords against the formulas of their curves, and transforms against their inverses. */
#include "path/nurbs.h"
#include "path/transform.h"
#include "support/rig.h"

static double minutes_of(const struct rig *rig)
{
	double minutes = 0;

	for (size_t i = 0; i < rig->count; i++) {
		const struct move *move = &rig->actions[i].move;

		assert_int_equal(move->curve, i + 1 < rig->count ? CURVE_MORE : CURVE_LAST);
		minutes += vec_length(vec_sub(move->to, move->from)) / move->feed;
	}
	return minutes;
}

/* A taut string: the point is R u along the tangent that touches the base circle at angle u. */
static struct vec unwound(double base, double roll)
{
	return (struct vec){ { base * (cos(roll) + roll * sin(roll)),
			       base * (sin(roll) - roll * cos(roll)) } };
}

static void involute_chords_stay_on_the_string(void **state)
{
	struct rig *rig = rig_new();
	uint64_t seed = 2;

	for (int round = 0; round < 40; round++) {
		double base = seeded_real(&seed, 1, 40), first = seeded_real(&seed, 0, 9);
		double last = round % 4 ? seeded_real(&seed, 0, 9) : 0;
		struct vec from = unwound(base, first);
		struct piece piece;

		rig_restart(rig, &from);
		piece = rig_piece(rig, SHAPE_INVOLUTE, unwound(base, last));
		piece.shape.base_radius = base;
		piece.shape.arc.sweep = last - atan(last) - first + atan(first);
		rig_put(rig, &piece);
		for (size_t i = 0; i < rig->count; i++) {
			struct vec at = move_point(&rig->actions[i], 0.5);
			double roll = sqrt(fmax(0, vec_dot(at, at) / (base * base) - 1));
			double angle = atan2(at.at[1], at.at[0]) - (roll - atan(roll));

			/* Involutes of one circle lie the base radius times their angle apart. */
			assert_near(base * remainder(angle, 2 * M_PI), 0, RIG_CHORD_ERROR);
		}
		assert_near(minutes_of(rig) * 600, base * fabs(last * last - first * first) / 2,
			    0.02);
	}
	rig_free(rig);
}

static void polar_chords_draw_a_straight_line_at_its_feed(void **state)
{
	struct rig *rig = rig_new();
	uint64_t seed = 3;

	for (int round = 0; round < 40; round++) {
		struct vec from = { { seeded_real(&seed, 20, 400) } }, to = { 0 };
		struct piece piece;

		to.at[0] = seeded_real(&seed, -300, 300);
		to.at[5] = seeded_real(&seed, 100, 300) * (round % 2 ? 1 : -1);
		rig_restart(rig, &from);
		piece = rig_piece(rig, SHAPE_LINE, to);
		piece.space = (struct space){ SPACE_POLAR, .polar = { { 0, 5 }, .side = 1 } };
		rig_put(rig, &piece);
		for (size_t i = 0; i < rig->count; i++) {
			struct vec at = move_point(&rig->actions[i], 0.4);
			double x = at.at[0] * cos(at.at[5] * M_PI / 180) - from.at[0];
			double y = at.at[0] * sin(at.at[5] * M_PI / 180);

			assert_near((x * to.at[5] - y * (to.at[0] - from.at[0])) /
					    vec_length(vec_sub(to, from)),
				    0, RIG_CHORD_ERROR);
		}
		assert_near(minutes_of(rig) * 600, vec_length(vec_sub(to, from)), 1e-6);
	}
	rig_free(rig);
}

/* The recursion of Cox and de Boor, level by level. */
static struct vec nurbs_point(int order, int count, const double *knot, const struct vec *point,
			      const double *weight, double u)
{
	double basis[32], total = 0;
	struct vec sum = { 0 };

	for (int i = 0; i < count + order - 1; i++)
		basis[i] = knot[i] <= u && u < knot[i + 1];
	for (int k = 2; k <= order; k++)
		for (int i = 0; i < count + order - k; i++)
			basis[i] = (basis[i] > 0 ?
					    basis[i] * (u - knot[i]) / (knot[i + k - 1] - knot[i]) :
					    0) +
				   (basis[i + 1] > 0 ? basis[i + 1] * (knot[i + k] - u) /
							       (knot[i + k] - knot[i + 1]) :
						       0);
	for (int i = 0; i < count; i++) {
		sum = vec_add_scaled(sum, basis[i] * weight[i], point[i]);
		total += basis[i] * weight[i];
	}
	return vec_scale(sum, 1 / total);
}

static void nurbs_spans_match_the_definition(void **state)
{
	uint64_t seed = 4;

	for (int round = 0; round < 200; round++) {
		int order = 2 + round % 3, count = order + seeded_between(&seed, 0, 14), ends = 0;
		double knot[32] = { 0 }, weight[32] = { 0 };
		struct vec point[32] = { 0 };
		struct nurbs nurbs;

		for (int i = 0; i < count + order; i++) {
			bool repeats = order > 2 && i > order && i < count && i % 4 == 0;

			if (i >= order)
				knot[i] = knot[i - 1] +
					  (i > count || repeats ? 0 : seeded_real(&seed, 0.1, 2));
			weight[i] = seeded_real(&seed, 0.2, 5);
			for (int axis = 0; axis < 3; axis++)
				point[i].at[axis] = seeded_real(&seed, -100, 100);
		}
		nurbs_begin(&nurbs, order);
		for (int i = 0; i < count + order; i++) {
			struct shape span;
			enum nurbs_result result = nurbs_add(
				&nurbs, knot[i], i < count ? &point[i] : NULL, weight[i], &span);
			struct vec wanted;

			assert_true(result <= NURBS_LAST_SPAN);
			if (result == NURBS_MORE)
				continue;
			wanted = nurbs_point(order, count, knot, point, weight,
					     0.7 * knot[i - order] + 0.3 * knot[i - order + 1]);
			assert_near(vec_length(vec_sub(shape_point(&span, 0.3), wanted)), 0, 1e-9);
			ends += result == NURBS_LAST_SPAN;
		}
		assert_int_equal(ends, 1);
	}
}

static void transforms_can_be_undone(void **state)
{
	uint64_t seed = 5;

	for (int round = 0; round < 200; round++) {
		struct vec point = { { 3, -4, 5, 60 } }, image;
		struct transform transform;

		transform_init(&transform);
		for (int step = 0; step < 4; step++) {
			int axis[2] = { (round + step) % 3, (round + step + 1) % 3 };

			transform_scale(&transform, axis[0], seeded_real(&seed, -9, 9),
					seeded_real(&seed, -3, -0.3));
			transform_turn(&transform, axis, (struct xy){ 7, step },
				       seeded_real(&seed, -360, 360));
			transform_shift(&transform, axis[1], step);
		}
		image = transform_point(&transform, &point);
		assert_near(vec_length(vec_sub(transform_undo(&transform, &image), point)), 0,
			    1e-9);
	}
}

/* Turned by right angles an arc stays one, and goes through the same points. */
static void tilted_arcs_keep_their_points(void **state)
{
	struct rig *rig = rig_new();

	for (int round = 0; round < 72; round++) {
		struct space space = { .kind = SPACE_TILTED };
		double direction[3] = { 0 };
		struct vec from = { 0 }, middle = { 0 }, start;
		int first = round % 3, second = (first + 1) % 3;
		struct piece piece;

		direction[round / 3 % 3] = 2;
		tilt_init(&space.tilt, (int[]){ 0, 1, 2 });
		tilt_add(&space.tilt, (double[]){ 1, 2, 3 }, direction,
			 45 * (round - round % 9) / 9.0);
		from.at[first] = 10;
		middle.at[second] = 10;
		start = space_to_joints(&space, &from, &from);
		rig_restart(rig, &start);
		rig->at = from;
		piece = rig_piece(rig, SHAPE_ARC, vec_scale(from, -1));
		piece.shape.arc = (struct arc){ { first, second }, { 0, 0 }, M_PI };
		piece.plane[0] = first;
		piece.plane[1] = second;
		piece.space = space;
		rig_put(rig, &piece);
		middle = space_to_joints(&space, &middle, &middle);
		if (round / 9 % 2 == 0 || direction[3 - first - second] != 0) {
			assert_int_equal(rig->count, 1);
			assert_near(vec_length(vec_sub(move_point(rig->actions, 0.5), middle)), 0,
				    1e-9);
		} else {
			assert_near(minutes_of(rig) * 600, 10 * M_PI, 0.002);
		}
	}
	rig_free(rig);
}

static void no_chord_goes_out_of_a_curve_that_leaves_the_travel(void **state)
{
	struct rig *rig = rig_new();
	struct piece piece = rig_piece(rig, SHAPE_SPIRAL, (struct vec){ { 0, 0, 5 } });

	piece.shape.arc = (struct arc){ { 0, 1 }, { 1500, 0 }, 2 * M_PI };
	rig_put(rig, &piece);
	assert_true(rig->alarmed);
	assert_string_equal(rig->alarm.code, "OT0500");
	assert_int_equal(rig->count, 0);
	assert_int_equal(contour_first_block(&rig->contour), 1);
	rig_free(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(involute_chords_stay_on_the_string),
		cmocka_unit_test(polar_chords_draw_a_straight_line_at_its_feed),
		cmocka_unit_test(nurbs_spans_match_the_definition),
		cmocka_unit_test(transforms_can_be_undone),
		cmocka_unit_test(tilted_arcs_keep_their_points),
		cmocka_unit_test(no_chord_goes_out_of_a_curve_that_leaves_the_travel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
