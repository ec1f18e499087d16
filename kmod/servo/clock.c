// SPDX-License-Identifier: GPL-2.0-only
#include "clock.h"
#include "pace.h"

void clock_configure(struct clock *clock, const struct servo_config *config)
{
	struct headroom least = HEADROOM_AT_REST;

	for (u32 j = 0; j < config->joint_count; j++) {
		const struct joint_config *joint = &config->joint[j];
		u64 speed = joint->velocity_pm_s + joint->velocity_pm_s / 64;
		u64 acceleration = joint->acceleration_pm_s2 + joint->acceleration_pm_s2 / 64;
		struct headroom room =
			headroom_of(joint, config->period_ns, speed, acceleration, acceleration);

		headroom_merge(&least, &room);
	}
	clock->period_ns = config->period_ns;
	clock->unwind_ns = rate_unwind_ns(config);
	clock->horizon_ns = rate_braking_ns(&least, clock->period_ns, clock->unwind_ns);
}

void clock_restart(struct clock *clock, const struct queue *queue)
{
	clock->sequence = queue->oldest;
	clock->offset = 0;
	clock->rate = (struct rate){ 0 };
	clock->reverse = false;
	clock->starved = false;
}

static u64 slot_length(const struct slot *slot)
{
	return (u64)slot->segment.duration_ns << 32;
}

static bool at_planned_rest(const struct clock *clock, const struct slot *slot)
{
	if (clock->offset == slot_length(slot))
		return slot->ends_at_rest;
	return !clock->offset && slot->key[KEY_STRETCH] == clock->sequence;
}

/* Q32 ns to the end of the segment that the clock is heading for. */
static u64 left_in_segment(const struct clock *clock, const struct slot *slot)
{
	return clock->reverse ? clock->offset : slot_length(slot) - clock->offset;
}

/* Steps over the boundary that the clock stands on, if there is a segment to enter. */
static bool cross(struct clock *clock, const struct queue *queue)
{
	u64 floor = max(queue_slot(queue, clock->sequence)->reverse_floor, queue->oldest);

	if (!clock->reverse) {
		if (clock->sequence + 1 == queue->tail)
			return false;
		clock->sequence++;
		clock->offset = 0;
	} else {
		if (clock->sequence <= floor)
			return false;
		clock->sequence--;
		clock->offset = slot_length(queue_slot(queue, clock->sequence));
	}
	return true;
}

/* A tick ends early at a planned rest, so that the next one can choose its rate afresh. */
static bool travel(struct clock *clock, const struct queue *queue)
{
	u64 distance = mul_u64_u64_shr(clock->rate.value, clock->period_ns, 16);

	while (distance) {
		const struct slot *slot = queue_slot(queue, clock->sequence);
		u64 step = min(distance, left_in_segment(clock, slot));

		clock->offset += clock->reverse ? -step : step;
		distance -= step;
		if (!distance || at_planned_rest(clock, slot))
			break;
		if (!cross(clock, queue))
			return false;
	}
	return true;
}

/* With no speed and no acceleration in the plan, any rate is smooth. */
static void leave_rest(struct clock *clock, const struct queue *queue)
{
	const struct slot *slot = queue_slot(queue, clock->sequence);
	struct clock ahead = *clock;
	struct stretch stretch;

	if (!left_in_segment(clock, slot) && !cross(&ahead, queue)) {
		clock->starved = clock->reverse;
		return;
	}
	stretch = stretch_of(&ahead, queue);
	ahead.rate.value = pace_target(&stretch, &clock->starved);
	if (!ahead.rate.value)
		return;
	clock->sequence = ahead.sequence;
	clock->offset = ahead.offset;
	clock->rate = ahead.rate;
}

static void steer(struct clock *clock, const struct queue *queue, bool run)
{
	struct stretch stretch = stretch_of(clock, queue);
	u64 target = run ? pace_target(&stretch, &clock->starved) : 0;
	struct headroom here, near;

	if (target == clock->rate.value && !clock->rate.slope)
		return;
	here = stretch_headroom(&stretch, clock->period_ns);
	near = stretch_headroom(&stretch, clock->unwind_ns);
	rate_step(&clock->rate, target, &here, &near);
}

bool clock_advance(struct clock *clock, const struct queue *queue, enum clock_order order)
{
	bool at_rest = at_planned_rest(clock, queue_slot(queue, clock->sequence));
	bool run;

	if (at_rest)
		clock->rate = (struct rate){ 0 };
	if (!clock_moving(clock) && order != CLOCK_BRAKE)
		clock->reverse = order == CLOCK_REVERSE;
	run = order == (clock->reverse ? CLOCK_REVERSE : CLOCK_FORWARD);
	clock->starved = false;
	if (!at_rest)
		steer(clock, queue, run);
	else if (run)
		leave_rest(clock, queue);
	return travel(clock, queue);
}

bool clock_can_stop_before(const struct clock *clock, const struct queue *queue, u64 sequence)
{
	struct stretch stretch = stretch_of(clock, queue);

	if (sequence > stretch.last || clock->reverse || !clock_moving(clock))
		return true;
	return queue_slot(queue, sequence)->key[KEY_START_NS] - stretch.now_ns >=
	       stretch_braking_ns(&stretch);
}
