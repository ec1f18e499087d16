/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The real-time core of one path. It has no lock, timer or allocator of its own: its home
 * provides them, and holds one lock around every call but servo_intake_slot() and
 * servo_intake_check().
 */
#ifndef SERVO_SERVO_H
#define SERVO_SERVO_H

#include "clock.h"
#include "drive.h"

struct joint {
	s64 command_pm;
	s64 latch_pm;
	u64 most_move_pm; /* in one tick */
	u32 alarms;
	bool homed;
};

struct servo {
	struct servo_config config;
	struct drive *drive;
	struct queue queue;
	struct clock clock;
	struct joint joint[SWARF_MAX_JOINTS];
	struct drive_inputs in;
	struct drive_outputs out;

	enum swarf_state state;
	u32 alarms;
	bool wants_reverse;
	bool keep_outputs; /* through the stop in progress */

	/* The furthest that the clock has been; going back does not lower them. */
	u64 entered;
	u64 retired;
	u64 reached_block;

	u64 tick;
	u64 time_ns;
	u64 heartbeat_ns;
	u64 late_ticks;
	u64 worst_late_ns;
	u64 underruns;
	u64 refused_sequence;
	int refused_joint;
};

/* A batch on its way in. One at a time may be between begin and commit. */
struct intake {
	bool splice;
	u32 count;
	u32 generation;
	int faulty_joint;
	u64 faulty_sequence;
	struct slot before;
};

/* servo.c */
void servo_init(struct servo *servo, struct drive *drive, u32 queue_size, void *queue_memory);
/* Not while an intake is under way. */
int servo_configure(struct servo *servo, const struct servo_config *config,
		    struct config_fault *fault);
/* The tick was due at @time_ns and came @late_ns after that. */
void servo_tick(struct servo *servo, u64 time_ns, u64 late_ns);

/* stop.c */
void servo_empty_queue(struct servo *servo);
/* Brakes along the path, then discards the queue. */
void servo_stop(struct servo *servo, bool keep_outputs);
/* Ends a stop if the clock has come to rest. */
void servo_finish_stop(struct servo *servo);
void servo_alarm(struct servo *servo, u32 alarm, u32 joints);
/* Whether anything runs, is switched on or is queued, so that the owner must be watched. */
bool servo_active(const struct servo *servo);
void servo_unhome(struct servo *servo);
void servo_disable(struct servo *servo);

/* command.c: @request is one of the SWARF_IOC_* that take a struct swarf_command. */
int servo_command(struct servo *servo, unsigned int request, const struct swarf_command *command);

/* intake.c: fill the slots, then call the other three in order. */
struct swarf_segment *servo_intake_slot(struct servo *servo, u32 index);
int servo_intake_begin(struct servo *servo, struct intake *intake, u32 count, bool splice);
int servo_intake_check(struct servo *servo, struct intake *intake);
/* @error is the result so far; it is recorded and returned if it is not 0. */
int servo_intake_commit(struct servo *servo, struct intake *intake, int error);
u32 servo_room(const struct servo *servo);

/* status.c: fills all but the update count, and leaves reserved fields alone. */
void servo_status(const struct servo *servo, struct swarf_status *status);

#endif
