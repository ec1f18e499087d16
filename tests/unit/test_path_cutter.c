// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random contours, rounded to 0.001 mm as a post-processor would. The distance between tool and
 * part is measured here by sampling, with none of the geometry under test.
 *
 * covers: crc-interference crc-overcut crc-bad-arc
 */
#include <stdlib.h>

#include "support/rig.h"

#define MAX_ELEMENTS 24
#define SAMPLES 48

/* The engine's own slack, and the rounding of both ends and the centre of an arc. */
#define TOLERANCE_MM 0.006

struct part {
	struct action element[MAX_ELEMENTS];
	int count;
	double offset, heading;
	struct vec at;
};

static double rounded(double mm)
{
	return round(mm * 1000) / 1000;
}

static struct action *add(struct part *part, double x, double y)
{
	struct action *element = &part->element[part->count++];

	*element = (struct action){ .kind = ACTION_LINE, .move.from = part->at };
	part->at = element->move.to = (struct vec){ { rounded(x), rounded(y) } };
	return element;
}

static void add_line(struct part *part, double length)
{
	add(part, part->at.at[0] + length * cos(part->heading),
	    part->at.at[1] + length * sin(part->heading));
}

static void add_arc(struct part *part, double radius, double sweep)
{
	double angle = part->heading - copysign(M_PI_2, sweep);
	double x = part->at.at[0] - radius * cos(angle), y = part->at.at[1] - radius * sin(angle);
	struct action *arc =
		add(part, x + radius * cos(angle + sweep), y + radius * sin(angle + sweep));
	const struct move *move = &arc->move;
	double turn = atan2(move->to.at[1] - rounded(y), move->to.at[0] - rounded(x)) -
		      atan2(move->from.at[1] - rounded(y), move->from.at[0] - rounded(x));

	arc->kind = ACTION_ARC;
	arc->move.arc = (struct arc){ { 0, 1 },
				      { rounded(x), rounded(y) },
				      sweep + remainder(turn - sweep, 2 * M_PI) };
	part->heading += sweep;
}

static double distance_to(const struct action *element, const struct vec *point)
{
	const struct move *move = &element->move;
	struct vec way = vec_sub(move->to, move->from), foot;
	double t = vec_dot(vec_sub(*point, move->from), way) / vec_dot(way, way);

	if (element->kind == ACTION_ARC) {
		const double *c = move->arc.center;
		double turn = atan2(point->at[1] - c[1], point->at[0] - c[0]) -
			      atan2(move->from.at[1] - c[1], move->from.at[0] - c[0]);

		t = fmod(copysign(1, move->arc.sweep) * turn + 4 * M_PI, 2 * M_PI) /
		    fabs(move->arc.sweep);
	}
	foot = move_point(element, fmin(fmax(t, 0), 1));
	return fmin(vec_length(vec_sub(*point, foot)), vec_length(vec_sub(*point, move->from)));
}

static double least_distance(const struct action *move, const struct action *elements, int count)
{
	double least = INFINITY;

	for (int i = 0; i <= SAMPLES; i++) {
		struct vec point = move_point(move, (double)i / SAMPLES);

		for (int k = 0; k < count; k++)
			least = fmin(least, distance_to(&elements[k], &point));
	}
	return least;
}

static double side_of(const struct vec *from, const struct vec *to, const struct vec *point)
{
	struct vec way = vec_sub(*to, *from), arm = vec_sub(*point, *from);

	return way.at[0] * arm.at[1] - way.at[1] * arm.at[0];
}

static bool touches_itself(const struct part *part)
{
	for (int i = 0; i < part->count; i++)
		for (int k = 0; k < part->count; k++)
			if (abs(i - k) > 2 &&
			    (distance_to(&part->element[k], &part->element[i].move.from) <
				     TOLERANCE_MM ||
			     distance_to(&part->element[k], &part->element[i].move.to) <
				     TOLERANCE_MM))
				return true;
	return false;
}

