// SPDX-License-Identifier: GPL-2.0-only
/*
 * Push and splice. The slow part, checking, runs without the lock on spare slots that the tick
 * never sees; the commit then tests again what may have changed meanwhile.
 */
#include "servo.h"
#include "check.h"

struct swarf_segment *servo_intake_slot(struct servo *servo, u32 index)
{
	return &servo->queue.spare[index]->segment;
}

/* The greatest tail that keeps enough history; going backwards, all of it may be needed. */
static u64 furthest_tail(const struct servo *servo)
{
	const struct queue *queue = &servo->queue;
	const struct clock *clock = &servo->clock;

	if (clock->reverse || servo->wants_reverse ||
	    clock->sequence - queue->oldest < queue_history(queue))
		return queue->oldest + queue->size;
	return clock->sequence - queue_history(queue) + queue->size;
}

u32 servo_room(const struct servo *servo)
{
	return furthest_tail(servo) - servo->queue.tail;
}

static int check_place(const struct servo *servo, const struct intake *intake)
{
	const struct queue *queue = &servo->queue;
	u64 first = queue->spare[0]->segment.sequence;

	if (!servo->config.joint_count)
		return -ENODATA;
	if (servo->alarms)
		return -EIO;
	if (servo->state == SWARF_STATE_STOPPING)
		return -EBUSY;
	if (intake->generation != queue->generation + intake->splice ||
	    (intake->splice ? first > queue->tail : first != queue->tail))
		return -ESTALE;
	if (first <= servo->entered ||
	    (first < queue->tail && !clock_can_stop_before(&servo->clock, queue, first)))
		return -ETIME;
	return first + intake->count > furthest_tail(servo) ? -ENOSPC : 0;
}

int servo_intake_begin(struct servo *servo, struct intake *intake, u32 count, bool splice)
{
	const struct swarf_segment *first = servo_intake_slot(servo, 0);
	int error;

	intake->splice = splice;
	intake->count = count;
	intake->generation = first->generation;
	intake->faulty_sequence = first->sequence;
	intake->faulty_joint = -1;
	error = check_place(servo, intake);
	if (!error)
		intake->before = *queue_slot(&servo->queue, first->sequence - 1);
	return error;
}

int servo_intake_check(struct servo *servo, struct intake *intake)
{
	const struct slot *before = &intake->before;

	for (u32 i = 0; i < intake->count; i++) {
		struct slot *slot = servo->queue.spare[i];
		int error = -ESTALE;

		if (slot->segment.sequence == before->segment.sequence + 1 &&
		    slot->segment.generation == intake->generation)
			error = check_segment(&servo->config, slot, before, &intake->faulty_joint);
		if (error) {
			intake->faulty_sequence = before->segment.sequence + 1;
			return error;
		}
		before = slot;
	}
	return 0;
}

int servo_intake_commit(struct servo *servo, struct intake *intake, int error)
{
	if (!error)
		error = check_place(servo, intake);
	if (error) {
		servo->refused_sequence = intake->faulty_sequence;
		servo->refused_joint = intake->faulty_joint;
		return error;
	}
	queue_append_spares(&servo->queue, intake->count);
	servo->queue.generation = intake->generation;
	return 0;
}
