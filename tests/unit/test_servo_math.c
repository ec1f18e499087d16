// SPDX-License-Identifier: GPL-2.0-only
/* The core's integer arithmetic against long double. */
#include "support/random_path.h"

#include "servo/poly.h"

static u64 any_size(uint64_t *seed, int most_bits)
{
	return (u64)seeded_scale(seed, 1, ldexp(1, most_bits)) + seeded_between(seed, 0, 1000);
}

static void ratios_and_roots_keep_their_precision(void **state)
{
	uint64_t seed = 1;

	for (int i = 0; i < 100000; i++) {
		u64 a = any_size(&seed, 62), b = any_size(&seed, 62), small = any_size(&seed, 49);
		double ratio = fmin(ldexp((double)a / b, 48), HEADROOM_AMPLE);
		double root = sqrt(ldexp(small, 48));

		assert_close((double)q48_ratio(a, b, HEADROOM_AMPLE), ratio, ratio / (1 << 29) + 1);
		assert_between((double)q48_sqrt(small), root - (1 << 17), root + 1);
	}
	assert_int_equal(q48_ratio(5, 0, 77), 77);
	assert_int_equal(q48_ratio(0, 5, 77), 0);
	assert_int_equal(q48_sqrt(Q48_ONE / 4), Q48_ONE / 2);
}

static long double exact(const s64 *c, long double u)
{
	return u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * c[5]))));
}

static void random_poly(s64 *c, uint64_t *seed)
{
	s64 size = any_size(seed, 48);

	for (int k = 0; k < SWARF_COEFFICIENTS; k++)
		c[k] = seeded_between(seed, -size, size);
}

static void positions_are_right_to_a_picometre(void **state)
{
	uint64_t seed = 2;

	for (int i = 0; i < 100000; i++) {
		u32 ns = seeded_between(&seed, SWARF_MIN_DURATION_NS, SWARF_MAX_DURATION_NS);
		u64 offset = (u64)seeded_between(&seed, 0, (s64)ns << 30) << 2;
		s64 c[SWARF_COEFFICIENTS];

		random_poly(c, &seed);
		assert_close((double)(poly_position(c, q62_fraction(offset, ns)) - c[0] -
				      exact(c, ldexpl(offset, -32) / ns)),
			     0, 0.6);
		assert_int_equal(poly_position(c, q62_fraction((u64)ns << 32, ns)),
				 c[0] + c[1] + c[2] + c[3] + c[4] + c[5]);
	}
}

static void a_range_check_finds_a_bulge_between_the_ends(void **state)
{
	uint64_t seed = 3;

	for (int i = 0; i < 3000; i++) {
		s64 c[SWARF_COEFFICIENTS], low = 0, high = 0, margin;
		struct range bound;
		struct poly poly;

		random_poly(c, &seed);
		poly = poly_from(c);
		for (int step = 0; step <= 1000; step++) {
			low = min(low, (s64)exact(c, step / 1000.0L));
			high = max(high, (s64)exact(c, step / 1000.0L));
		}
		margin = (high - low) / 1000 + 4;
		low += c[0];
		high += c[0];
		assert_true(poly_stays_in(&poly, (struct range){ low - margin, high + margin },
					  &bound));
		assert_true(bound.low <= low + 2 && bound.high >= high - 2);
		assert_false(
			poly_stays_in(&poly, (struct range){ low + 4, high + margin }, &bound));
		assert_false(
			poly_stays_in(&poly, (struct range){ low - margin, high - 4 }, &bound));
	}
}

static void headroom_over_any_span_is_the_least_of_its_segments(void **state)
{
	struct machine machine = stand_mill();
	struct stand *stand = stand_new(&machine, QUEUE_DEFAULT_SEGMENTS);
	struct queue *queue = &stand->servo.queue;
	uint64_t seed = 4;

	for (u64 sequence = 1; sequence < 20000; sequence++) {
		struct slot *slot = queue->spare[0];

		slot->segment.sequence = sequence;
		slot->headroom[0] = (struct headroom){ .slope = seeded_between(&seed, 0, 1 << 30) };
		slot_follow(slot, queue_slot(queue, sequence - 1));
		queue_append_spares(queue, 1);
	}
	for (int i = 0; i < 1000; i++) {
		u64 first = seeded_between(&seed, queue->oldest, queue->tail - 1);
		u64 last = min(first + (u64)seeded_scale(&seed, 0.5, 9000), queue->tail - 1);
		u64 least = U64_MAX;

		for (u64 sequence = first; sequence <= last; sequence++)
			least = min(least, queue_slot(queue, sequence)->headroom[0].slope);
		assert_int_equal(queue_headroom(queue, first, last).slope, least);
	}
	stand_free(stand);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ratios_and_roots_keep_their_precision),
		cmocka_unit_test(positions_are_right_to_a_picometre),
		cmocka_unit_test(a_range_check_finds_a_bulge_between_the_ends),
		cmocka_unit_test(headroom_over_any_span_is_the_least_of_its_segments),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
