// SPDX-License-Identifier: GPL-2.0-only
/* The long multiplication of a 32-bit host, against this host's 128-bit one. */
#include "support/program.h"

#undef __SIZEOF_INT128__
#include "servo/shim.h"

static u64 any_word(uint64_t *seed)
{
	u64 half = seeded_between(seed, 0, 3) ? seeded_between(seed, 0, UINT32_MAX) : UINT32_MAX;

	return half << 32 |
	       (UINT32_MAX - seeded_between(seed, 0, 1) * seeded_between(seed, 0, UINT32_MAX));
}

static void products_agree_at_every_shift(void **state)
{
	uint64_t seed = 1;

	for (int i = 0; i < 200000; i++) {
		u64 a = any_word(&seed), b = any_word(&seed);
		int shift = 1 + i % 63;

		assert_int_equal(mul_u64_u64_shr(a, b, shift), (u64)((__uint128_t)a * b >> shift));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(products_agree_at_every_shift) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
