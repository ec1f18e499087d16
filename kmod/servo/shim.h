/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the servo core takes from its surroundings, in the kernel and in a process. */
#ifndef SERVO_SHIM_H
#define SERVO_SHIM_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#else

#include <errno.h>
#include <linux/types.h>
#include <stdbool.h>
#include <string.h>

typedef __u32 u32;
typedef __s32 s32;
typedef __u64 u64;
typedef __s64 s64;

#define U64_MAX (~0ULL)
#define NSEC_PER_MSEC 1000000L
#define NSEC_PER_SEC 1000000000L
#define BIT(n) (1UL << (n))

#define min(a, b)                              \
	({                                     \
		__auto_type min_a = (a);       \
		__auto_type min_b = (b);       \
		min_a < min_b ? min_a : min_b; \
	})
#define max(a, b)                              \
	({                                     \
		__auto_type max_a = (a);       \
		__auto_type max_b = (b);       \
		max_a > max_b ? max_a : max_b; \
	})
#define clamp(value, low, high) min(max(value, low), high)

static inline int fls64(u64 value)
{
	return value ? 64 - __builtin_clzll(value) : 0;
}

static inline u64 div_u64_rem(u64 dividend, u32 divisor, u32 *remainder)
{
	*remainder = dividend % divisor;
	return dividend / divisor;
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline s64 div_s64(s64 dividend, s32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

/* (a * b) >> shift, for a shift of 1 to 63 */
static inline u64 mul_u64_u64_shr(u64 a, u64 b, unsigned int shift)
{
#ifdef __SIZEOF_INT128__
	return ((__uint128_t)a * b) >> shift;
#else
	u64 low = (u64)(u32)a * (u32)b;
	u64 left = (a >> 32) * (u32)b + (low >> 32);
	u64 right = (b >> 32) * (u32)a + (u32)left;
	u64 high = (a >> 32) * (b >> 32) + (left >> 32) + (right >> 32);

	return high << (64 - shift) | (a * b) >> shift;
#endif
}

#endif /* __KERNEL__ */

#include <linux/swarf.h>

#endif
