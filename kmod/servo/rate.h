/* SPDX-License-Identifier: GPL-2.0-only */
/* How fast the rate of the clock may change. Rates are Q48, and time is counted in ticks. */
#ifndef SERVO_RATE_H
#define SERVO_RATE_H

#include "config.h"
#include "fixed.h"

/*
 * What a stretch of planned motion leaves for changes of rate: the least over its joints, from
 * their peak speed v, peak acceleration a, and limits A and J.
 */
struct headroom {
	u64 slope;    /* A / v */
	u64 bend;     /* J / v */
	u64 cross;    /* J / a */
	u32 slowing;  /* the greatest a / A against the motion, in Q16 */
	u32 speeding; /* and with it */
};

/* Enough to make any change in one tick. */
#define HEADROOM_AMPLE (16 * Q48_ONE)
#define HEADROOM_AT_REST ((struct headroom){ HEADROOM_AMPLE, HEADROOM_AMPLE, HEADROOM_AMPLE, 0, 0 })

struct rate {
	u64 value; /* 0 to 1, whichever way the clock runs */
	s64 slope;
};

static inline void headroom_merge(struct headroom *into, const struct headroom *other)
{
	into->slope = min(into->slope, other->slope);
	into->bend = min(into->bend, other->bend);
	into->cross = min(into->cross, other->cross);
	into->slowing = max(into->slowing, other->slowing);
	into->speeding = max(into->speeding, other->speeding);
}

/* For one joint with these peaks, in pm/s and pm/s2. */
struct headroom headroom_of(const struct joint_config *joint, u32 period_ns, u64 speed, u64 slowing,
			    u64 speeding);

/* The longest that rate_step() needs to bring its slope to zero. */
u64 rate_unwind_ns(const struct servo_config *config);

/* A bound on how far the clock goes in a stop from rate 1; from rate r it goes r times that. */
u64 rate_braking_ns(const struct headroom *ahead, u32 period_ns, u64 unwind_ns);

/*
 * Moves @rate one tick towards @target. @here covers this tick and its neighbours, and @near
 * also the next rate_unwind_ns().
 */
void rate_step(struct rate *rate, u64 target, const struct headroom *here,
	       const struct headroom *near);

#endif
