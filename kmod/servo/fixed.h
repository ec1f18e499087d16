/* SPDX-License-Identifier: GPL-2.0-only */
/* Fixed-point arithmetic. "Qn" is a number with n fractional bits. */
#ifndef SERVO_FIXED_H
#define SERVO_FIXED_H

#include "shim.h"

#define Q48_ONE (1ULL << 48)
#define Q48_PERCENT(percent) (Q48_ONE * (percent) / 100)

static inline u64 magnitude(s64 value)
{
	return value < 0 ? -(u64)value : (u64)value;
}

static inline u64 q48_mul(u64 a, u64 b)
{
	return mul_u64_u64_shr(a, b, 48);
}

/* Rounds towards zero, so that mirrored motion gives mirrored positions. */
static inline s64 q62_scale(s64 value, u64 factor)
{
	s64 product = mul_u64_u64_shr(magnitude(value), factor, 62);

	return value < 0 ? -product : product;
}

/* part (Q32) / whole in Q62, for a part that is at most the whole */
static inline u64 q62_fraction(u64 part, u32 whole)
{
	u32 rest;
	u64 high = div_u64_rem(part, whole, &rest);

	return high << 30 | div_u64((u64)rest << 30, whole);
}

/* amount * ns / 1e9, for at most 4 s */
static inline u64 times_seconds(u64 amount, u32 ns)
{
	return mul_u64_u64_shr(amount, q62_fraction((u64)ns << 32, 4000000000U), 60);
}

/* a / b in Q48, good to 30 bits, and at most @most */
static inline u64 q48_ratio(u64 a, u64 b, u64 most)
{
	int up = 63 - fls64(a >> 1);
	int down = max(fls64(b) - 32, 0);
	int shift = 48 - up - down;
	u64 quotient;

	if (!b)
		return most;
	quotient = div_u64(a << up, b >> down);
	if (shift <= 0)
		return min(quotient >> -shift, most);
	return quotient > most >> shift ? most : quotient << shift;
}

/* For a value below 4. */
static inline u64 q48_sqrt(u64 value)
{
	u64 rest = value << 14, root = 0;

	for (u64 bit = rest ? 1ULL << ((fls64(rest) - 1) & ~1) : 0; bit; bit >>= 2) {
		u64 trial = root + bit;

		root >>= 1;
		if (rest >= trial) {
			rest -= trial;
			root += bit;
		}
	}
	return root << 17;
}

#endif
