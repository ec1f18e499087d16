// SPDX-License-Identifier: GPL-2.0-only
#include "servo.h"

static u32 flag(bool set, u32 bit)
{
	return set ? bit : 0;
}

static void joint_status(const struct servo *servo, u32 j, u64 ticks_per_s,
			 struct swarf_joint_status *status)
{
	const struct joint *joint = &servo->joint[j];
	s64 move_pm = servo->out.move_pm[j];
	s64 speed = mul_u64_u64_shr(magnitude(move_pm), ticks_per_s, 32);

	status->command_pm = joint->command_pm;
	/* The drive was read before this tick's move was commanded. */
	status->feedback_pm = joint->command_pm - move_pm - servo->in.error_pm[j];
	status->velocity_pm_s = move_pm < 0 ? -speed : speed;
	status->latch_pm = joint->latch_pm;
	status->flags = flag(joint->homed, SWARF_JOINT_HOMED) |
			flag(servo->in.limit_min & BIT(j), SWARF_JOINT_LIMIT_MIN) |
			flag(servo->in.limit_max & BIT(j), SWARF_JOINT_LIMIT_MAX);
	status->alarms = joint->alarms;
}

static void queue_status(const struct servo *servo, struct swarf_status *status)
{
	const struct queue *queue = &servo->queue;
	const struct clock *clock = &servo->clock;
	const struct swarf_segment *segment = &queue_slot(queue, clock->sequence)->segment;
	s64 rate = clock->rate.value >> 16;

	status->generation = queue->generation;
	status->sequence = clock->sequence;
	status->retired = servo->retired;
	status->tail = queue->tail;
	status->clock_ns = clock_ns(clock, queue);
	status->queued_ns = slot_end_ns(queue_slot(queue, queue->tail - 1)) - status->clock_ns;
	status->rate = clock->reverse ? -rate : rate;
	status->block = segment->block;
	status->reached_block = servo->reached_block;
	status->feed_pm_s = segment->feed_pm_s;
	status->line = segment->line;
	status->room = servo_room(servo);
	status->feed_override = clock->override[SWARF_CLASS_FEED];
	status->rapid_override = clock->override[SWARF_CLASS_RAPID];
}

void servo_status(const struct servo *servo, struct swarf_status *status)
{
	u64 ticks_per_s = div_u64((u64)NSEC_PER_SEC << 32, servo->config.period_ns);

	status->size = sizeof(*status);
	status->tick = servo->tick;
	status->time_ns = servo->time_ns;
	status->state = servo->state;
	status->flags = flag(servo->config.joint_count, SWARF_STATUS_CONFIGURED) |
			flag(servo->out.enable, SWARF_STATUS_ENABLED) |
			flag(clock_moving(&servo->clock), SWARF_STATUS_MOVING) |
			flag(servo->clock.reverse, SWARF_STATUS_REVERSE) |
			flag(servo->clock.starved, SWARF_STATUS_STARVED) |
			flag(servo->in.estop, SWARF_STATUS_ESTOP);
	status->alarms = servo->alarms;
	status->outputs = servo->out.outputs;
	status->spindle_mrpm = servo->out.spindle_mrpm;
	status->late_ticks = servo->late_ticks;
	status->worst_late_ns = servo->worst_late_ns;
	status->underruns = servo->underruns;
	status->refused_sequence = servo->refused_sequence;
	status->refused_joint = servo->refused_joint;
	status->joint_count = servo->config.joint_count;
	queue_status(servo, status);
	for (u32 j = 0; j < servo->config.joint_count; j++)
		joint_status(servo, j, ticks_per_s, &status->joint[j]);
}