/* No part has an outline that meets itself. Arcs are sampled most densely at their ends. */
static bool is_simple(const struct part *part)
{
	struct vec point[MAX_ELEMENTS * SAMPLES + 1] = { 0 };
	int count = 1;

	for (int i = 0; i < part->count; i++) {
		const struct action *element = &part->element[i];
		int steps = element->kind == ACTION_ARC ? SAMPLES : 1;

		if (vec_length(vec_sub(element->move.to, element->move.from)) == 0)
			return false;
		for (int k = 1; k <= steps; k++)
			point[count++] = move_point(element, (1 - cos(M_PI * k / steps)) / 2);
	}
	for (const struct vec *a = point; a + 1 < point + count; a++)
		for (const struct vec *b = a + 2; b + 1 < point + count; b++)
			if (side_of(a, a + 1, b) * side_of(a, a + 1, b + 1) < 0 &&
			    side_of(b, b + 1, a) * side_of(b, b + 1, a + 1) < 0)
				return false;
	return !touches_itself(part);
}

static double either_sign(uint64_t *seed, double size)
{
	return seeded_between(seed, 0, 1) ? size : -size;
}

static void add_slot(struct part *part, uint64_t *seed)
{
	double side = copysign(M_PI_2, part->offset), radius = fabs(part->offset);
	double depth = radius * seeded_real(seed, 0.2, 5);
	double width = radius * seeded_real(seed, 0.5, 3);

	part->heading -= side;
	add_line(part, depth);
	part->heading += side;
	if (seeded_between(seed, 0, 1)) {
		add_line(part, width);
		part->heading += side;
	} else {
		part->heading -= side;
		add_arc(part, width / 2, 2 * side);
	}
	add_line(part, depth);
	part->heading -= side;
}

static void add_hostile(struct part *part, uint64_t *seed)
{
	double radius = fabs(part->offset);
	int kind = seeded_between(seed, 0, 11);

	if (kind < 4)
		part->heading += seeded_real(seed, -3.1, 3.1);
	else if (kind < 7)
		part->heading += either_sign(seed, pow(10, seeded_real(seed, -5, -1)));
	kind = seeded_between(seed, 0, 11);
	if (kind == 0)
		add_slot(part, seed);
	else if (kind == 1)
		add_line(part, pow(10, seeded_real(seed, -2.7, -1)));
	else if (kind == 2)
		add_arc(part, radius * seeded_real(seed, 1, 4), either_sign(seed, 0.01));
	else if (kind == 3)
		add_arc(part, radius, either_sign(seed, seeded_real(seed, 0.3, 2)));
	else if (kind < 7)
		add_arc(part, radius * seeded_real(seed, 0.5, 6),
			either_sign(seed, seeded_real(seed, 0.1, 4)));
	else
		add_line(part, radius * seeded_real(seed, 0.2, 8));
}

/* Every feature is large, and the way leads on along X, so the tool fits everywhere. */
static void add_gentle(struct part *part, uint64_t *seed)
{
	double radius = fabs(part->offset), heading = seeded_real(seed, -0.7, 0.7);

	if (!seeded_between(seed, 0, 2))
		part->heading = seeded_real(seed, -0.7, 0.7);
	if (fabs(heading - part->heading) > 0.5 && seeded_between(seed, 0, 2))
		add_arc(part, radius * seeded_real(seed, 8, 30), heading - part->heading);
	else
		add_line(part, radius * seeded_real(seed, 4, 10));
}

static void make_part(struct part *part, uint64_t *seed, int count,
		      void (*add_some)(struct part *part, uint64_t *seed))
{
	do {
		*part = (struct part){ .offset = either_sign(seed, seeded_real(seed, 0.5, 6)) };
		add_line(part, 40);
		while (part->count < count)
			add_some(part, seed);
		add_line(part, 40);
	} while (!is_simple(part));
}

/* Block 1 takes up the offset, so element i is block i + 2. */
static void run_part(struct rig *rig, const struct part *part)
{
	struct piece piece;

	rig_restart(rig, &(struct vec){ { -20, 0 } });
	piece = rig_piece(rig, SHAPE_LINE, part->element[0].move.from);
	piece.cutter = (struct cutter_order){ .use = CUTTER_ON, .offset = part->offset };
	rig_put(rig, &piece);
	for (int i = 0; i < part->count; i++) {
		const struct action *element = &part->element[i];

		piece = rig_piece(rig, element->kind == ACTION_ARC ? SHAPE_ARC : SHAPE_LINE,
				  element->move.to);
		piece.shape.arc = element->move.arc;
		piece.cutter = (struct cutter_order){ .use = CUTTER_ON, .offset = part->offset };
		rig_put(rig, &piece);
	}
	rig_finish(rig);
}

