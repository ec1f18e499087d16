// SPDX-License-Identifier: GPL-2.0-only
/*
 * A joint that follows the plan q at rate r has
 *
 *	acceleration = r^2 q'' + r' q'
 *	jerk         = r^3 q''' + 3 r r' q'' + r'' q'
 *
 * The plan keeps to A and J, and a change of rate may take the sums to 1.1 A and 2 J. So the
 * slope r' gets what the plan leaves of 1.08 A, the cross term gets 0.39 J, and the bend r''
 * gets what the plan leaves of 1.6 J.
 */
#include "rate.h"

#define ACCELERATION_BUDGET Q48_PERCENT(108)
#define CROSS_BUDGET Q48_PERCENT(13) /* a third of the term */
#define JERK_BUDGET Q48_PERCENT(160)

/* Landing is planned with less bend than there is, so that it can be corrected on the way. */
#define LANDING_SHARE Q48_PERCENT(90)

static u32 share_of(u64 amount, u64 limit)
{
	return q48_ratio(amount, limit, Q48_PERCENT(101)) >> 32;
}

struct headroom headroom_of(const struct joint_config *joint, u32 period_ns, u64 speed, u64 slowing,
			    u64 speeding)
{
	u64 jerk_tick = times_seconds(joint->jerk_pm_s3, period_ns);

	return (struct headroom){
		.slope = q48_ratio(times_seconds(joint->acceleration_pm_s2, period_ns), speed,
				   HEADROOM_AMPLE),
		.bend = q48_ratio(times_seconds(jerk_tick, period_ns), speed, HEADROOM_AMPLE),
		.cross = q48_ratio(jerk_tick, max(slowing, speeding), HEADROOM_AMPLE),
		.slowing = share_of(slowing, joint->acceleration_pm_s2),
		.speeding = share_of(speeding, joint->acceleration_pm_s2),
	};
}

/* A slope of 1.08 A/v unwinds at 0.9 * 0.6 J/v in 2 A/J, whatever the speed. */
u64 rate_unwind_ns(const struct servo_config *config)
{
	u64 longest = 0;

	for (u32 j = 0; j < config->joint_count; j++) {
		const struct joint_config *joint = &config->joint[j];

		longest = max(longest,
			      q48_ratio(joint->acceleration_pm_s2, joint->jerk_pm_s3, Q48_ONE));
	}
	return q48_mul(longest, 2 * NSEC_PER_SEC) + 2 * config->period_ns;
}

/* amount / per_tick, from ticks to nanoseconds */
static u64 ticks_ns(u64 amount, u64 per_tick, u32 period_ns)
{
	return mul_u64_u64_shr(div64_u64(amount << 12, max(per_tick, 1ULL)), period_ns, 12);
}

/*
 * The distance is the integral of r / r' over r. With b the slowing share, the acceleration
 * limit gives v/A * ln(1.08 / (1.08 - b)) / 2b, which is under v/A * (0.47 + 0.9 b^2). The cross
 * term gives a / 0.39 J. The slope must also be unwound and built up again.
 */
u64 rate_braking_ns(const struct headroom *ahead, u32 period_ns, u64 unwind_ns)
{
	u64 slowing_squared = (u64)ahead->slowing * ahead->slowing << 16;
	u64 slope_factor = Q48_PERCENT(47) + q48_mul(Q48_PERCENT(90), slowing_squared);
	u64 bend_root = q48_sqrt(min(ahead->bend, Q48_ONE));
	u64 ramp_ns = min(unwind_ns, ticks_ns(2 * Q48_ONE, bend_root, period_ns));

	return ticks_ns(slope_factor, ahead->slope, period_ns) +
	       ticks_ns(Q48_PERCENT(260), ahead->cross, period_ns) + 2 * ramp_ns + 4 * period_ns;
}

static u64 bend_limit(const struct headroom *room, u64 rate)
{
	u64 left = JERK_BUDGET - q48_mul(rate, q48_mul(rate, rate));

	return clamp(q48_mul(room->bend, left), 2ULL, Q48_ONE);
}

static u64 slope_limit(const struct headroom *room, u64 rate, bool rising)
{
	u64 planned = (u64)(rising ? room->speeding : room->slowing) << 32;
	u64 left = ACCELERATION_BUDGET - q48_mul(q48_mul(rate, rate), planned);

	return min(q48_mul(room->slope, left),
		   q48_ratio(q48_mul(room->cross, CROSS_BUDGET), rate, Q48_ONE));
}

/* The steepest slope that can fall by @bend each tick and add up to no more than @gap. */
static u64 landing_slope(u64 gap, u64 bend)
{
	if (gap <= bend)
		return gap;
	return max(q48_mul(q48_sqrt(2 * bend), q48_sqrt(gap)), bend + bend / 2) - bend / 2;
}

void rate_step(struct rate *rate, u64 target, const struct headroom *here,
	       const struct headroom *near)
{
	bool rising = target > rate->value;
	u64 gap = magnitude(target - rate->value);
	u64 landing_bend = q48_mul(bend_limit(near, max(rate->value, target)), LANDING_SHARE);
	s64 wanted = min(slope_limit(near, rate->value, rising), landing_slope(gap, landing_bend));
	s64 bend = bend_limit(here, rate->value);
	s64 slope = clamp(rising ? wanted : -wanted, rate->slope - bend, rate->slope + bend);
	s64 value = clamp((s64)rate->value + slope, 0LL, (s64)Q48_ONE);

	rate->slope = value - rate->value;
	rate->value = value;
}
