/* SPDX-License-Identifier: GPL-2.0-only */
/* Looking along the queue to choose the rate of the clock. */
#ifndef SERVO_PACE_H
#define SERVO_PACE_H

#include "clock.h"

/*
 * The segments around the clock with no rest between them. The rate can jump where the plan is at
 * rest, so nothing beyond the stretch matters.
 */
struct stretch {
	const struct clock *clock;
	const struct queue *queue;
	u64 first, last;
	u64 now_ns;
};

struct stretch stretch_of(const struct clock *clock, const struct queue *queue);

/* From two ticks behind the clock to @ahead_ns in front, as seen in its direction. */
struct headroom stretch_headroom(const struct stretch *stretch, u64 ahead_ns);

/* The bound of rate_braking_ns() for a stop that begins here. */
u64 stretch_braking_ns(const struct stretch *stretch);

/* The rate to aim for; @starved tells whether a lack of segments holds it down. */
u64 pace_target(const struct stretch *stretch, bool *starved);

#endif