/* Against the elements that had been read when the run ended. */
static double deepest_cut(const struct rig *rig, const struct part *part)
{
	double least = INFINITY;

	for (size_t i = 0; i < rig->count; i++) {
		const struct action *action = &rig->actions[i];

		assert_near(vec_length(vec_sub(move_point(action, 1), action->move.to)), 0, 1e-6);
		if (action->block > 1)
			least = fmin(least, least_distance(action, part->element, rig->block - 1));
	}
	return fabs(part->offset) - least;
}

static void no_gouge_is_silent(void **state)
{
	int rounds = getenv("SWARF_LONG_TESTS") ? 100000 : 1500, clean = 0, alarms = 0, warned = 0;
	struct rig *rig = rig_new();
	uint64_t seed = 41;
	struct part part;

	for (int round = 0; round < rounds; round++) {
		make_part(&part, &seed, 2 + round % 6, add_hostile);
		run_part(rig, &part);
		if (rig->warned) {
			warned++;
			continue;
		}
		if (deepest_cut(rig, &part) > TOLERANCE_MM)
			fail_msg("round %d gouges by %f mm", round, deepest_cut(rig, &part));
		alarms += rig->alarmed;
		clean += !rig->alarmed;
	}
	print_message("%d contours clean, %d refused, %d warned of\n", clean, alarms, warned);
	assert_true(clean > rounds / 4 && alarms > rounds / 10 && warned < rounds / 5);
	rig_free(rig);
}

static void a_tool_that_fits_touches_every_element(void **state)
{
	struct rig *rig = rig_new();
	uint64_t seed = 42;
	struct part part;

	for (int round = 0; round < 150; round++) {
		make_part(&part, &seed, 12, add_gentle);
		run_part(rig, &part);
		assert_false(rig->alarmed || rig->warned);
		assert_near(deepest_cut(rig, &part), 0, TOLERANCE_MM);
		for (int i = 0; i < part.count; i++) {
			struct vec middle = move_point(&part.element[i], 0.5);
			double least = INFINITY;

			for (size_t k = 0; k < rig->count; k++)
				least = fmin(least, distance_to(&rig->actions[k], &middle));
			assert_near(least, fabs(part.offset), TOLERANCE_MM);
		}
	}
	rig_free(rig);
}

/* A pocket corner drawn with the tool's own radius, as CAM rounds it. */
static void a_fillet_of_the_tool_radius_is_cut(void **state)
{
	struct rig *rig = rig_new();
	uint64_t seed = 43;

	for (int round = 0; round < 500; round++) {
		struct part part = { .offset =
					     either_sign(&seed, rounded(seeded_real(&seed, 1, 8))),
				     .heading = seeded_real(&seed, -1, 1) };

		add_line(&part, 40);
		add_arc(&part, fabs(part.offset),
			copysign(seeded_real(&seed, 0.2, 2), part.offset));
		add_line(&part, 40);
		run_part(rig, &part);
		assert_false(rig->alarmed || rig->warned);
		assert_near(deepest_cut(rig, &part), 0, TOLERANCE_MM);
	}
	rig_free(rig);
}

static void a_full_circle_is_never_skipped(void **state)
{
	struct rig *rig = rig_new();
	uint64_t seed = 44;

	for (int round = 0; round < 3000; round++) {
		struct part part = { .offset = either_sign(&seed, seeded_real(&seed, 0.1, 6)),
				     .heading = seeded_real(&seed, -1, 1) };
		double sweep = either_sign(&seed, 2 * M_PI), turned = 0;

		rig->contour.track.rules.least_link = round % 2 ? 0.1 : 0;
		add_line(&part, 40);
		part.heading += either_sign(&seed, pow(10, seeded_real(&seed, -7, -1.5)));
		add_arc(&part, seeded_real(&seed, 8, 50), sweep);
		part.heading += either_sign(&seed, pow(10, seeded_real(&seed, -7, -1.5)));
		add_line(&part, 40);
		run_part(rig, &part);
		assert_false(rig->alarmed);
		for (size_t i = 0; i < rig->count; i++)
			if (rig->actions[i].kind == ACTION_ARC)
				turned += rig->actions[i].move.arc.sweep;
		assert_near(turned, sweep, 0.2);
	}
	rig_free(rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_gouge_is_silent),
		cmocka_unit_test(a_tool_that_fits_touches_every_element),
		cmocka_unit_test(a_fillet_of_the_tool_radius_is_cut),
		cmocka_unit_test(a_full_circle_is_never_skipped),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
