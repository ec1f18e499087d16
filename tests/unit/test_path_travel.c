// SPDX-License-Identifier: GPL-2.0-only
/* The box around an arc, against points sampled along it. */
#include "path/travel.h"
#include "support/program.h"

#define SAMPLES 4000

struct spiral {
	double angle, sweep, radius[2];
};

static struct vec point_on(const struct spiral *spiral, double t)
{
	double radius = spiral->radius[0] + t * (spiral->radius[1] - spiral->radius[0]);
	double angle = spiral->angle + t * spiral->sweep;

	return (struct vec){ { 3 + radius * sin(angle), 5 * t, -2 + radius * cos(angle) } };
}

static void assert_tight_box(const struct spiral *spiral)
{
	struct action action = { .kind = ACTION_ARC };
	struct vec low, high;

	action.move.from = point_on(spiral, 0);
	action.move.to = point_on(spiral, 1);
	action.move.arc = (struct arc){ { 2, 0 }, { -2, 3 }, spiral->sweep };
	travel_extents(&action, &low, &high);
	for (int axis = 0; axis < 3; axis++) {
		double least = INFINITY, most = -INFINITY;

		for (int i = 0; i <= SAMPLES; i++) {
			double at = point_on(spiral, (double)i / SAMPLES).at[axis];

			least = fmin(least, at);
			most = fmax(most, at);
		}
		assert_true(low.at[axis] <= least + 1e-9 && low.at[axis] > least - 1e-5);
		assert_true(high.at[axis] >= most - 1e-9 && high.at[axis] < most + 1e-5);
	}
}

static void circles_and_spirals_fill_their_box(void **state)
{
	uint64_t seed = 6;

	for (int round = 0; round < 600; round++) {
		struct spiral spiral;

		spiral.angle = (double)seeded_between(&seed, -12, 12) * M_PI / 12;
		spiral.sweep = (double)seeded_between(&seed, 1, 48) * M_PI / (round % 2 ? 24 : -24);
		spiral.radius[0] = (double)seeded_between(&seed, 1, 10000) / 1000;
		spiral.radius[1] = round % 3 ? (double)seeded_between(&seed, 1, 10000) / 1000 :
					       spiral.radius[0];
		assert_tight_box(&spiral);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(circles_and_spirals_fill_their_box),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
