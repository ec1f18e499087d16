// SPDX-License-Identifier: GPL-2.0-only
#include "queue.h"

size_t queue_bytes(u32 size)
{
	return (size + SWARF_MAX_BATCH) * (sizeof(struct slot) + sizeof(void *));
}

void queue_init(struct queue *queue, u32 size, void *memory)
{
	struct slot *slots = memory;
	u32 count = size + SWARF_MAX_BATCH;

	*queue = (struct queue){ .size = size, .ring = (void *)(slots + count) };
	queue->spare = queue->ring + size;
	for (u32 i = 0; i < count; i++)
		queue->ring[i] = &slots[i];
}

struct slot *queue_restart(struct queue *queue, u64 next, u64 clock_ns)
{
	struct slot *anchor = queue_slot(queue, next - 1);

	memset(anchor, 0, sizeof(*anchor));
	anchor->segment.sequence = next - 1;
	anchor->key[KEY_START_NS] = clock_ns;
	anchor->key[KEY_STRETCH] = next - 1;
	anchor->key[KEY_RUN] = next - 1;
	anchor->reverse_floor = next;
	anchor->ends_at_rest = true;
	for (int level = 0; level < QUEUE_LEVELS; level++)
		anchor->headroom[level] = HEADROOM_AT_REST;
	queue->generation++;
	queue->highest_plan = SWARF_OVERRIDE_ONE;
	queue->oldest = next - 1;
	queue->tail = next;
	return anchor;
}

/* The segments between @sequence and the start of its group at @level. */
static u32 group_offset(u64 sequence, int level)
{
	return sequence & (BIT(level * QUEUE_LEVEL_BITS) - 1);
}

void slot_follow(struct slot *slot, const struct slot *before)
{
	u64 sequence = slot->segment.sequence;
	bool same_run = !before->ends_at_rest &&
			slot->segment.rate_class == before->segment.rate_class &&
			slot_planned_override(slot) == slot_planned_override(before);

	slot->key[KEY_START_NS] = slot_end_ns(before);
	slot->key[KEY_STRETCH] = before->ends_at_rest ? sequence : before->key[KEY_STRETCH];
	slot->key[KEY_RUN] = same_run ? before->key[KEY_RUN] : sequence;
	slot->reverse_floor = before->reverse_floor;
	if (slot->segment.flags & SWARF_SEGMENT_NO_REVERSE)
		slot->reverse_floor = sequence + 1;
	for (int level = 1; level < QUEUE_LEVELS; level++) {
		slot->headroom[level] = slot->headroom[0];
		if (group_offset(sequence, level))
			headroom_merge(&slot->headroom[level], &before->headroom[level]);
	}
}

void queue_append_spares(struct queue *queue, u32 count)
{
	for (u32 i = 0; i < count; i++) {
		struct slot *slot = queue->spare[i];
		u32 index = (u32)slot->segment.sequence & (queue->size - 1);

		queue->spare[i] = queue->ring[index];
		queue->ring[index] = slot;
		queue->tail = slot->segment.sequence + 1;
		queue->highest_plan = max(queue->highest_plan, slot_planned_override(slot));
	}
	if (queue->tail - queue->oldest > queue->size)
		queue->oldest = queue->tail - queue->size;
}

u64 queue_search(const struct queue *queue, u64 first, u64 last, enum slot_key key, u64 value)
{
	if (queue_slot(queue, last)->key[key] <= value)
		return last;
	while (first < last) {
		u64 middle = last - (last - first) / 2;

		if (queue_slot(queue, middle)->key[key] <= value)
			first = middle;
		else
			last = middle - 1;
	}
	return first;
}

struct headroom queue_headroom(const struct queue *queue, u64 first, u64 last)
{
	struct headroom room = HEADROOM_AT_REST;
	int level = QUEUE_LEVELS - 1;

	/* A group that reaches back past @first does so from every later step too. */
	for (u32 left = last - first + 1; left;) {
		u64 sequence = first + left - 1;

		while (group_offset(sequence, level) >= left)
			level--;
		headroom_merge(&room, &queue_slot(queue, sequence)->headroom[level]);
		left -= group_offset(sequence, level) + 1;
	}
	return room;
}
