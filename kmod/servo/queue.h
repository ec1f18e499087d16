/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The ring of segments: history, the one that the clock is in, and those to come.
 *
 * The ring holds pointers. A batch is checked in spare slots and then swapped in, so that a push
 * or splice is one short step under the lock. A slot in the ring never changes, and all that it
 * knows of its neighbours concerns those before it, which a splice leaves alone.
 */
#ifndef SERVO_QUEUE_H
#define SERVO_QUEUE_H

#include "rate.h"

#define QUEUE_MIN_SEGMENTS 1024
#define QUEUE_DEFAULT_SEGMENTS 8192
#define QUEUE_MAX_SEGMENTS 32768
#define QUEUE_LEVELS 5
#define QUEUE_LEVEL_BITS 3

/* Values that never fall along the ring, and so can be searched for. */
enum slot_key {
	KEY_START_NS,
	KEY_STRETCH, /* the first segment since the plan was last at rest */
	KEY_RUN,     /* the first of those in the stretch that follow this override */
	KEY_COUNT
};

struct slot {
	struct swarf_segment segment;
	u64 key[KEY_COUNT];
	u64 reverse_floor; /* the clock cannot go back into segments before this one */
	bool ends_at_rest;
	/* Level n covers the segments from the last multiple of 8^n up to this one. */
	struct headroom headroom[QUEUE_LEVELS];
};

struct queue {
	struct slot **ring;
	struct slot **spare;
	u32 size;
	u32 generation;
	u32 highest_plan; /* of any planned_override since the queue was emptied */
	u64 oldest;	  /* of the history */
	u64 tail;
};

static inline struct slot *queue_slot(const struct queue *queue, u64 sequence)
{
	return queue->ring[(u32)sequence & (queue->size - 1)];
}

static inline u32 queue_history(const struct queue *queue)
{
	return queue->size / 4;
}

static inline u64 slot_end_ns(const struct slot *slot)
{
	return slot->key[KEY_START_NS] + slot->segment.duration_ns;
}

static inline u32 slot_planned_override(const struct slot *slot)
{
	return slot->segment.planned_override ?: SWARF_OVERRIDE_ONE;
}

/* @size is a power of two, and @memory is queue_bytes() of zeroes. */
size_t queue_bytes(u32 size);
void queue_init(struct queue *queue, u32 size, void *memory);

/*
 * Drops everything and starts a new generation at sequence @next. Returns the slot before it, of
 * no duration, in which the caller enters the position that the new queue starts from.
 */
struct slot *queue_restart(struct queue *queue, u64 next, u64 clock_ns);

/* Fills in what @slot knows of those before it. Its own headroom is at level 0. */
void slot_follow(struct slot *slot, const struct slot *before);

/* Makes the first @count spare slots the end of the queue, at their own sequences. */
void queue_append_spares(struct queue *queue, u32 count);

/* The last of @first to @last whose key is at most @value, or else @first. */
u64 queue_search(const struct queue *queue, u64 first, u64 last, enum slot_key key, u64 value);

/* Over @first to @last, in at most 36 steps. */
struct headroom queue_headroom(const struct queue *queue, u64 first, u64 last);

#endif
