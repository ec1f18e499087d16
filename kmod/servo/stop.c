// SPDX-License-Identifier: GPL-2.0-only
/* Every way in which motion ends before the queue does. */
#include "servo.h"

/* After these, braking along the path is impossible or cannot be trusted. */
#define ALARMS_THAT_DISABLE (SWARF_ALARM_ESTOP | SWARF_ALARM_COMMAND)

/* A motor whose steps stall at speed may slip. */
#define ALARMS_THAT_UNHOME (SWARF_ALARM_LATE_TICK | SWARF_ALARM_FOLLOWING)

void servo_empty_queue(struct servo *servo)
{
	u64 now_ns = clock_ns(&servo->clock, &servo->queue);
	struct slot *anchor = queue_restart(&servo->queue, servo->retired, now_ns);

	for (u32 j = 0; j < servo->config.joint_count; j++)
		anchor->segment.coefficient_pm[j][0] = servo->joint[j].command_pm;
	clock_restart(&servo->clock, &servo->queue);
	servo->wants_reverse = false;
	servo->entered = servo->clock.sequence;
}

bool servo_active(const struct servo *servo)
{
	return servo->state != SWARF_STATE_IDLE || servo->queue.tail != servo->retired ||
	       servo->out.outputs || servo->out.spindle_mrpm;
}

void servo_finish_stop(struct servo *servo)
{
	if (servo->state != SWARF_STATE_STOPPING || clock_moving(&servo->clock))
		return;
	servo_empty_queue(servo);
	servo->state = SWARF_STATE_IDLE;
	/* Only now: a cutter that stops turning while it is fed breaks. */
	if (!servo->keep_outputs) {
		servo->out.outputs = 0;
		servo->out.spindle_mrpm = 0;
	}
}

void servo_stop(struct servo *servo, bool keep_outputs)
{
	if (servo->state == SWARF_STATE_STOPPING) {
		servo->keep_outputs &= keep_outputs;
		return;
	}
	for (u32 j = 0; j < servo->config.joint_count; j++)
		servo->joint[j].latch_pm = servo->joint[j].command_pm;
	servo->keep_outputs = keep_outputs;
	servo->state = SWARF_STATE_STOPPING;
	servo_finish_stop(servo);
}

void servo_unhome(struct servo *servo)
{
	for (u32 j = 0; j < SWARF_MAX_JOINTS; j++)
		servo->joint[j].homed = false;
}

/* An axis with its drive off can be pushed, or fall. */
void servo_disable(struct servo *servo)
{
	servo->out.enable = false;
	servo_unhome(servo);
	if (servo_active(servo))
		servo_stop(servo, false);
	servo->clock.rate = (struct rate){ 0 };
	servo_finish_stop(servo);
}

void servo_alarm(struct servo *servo, u32 alarm, u32 joints)
{
	for (u32 j = 0; j < SWARF_MAX_JOINTS; j++)
		if (joints & BIT(j))
			servo->joint[j].alarms |= alarm;
	if (servo->alarms & alarm)
		return;
	servo->alarms |= alarm;
	if (alarm & ALARMS_THAT_UNHOME)
		servo_unhome(servo);
	if (alarm & ALARMS_THAT_DISABLE)
		servo_disable(servo);
	else
		servo_stop(servo, false);
}
