// SPDX-License-Identifier: GPL-2.0-only
/* The servo core's second home: this process, on one thread, so without a lock. */
#include <stdlib.h>

#include "link/link.h"
#include "link/settings.h"
#include "servo/servo.h"

struct local_link {
	struct link link;
	struct drive drive;
	struct servo servo;
	struct intake intake;
	void *queue_memory;
	u64 owed_ns; /* time that was slept and is not yet a whole tick */
};

static struct local_link *local_of(struct link *link)
{
	return (struct local_link *)link;
}

static int local_command(struct link *link, unsigned int request,
			 const struct swarf_command *command)
{
	return servo_command(&local_of(link)->servo, request, command);
}

static int local_send(struct link *link, const struct swarf_segment *segments, unsigned int count,
		      bool splice)
{
	struct servo *servo = &local_of(link)->servo;
	struct intake *intake = &local_of(link)->intake;
	int error;

	if (!count || count > SWARF_MAX_BATCH)
		return -EINVAL;
	for (unsigned int i = 0; i < count; i++)
		*servo_intake_slot(servo, i) = segments[i];
	error = servo_intake_begin(servo, intake, count, splice);
	return servo_intake_commit(servo, intake, error ?: servo_intake_check(servo, intake));
}

static void local_status(struct link *link, struct swarf_status *status)
{
	memset(status, 0, sizeof(*status));
	servo_status(&local_of(link)->servo, status);
}

void link_tick(struct link *link)
{
	struct servo *servo = &local_of(link)->servo;

	servo_tick(servo, servo->time_ns + servo->config.period_ns, 0);
}

/* Counts the time asked for, not the time that passed: a busy host only slows the machine. */
static void local_elapse(struct link *link, unsigned int ms)
{
	struct local_link *local = local_of(link);
	u32 period_ns = local->servo.config.period_ns;

	for (local->owed_ns += ms * NSEC_PER_MSEC; local->owed_ns >= period_ns;
	     local->owed_ns -= period_ns)
		link_tick(link);
}

static void local_close(struct link *link)
{
	free(local_of(link)->queue_memory);
	free(link);
}

static const struct link_ops local_ops = {
	.command = local_command,
	.send = local_send,
	.status = local_status,
	.elapse = local_elapse,
	.close = local_close,
};

struct link *link_open_local(const struct machine *machine, struct alarm *alarm)
{
	struct local_link *local = calloc(1, sizeof(*local));
	void *memory = calloc(1, queue_bytes(QUEUE_DEFAULT_SEGMENTS));
	struct servo_config config;
	struct config_fault fault;

	if (!local || !memory) {
		free(local);
		free(memory);
		alarm_set(alarm, "", NOWHERE, "out of memory");
		return NULL;
	}
	local->link.ops = &local_ops;
	local->queue_memory = memory;
	pinless_init(&local->drive);
	servo_init(&local->servo, &local->drive, QUEUE_DEFAULT_SEGMENTS, memory);
	settings_of_machine(&config, machine);
	if (servo_configure(&local->servo, &config, &fault)) {
		settings_refused(machine, fault.joint, fault.reason, alarm);
		local_close(&local->link);
		return NULL;
	}
	return &local->link;
}
