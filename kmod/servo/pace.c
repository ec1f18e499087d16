// SPDX-License-Identifier: GPL-2.0-only
/*
 * From rate r the clock can stop within r * D, where D is the braking bound. So it is always able
 * to stop before a place at distance d if it aims for no more than d / D. That one rule serves the
 * end of the queue, the end of the history, and a slower override ahead.
 */
#include "pace.h"

/* The approach to an end would go on for ever; from this rate it becomes a stop. */
#define CREEP_RATE (Q48_ONE / 16)

/* Changes of override that are looked at one by one. Beyond them, the slowest is assumed. */
#define MAX_RUNS 3

struct stretch stretch_of(const struct clock *clock, const struct queue *queue)
{
	u64 start = queue_slot(queue, clock->sequence)->key[KEY_STRETCH];

	return (struct stretch){
		.clock = clock,
		.queue = queue,
		.first = max(start, queue->oldest),
		.last = queue_search(queue, clock->sequence, queue->tail - 1, KEY_STRETCH, start),
		.now_ns = clock_ns(clock, queue),
	};
}

struct headroom stretch_headroom(const struct stretch *stretch, u64 ahead_ns)
{
	const struct clock *clock = stretch->clock;
	u64 behind_ns = 2 * clock->period_ns;
	u64 before_ns = min(clock->reverse ? ahead_ns : behind_ns, stretch->now_ns);
	u64 after_ns = clock->reverse ? behind_ns : ahead_ns;
	u64 first = queue_search(stretch->queue, stretch->first, clock->sequence, KEY_START_NS,
				 stretch->now_ns - before_ns);
	u64 last = queue_search(stretch->queue, clock->sequence, stretch->last, KEY_START_NS,
				stretch->now_ns + after_ns);
	struct headroom room = queue_headroom(stretch->queue, first, last);

	if (clock->reverse) {
		u32 slowing = room.slowing;

		room.slowing = room.speeding;
		room.speeding = slowing;
	}
	return room;
}

u64 stretch_braking_ns(const struct stretch *stretch)
{
	const struct clock *clock = stretch->clock;
	struct headroom room = stretch_headroom(stretch, clock->horizon_ns);

	return min(rate_braking_ns(&room, clock->period_ns, clock->unwind_ns), clock->horizon_ns);
}

static u64 override_rate(u32 override, u32 planned)
{
	return override >= planned ? Q48_ONE : div_u64((u64) override << 48, planned);
}

static u64 slot_rate(const struct clock *clock, const struct slot *slot)
{
	if (slot->segment.rate_class > SWARF_CLASS_RAPID)
		return Q48_ONE;
	return override_rate(clock->override[slot->segment.rate_class],
			     slot_planned_override(slot));
}

static u64 slowest_rate(const struct stretch *stretch)
{
	const u32 *override = stretch->clock->override;

	return override_rate(min(override[SWARF_CLASS_FEED], override[SWARF_CLASS_RAPID]),
			     stretch->queue->highest_plan);
}

/* To where the clock would enter @slot. */
static u64 distance_ns(const struct stretch *stretch, const struct slot *slot)
{
	if (stretch->clock->reverse)
		return stretch->now_ns - slot_end_ns(slot);
	return slot->key[KEY_START_NS] - stretch->now_ns;
}

/* The segment that the clock comes to when it leaves the run of @slot, if it is in the stretch. */
static const struct slot *next_run(const struct stretch *stretch, const struct slot *slot)
{
	u64 run = slot->key[KEY_RUN], last;

	if (stretch->clock->reverse)
		return run > stretch->first ? queue_slot(stretch->queue, run - 1) : NULL;
	last = queue_search(stretch->queue, slot->segment.sequence, stretch->last, KEY_RUN, run);
	return last < stretch->last ? queue_slot(stretch->queue, last + 1) : NULL;
}

/* To where the segments run out with the axes still moving, or U64_MAX. */
static u64 dead_end_ns(const struct stretch *stretch, const struct slot *here)
{
	const struct slot *last = queue_slot(stretch->queue, stretch->last);
	u64 floor = max(here->reverse_floor, stretch->first);

	if (!stretch->clock->reverse)
		return last->ends_at_rest ? U64_MAX : slot_end_ns(last) - stretch->now_ns;
	if (floor > here->segment.sequence)
		return 0;
	if (floor == here->key[KEY_STRETCH])
		return U64_MAX;
	return stretch->now_ns - queue_slot(stretch->queue, floor)->key[KEY_START_NS];
}

/* The braking bound is worked out only if something is near enough for it to matter. */
static u64 approach_rate(const struct stretch *stretch, u64 distance, u64 *braking_ns)
{
	u64 rate;

	if (distance >= stretch->clock->horizon_ns)
		return Q48_ONE;
	if (!*braking_ns)
		*braking_ns = stretch_braking_ns(stretch);
	rate = q48_ratio(distance, *braking_ns, Q48_ONE);
	return rate < CREEP_RATE ? 0 : rate;
}

u64 pace_target(const struct stretch *stretch, bool *starved)
{
	const struct slot *slot = queue_slot(stretch->queue, stretch->clock->sequence);
	u64 target = slot_rate(stretch->clock, slot), slowest = slowest_rate(stretch);
	u64 braking_ns = 0;
	u64 to_end = approach_rate(stretch, dead_end_ns(stretch, slot), &braking_ns);

	for (int run = 0; run <= MAX_RUNS && target > slowest; run++) {
		u64 there;

		slot = next_run(stretch, slot);
		if (!slot)
			break;
		there = run < MAX_RUNS ? slot_rate(stretch->clock, slot) : slowest;
		target = min(target, max(there, approach_rate(stretch, distance_ns(stretch, slot),
							      &braking_ns)));
	}
	*starved = to_end < target;
	return min(target, to_end);
}
