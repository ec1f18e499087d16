// SPDX-License-Identifier: GPL-2.0-only
#include "random_path.h"

#include <stdlib.h>

#define AXES 4

int seed_count(int usual)
{
	const char *text = getenv("SWARF_SEEDS");

	return text ? (int)strtol(text, NULL, 10) : usual;
}

double seeded_scale(uint64_t *seed, double low, double high)
{
	return exp(seeded_real(seed, log(low), log(high)));
}

struct machine random_machine(uint64_t *seed)
{
	static const unsigned int periods[] = { 100, 250, 1000, 1000, 1000, 4000 };
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(machine_load(&machine, "mill", &alarm), 0);
	machine.axis_count = AXES;
	machine.servo_period_us = periods[seeded_between(seed, 0, ARRAY_SIZE(periods) - 1)];
	machine.path_tolerance = seeded_scale(seed, 0.001, 0.5);
	for (int i = 0; i < AXES; i++) {
		struct axis *axis = &machine.axis[i];

		axis->max_velocity = seeded_scale(seed, 20, 1000);
		axis->max_acceleration = axis->max_velocity / seeded_scale(seed, 0.01, 1);
		axis->max_jerk = axis->max_acceleration / seeded_scale(seed, 0.001, 0.2);
	}
	return machine;
}

static void make_arc(struct action *action, double size, uint64_t *seed)
{
	struct move *move = &action->move;
	int first = (int)seeded_between(seed, 0, 2), second = (first + 1) % 3;
	double angle = seeded_real(seed, -M_PI, M_PI), radius = size / 2;
	double sweep = seeded_between(seed, 0, 4) ? seeded_scale(seed, 0.001, 6) : 2 * M_PI;

	action->kind = ACTION_ARC;
	move->arc = (struct arc){
		.axis = { first, second },
		.center = { move->from.at[first] - radius * cos(angle),
			    move->from.at[second] - radius * sin(angle) },
		.sweep = seeded_between(seed, 0, 1) ? sweep : -sweep,
	};
	/* As when CAM has rounded the end point. */
	radius += seeded_between(seed, 0, 1) * seeded_real(seed, 0, 0.002);
	move->to.at[first] = move->arc.center[0] + radius * cos(angle + move->arc.sweep);
	move->to.at[second] = move->arc.center[1] + radius * sin(angle + move->arc.sweep);
	if (!seeded_between(seed, 0, 2))
		move->to.at[(first + 2) % 3] += seeded_real(seed, -size, size);
}

static void make_move(struct action *action, const struct vec *before, double size, uint64_t *seed)
{
	struct move *move = &action->move;
	struct vec last = vec_sub(move->from, *before);
	int kind = (int)seeded_between(seed, 0, 11);

	if (kind < 3) {
		make_arc(action, size, seed);
	} else if (kind == 3) {
		move->to = *before;
	} else if (kind == 4) {
		move->to.at[AXES - 1] += seeded_real(seed, -size, size);
	} else if (kind < 8) {
		move->to = vec_add_scaled(move->from, 1, last);
		move->to.at[1] += (kind - 5) * seeded_real(seed, -0.001, 0.001);
	} else if (kind < 11) {
		for (int i = 0; i < AXES; i++)
			move->to.at[i] +=
				seeded_between(seed, 0, 1) * seeded_real(seed, -size, size);
	}
	if (action->kind == ACTION_LINE && !seeded_between(seed, 0, 7))
		action->kind = ACTION_RAPID;
	move->exact_stop = !seeded_between(seed, 0, 11);
}

void random_path(struct random_path *path, double most, double feed, uint64_t *seed)
{
	struct vec before = { 0 }, at = { 0 };

	for (int n = 0; n < PATH_MOVES; n++) {
		struct action *action = &path->action[n];

		*action = (struct action){ .kind = ACTION_LINE, .block = n + 1 };
		action->move = (struct move){ .from = at, .to = at, .feed = feed };
		if (!seeded_between(seed, 0, 7))
			action->move.feed /= 2;
		make_move(action, &before, seeded_scale(seed, most / 300, most), seed);
		before = at;
		at = action->move.to;
	}
}

static struct vec point_at(const struct action *action, double share)
{
	const struct move *move = &action->move;
	const struct arc *arc = &move->arc;
	struct vec point = vec_add_scaled(move->from, share, vec_sub(move->to, move->from));
	double x, y, radius, angle;

	if (action->kind != ACTION_ARC)
		return point;
	x = move->from.at[arc->axis[0]] - arc->center[0];
	y = move->from.at[arc->axis[1]] - arc->center[1];
	radius = (1 - share) * hypot(x, y) +
		 share * hypot(move->to.at[arc->axis[0]] - arc->center[0],
			       move->to.at[arc->axis[1]] - arc->center[1]);
	angle = atan2(y, x) + share * arc->sweep;
	point.at[arc->axis[0]] = arc->center[0] + radius * cos(angle);
	point.at[arc->axis[1]] = arc->center[1] + radius * sin(angle);
	return point;
}

static double gap(const struct action *action, double share, const struct vec *point)
{
	return vec_length(vec_sub(point_at(action, share), *point));
}

/* Within a quarter of an arc the distance has one minimum, or is least at an end. */
static double move_distance(const struct action *action, const struct vec *point)
{
	int parts = action->kind == ACTION_ARC ? 4 : 1;
	double best = INFINITY;

	for (int part = 0; part < parts; part++) {
		double low = (double)part / parts, high = low + 1.0 / parts;

		for (int i = 0; i < 26; i++) {
			double middle = (low + high) / 2, nudge = (high - low) / 50;

			if (gap(action, middle - nudge, point) < gap(action, middle + nudge, point))
				high = middle + nudge;
			else
				low = middle - nudge;
		}
		best = fmin(best, gap(action, low, point));
	}
	return best;
}

double random_path_distance(const struct random_path *path, const struct stand *stand)
{
	size_t n = stand->status.block ? stand->status.block - 1 : 0;
	struct vec point = { 0 };
	double best = INFINITY;

	for (int i = 0; i < AXES; i++)
		point.at[i] = stand_at(stand, i);
	/* A blend ends in the next block, and the shortest segment may cross several. */
	for (; n < PATH_MOVES && best > stand->machine.path_tolerance; n++)
		best = fmin(best, move_distance(&path->action[n], &point));
	return best;
}
