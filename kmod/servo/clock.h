/* SPDX-License-Identifier: GPL-2.0-only */
/* The clock: a place in the queue, and the rate at which it moves through it. */
#ifndef SERVO_CLOCK_H
#define SERVO_CLOCK_H

#include "queue.h"

enum clock_order {
	CLOCK_BRAKE,
	CLOCK_FORWARD,
	CLOCK_REVERSE,
};

struct clock {
	u64 sequence;
	u64 offset; /* into that segment, in Q32 ns; either end of it may be reached */
	struct rate rate;
	bool reverse;
	bool starved;

	u32 override[SWARF_CLASS_RAPID + 1];

	/* From the configuration. */
	u32 period_ns;
	u64 unwind_ns;
	u64 horizon_ns; /* no stop is longer */
};

static inline bool clock_moving(const struct clock *clock)
{
	return clock->rate.value || clock->rate.slope;
}

static inline u64 clock_ns(const struct clock *clock, const struct queue *queue)
{
	return queue_slot(queue, clock->sequence)->key[KEY_START_NS] + (clock->offset >> 32);
}

static inline bool clock_at_segment_end(const struct clock *clock, const struct queue *queue)
{
	return clock->offset >> 32 == queue_slot(queue, clock->sequence)->segment.duration_ns;
}

void clock_configure(struct clock *clock, const struct servo_config *config);

/* Puts the clock, at rest and facing forward, at the start of an emptied queue. */
void clock_restart(struct clock *clock, const struct queue *queue);

/* One tick. Returns false if it ran off the end of the queue, which only a fault can cause. */
bool clock_advance(struct clock *clock, const struct queue *queue, enum clock_order order);

/* Whether a stop that began now would end before the start of segment @sequence. */
bool clock_can_stop_before(const struct clock *clock, const struct queue *queue, u64 sequence);

#endif
