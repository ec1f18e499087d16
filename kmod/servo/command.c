// SPDX-License-Identifier: GPL-2.0-only
/* The owner's commands. Each checks everything before it changes anything. */
#include "servo.h"

static int heartbeat(struct servo *servo, const struct swarf_command *command)
{
	servo->heartbeat_ns = servo->time_ns;
	return 0;
}

static int enable(struct servo *servo, const struct swarf_command *command)
{
	if (!command->value) {
		if (servo_active(servo))
			return -EBUSY;
		servo_disable(servo);
		return 0;
	}
	if (servo->alarms)
		return -EIO;
	servo->out.enable = true;
	return 0;
}

static int set_position(struct servo *servo, const struct swarf_command *command)
{
	const struct joint_config *limits = &servo->config.joint[command->index];

	if (command->index >= servo->config.joint_count)
		return -EINVAL;
	if (command->value < limits->min_pm || command->value > limits->max_pm)
		return -EDOM;
	if (servo->alarms)
		return -EIO;
	if (servo_active(servo))
		return -EBUSY;
	if (!servo->out.enable)
		return -EPERM;
	servo->joint[command->index].command_pm = command->value;
	servo->joint[command->index].homed = true;
	servo_empty_queue(servo);
	return 0;
}

static int start(struct servo *servo, const struct swarf_command *command)
{
	if (servo->alarms)
		return -EIO;
	if (servo->state == SWARF_STATE_STOPPING)
		return -EBUSY;
	for (u32 j = 0; j < servo->config.joint_count; j++)
		if (!servo->joint[j].homed)
			return -EPERM;
	if (servo->state == SWARF_STATE_IDLE)
		servo->reached_block = 0;
	servo->state = SWARF_STATE_RUNNING;
	return heartbeat(servo, command);
}

static int hold(struct servo *servo, const struct swarf_command *command)
{
	if (servo->state == SWARF_STATE_RUNNING)
		servo->state = SWARF_STATE_HOLD;
	return 0;
}

static int abort_queue(struct servo *servo, const struct swarf_command *command)
{
	servo_stop(servo, command->flags & SWARF_ABORT_KEEP_OUTPUTS);
	return 0;
}

static int reset(struct servo *servo, const struct swarf_command *command)
{
	const struct drive_inputs *in = &servo->in;

	if (servo->state == SWARF_STATE_STOPPING)
		return -EBUSY;
	if (in->estop || in->limit_min || in->limit_max || in->lagging)
		return -EIO;
	servo->alarms = 0;
	for (u32 j = 0; j < SWARF_MAX_JOINTS; j++)
		servo->joint[j].alarms = 0;
	return 0;
}

static int override(struct servo *servo, const struct swarf_command *command)
{
	servo->clock.override[command->index] = command->value;
	return 0;
}

static int reverse(struct servo *servo, const struct swarf_command *command)
{
	servo->wants_reverse = command->value;
	return 0;
}

static const struct command_kind {
	int (*run)(struct servo *servo, const struct swarf_command *command);
	u32 flags;
	u32 most_index;
	s64 least_value, most_value;
} kinds[] = {
	[_IOC_NR(SWARF_IOC_HEARTBEAT)] = { .run = heartbeat },
	[_IOC_NR(SWARF_IOC_ENABLE)] = { .run = enable, .most_value = 1 },
	[_IOC_NR(SWARF_IOC_SET_POSITION)] = { .run = set_position,
					      .most_index = SWARF_MAX_JOINTS - 1,
					      .least_value = -SWARF_MAX_POSITION_PM,
					      .most_value = SWARF_MAX_POSITION_PM },
	[_IOC_NR(SWARF_IOC_START)] = { .run = start },
	[_IOC_NR(SWARF_IOC_HOLD)] = { .run = hold },
	[_IOC_NR(SWARF_IOC_ABORT)] = { .run = abort_queue, .flags = SWARF_ABORT_KEEP_OUTPUTS },
	[_IOC_NR(SWARF_IOC_RESET)] = { .run = reset },
	[_IOC_NR(SWARF_IOC_OVERRIDE)] = { .run = override,
					  .most_index = SWARF_CLASS_RAPID,
					  .most_value = SWARF_OVERRIDE_MAX },
	[_IOC_NR(SWARF_IOC_REVERSE)] = { .run = reverse, .most_value = 1 },
};

int servo_command(struct servo *servo, unsigned int request, const struct swarf_command *command)
{
	const struct command_kind *kind;

	if (_IOC_NR(request) >= sizeof(kinds) / sizeof(*kind) || !kinds[_IOC_NR(request)].run)
		return -ENOTTY;
	kind = &kinds[_IOC_NR(request)];
	if (command->flags & ~kind->flags || command->index > kind->most_index ||
	    command->value < kind->least_value || command->value > kind->most_value ||
	    command->reserved[0] || command->reserved[1])
		return -EINVAL;
	if (!servo->config.joint_count)
		return -ENODATA;
	return kind->run(servo, command);
}
