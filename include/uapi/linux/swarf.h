/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The contract between swarf.ko and userspace. docs/kernel-interface.md explains it.
 *
 * Lengths are picometres; on a rotary joint a "pm" is 1e-9 degree. Structures have the same
 * layout for 32-bit and 64-bit callers and grow only into reserved fields or at their end.
 * Reserved fields and unknown flags must be zero.
 */
#ifndef _UAPI_LINUX_SWARF_H
#define _UAPI_LINUX_SWARF_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define SWARF_ABI_VERSION 1

#define SWARF_MAX_JOINTS 10 /* nine axes, and a spindle that is driven as one */
#define SWARF_COEFFICIENTS 6
#define SWARF_MAX_BATCH 256

#define SWARF_MIN_PERIOD_NS 100000
#define SWARF_MAX_PERIOD_NS 4000000
#define SWARF_MIN_DURATION_NS 50000
#define SWARF_MAX_DURATION_NS 4000000000U
#define SWARF_MAX_POSITION_PM (1LL << 62)
#define SWARF_MAX_COEFFICIENT_PM (1LL << 49)

#define SWARF_RATE_ONE (1LL << 32)
#define SWARF_OVERRIDE_ONE 10000
#define SWARF_OVERRIDE_MAX 25400

/* What sets the rate of the clock while it is in a segment. */
enum swarf_class {
	SWARF_CLASS_FEED = 0,	/* the feed override */
	SWARF_CLASS_RAPID = 1,	/* the rapid override */
	SWARF_CLASS_LOCKED = 2, /* no override */
	SWARF_CLASS_TIMED = 3,	/* no override and no motion */
};

#define SWARF_SEGMENT_NO_REVERSE (1U << 0) /* the clock never runs backwards in it */
#define SWARF_SEGMENT_SPINDLE (1U << 1)	   /* spindle_mrpm takes effect */
#define SWARF_SEGMENT_DEFER_HOLD (1U << 2) /* a hold waits for a segment without this flag */

/**
 * struct swarf_segment - a piece of motion as a function of the clock
 * @sequence: one more than that of the segment before
 * @generation: of the queue that it was planned for; a splice carries the next one
 * @duration_ns: at rate 1
 * @block: the owner's name for its source, shown in the status
 * @line: likewise
 * @flags: SWARF_SEGMENT_*
 * @rate_class: enum swarf_class
 * @reserved0: zero
 * @planned_override: the override that gives rate 1, or 0 for SWARF_OVERRIDE_ONE
 * @spindle_mrpm: in 0.001 rpm; positive is clockwise and 0 stops
 * @outputs_on: outputs that go on when the clock first enters the segment
 * @outputs_off: outputs that go off then
 * @feed_pm_s: the programmed feed, shown in the status
 * @reserved: zero
 * @coefficient_pm: joint j is at the sum of [j][k] * u^k, as u goes from 0 to 1
 */
struct swarf_segment {
	__u64 sequence;
	__u32 generation;
	__u32 duration_ns;
	__u64 block;
	__u32 line;
	__u32 flags;
	__u8 rate_class;
	__u8 reserved0;
	__u16 planned_override;
	__s32 spindle_mrpm;
	__u32 outputs_on;
	__u32 outputs_off;
	__u64 feed_pm_s;
	__u64 reserved[9];
	__s64 coefficient_pm[SWARF_MAX_JOINTS][SWARF_COEFFICIENTS];
};

/**
 * struct swarf_batch - the command area of an IORING_OP_URING_CMD; fits a 64-byte SQE
 * @segments: address of the first segment; the kernel copies them during submission
 * @count: 1 to SWARF_MAX_BATCH
 * @segment_size: sizeof(struct swarf_segment) as the caller knows it
 * @flags: zero
 */
struct swarf_batch {
	__u64 segments;
	__u16 count;
	__u16 segment_size;
	__u32 flags;
};

enum swarf_state {
	SWARF_STATE_IDLE = 0, /* nothing runs until SWARF_IOC_START */
	SWARF_STATE_RUNNING = 1,
	SWARF_STATE_HOLD = 2,	  /* braking or at rest, with the queue kept */
	SWARF_STATE_STOPPING = 3, /* braking; then the queue is discarded */
};

#define SWARF_STATUS_CONFIGURED (1U << 0)
#define SWARF_STATUS_ENABLED (1U << 1)
#define SWARF_STATUS_MOVING (1U << 2) /* the clock is running */
#define SWARF_STATUS_REVERSE (1U << 3)
#define SWARF_STATUS_STARVED (1U << 4) /* the end of the queue or history limits the rate */
#define SWARF_STATUS_ESTOP (1U << 5)   /* the input is active now */
#define SWARF_STATUS_GONE (1U << 6)    /* the device was unbound; the page is final */

#define SWARF_ALARM_ESTOP (1U << 0)
#define SWARF_ALARM_LIMIT (1U << 1)	 /* a limit switch */
#define SWARF_ALARM_HEARTBEAT (1U << 2)	 /* the owner fell silent */
#define SWARF_ALARM_OWNER_GONE (1U << 3) /* it closed the device or its ring */
#define SWARF_ALARM_LATE_TICK (1U << 4)
#define SWARF_ALARM_FOLLOWING (1U << 5) /* the drive fell behind the command */
#define SWARF_ALARM_COMMAND (1U << 6)	/* the tick's own check refused its result */
#define SWARF_ALARM_UNBOUND (1U << 7)

#define SWARF_JOINT_HOMED (1U << 0)
#define SWARF_JOINT_LIMIT_MIN (1U << 1) /* a switch shared by both ends sets both */
#define SWARF_JOINT_LIMIT_MAX (1U << 2)

/**
 * struct swarf_joint_status - one joint at the last tick
 * @command_pm: commanded position
 * @feedback_pm: where the drive says it is; on step outputs, by the steps sent
 * @velocity_pm_s: commanded, over the last period
 * @latch_pm: @command_pm when the last abort or alarm began
 * @flags: SWARF_JOINT_*
 * @alarms: the SWARF_ALARM_* that this joint caused
 * @reserved: zero
 */
struct swarf_joint_status {
	__s64 command_pm;
	__s64 feedback_pm;
	__s64 velocity_pm_s;
	__s64 latch_pm;
	__u32 flags;
	__u32 alarms;
	__u64 reserved[11];
};

/**
 * struct swarf_status - the read-only page at offset 0 of the device
 * @update: odd while the page changes; a copy is whole if it was even and equal before and after
 * @size: bytes in use
 * @tick: servo ticks so far
 * @time_ns: CLOCK_MONOTONIC at which the last tick was due
 * @state: enum swarf_state
 * @flags: SWARF_STATUS_*
 * @alarms: SWARF_ALARM_*, kept until SWARF_IOC_RESET
 * @generation: rises with each splice and each time the queue is discarded
 * @sequence: the segment that the clock is in
 * @retired: every segment before this one has run to its end
 * @tail: the sequence that the next pushed segment must have
 * @clock_ns: the clock, as the sum of the durations before it
 * @queued_ns: from the clock to the end of the queue
 * @rate: of the clock; SWARF_RATE_ONE is real time
 * @block: from the segment that the clock is in
 * @reached_block: from the furthest segment entered since the last start from idle, or 0
 * @feed_pm_s: from the segment that the clock is in
 * @line: likewise
 * @room: segments that a push can add now
 * @outputs: bit n is output n
 * @spindle_mrpm: commanded
 * @feed_override: SWARF_OVERRIDE_ONE is 100%
 * @rapid_override: likewise
 * @late_ticks: ticks that came over half a period late, and periods that had no tick
 * @worst_late_ns: the latest that any tick came
 * @underruns: times that the end of the queue began to slow the clock
 * @refused_sequence: the segment for which a batch was last refused
 * @refused_joint: its joint at fault, or -1
 * @joint_count: as configured
 * @reserved: zero
 * @joint: by joint number
 */
struct swarf_status {
	__u32 update;
	__u32 size;
	__u64 tick;
	__u64 time_ns;
	__u32 state;
	__u32 flags;
	__u32 alarms;
	__u32 generation;
	__u64 sequence;
	__u64 retired;
	__u64 tail;
	__u64 clock_ns;
	__u64 queued_ns;
	__s64 rate;
	__u64 block;
	__u64 reached_block;
	__u64 feed_pm_s;
	__u32 line;
	__u32 room;
	__u32 outputs;
	__s32 spindle_mrpm;
	__u32 feed_override;
	__u32 rapid_override;
	__u64 late_ticks;
	__u64 worst_late_ns;
	__u64 underruns;
	__u64 refused_sequence;
	__s32 refused_joint;
	__u32 joint_count;
	__u64 reserved[11];
	struct swarf_joint_status joint[SWARF_MAX_JOINTS];
};

/**
 * struct swarf_info - what this device can do
 * @version: SWARF_ABI_VERSION of the module
 * @path: N of /dev/swarfN, and its name in netlink messages
 * @features: a bit for each addition to version 1; none yet
 * @max_joints: that the drive has
 * @queue_segments: size of the ring
 * @history_segments: the share of it that stays behind the clock
 * @step_period_ns: of the step timer, or 0 if the drive has none
 * @reserved: zero
 */
struct swarf_info {
	__u32 version;
	__u32 path;
	__u64 features;
	__u32 max_joints;
	__u32 queue_segments;
	__u32 history_segments;
	__u32 step_period_ns;
	__u64 reserved[4];
};

/**
 * struct swarf_command - the argument of every ioctl that commands; unused fields are zero
 * @flags: by command
 * @index: a joint or a class
 * @value: by command
 * @reserved: zero
 */
struct swarf_command {
	__u32 flags;
	__u32 index;
	__s64 value;
	__u64 reserved[2];
};

#define SWARF_ABORT_KEEP_OUTPUTS (1U << 0)

#define SWARF_IOC_TYPE 0xD9
#define SWARF_IOC_INFO _IOR(SWARF_IOC_TYPE, 0x00, struct swarf_info)
#define SWARF_IOC_HEARTBEAT _IOW(SWARF_IOC_TYPE, 0x01, struct swarf_command)
#define SWARF_IOC_ENABLE _IOW(SWARF_IOC_TYPE, 0x02, struct swarf_command)	/* value: 0, 1 */
#define SWARF_IOC_SET_POSITION _IOW(SWARF_IOC_TYPE, 0x03, struct swarf_command) /* index, value */
#define SWARF_IOC_START _IOW(SWARF_IOC_TYPE, 0x04, struct swarf_command)
#define SWARF_IOC_HOLD _IOW(SWARF_IOC_TYPE, 0x05, struct swarf_command)
#define SWARF_IOC_ABORT _IOW(SWARF_IOC_TYPE, 0x06, struct swarf_command) /* flags */
#define SWARF_IOC_RESET _IOW(SWARF_IOC_TYPE, 0x07, struct swarf_command)
#define SWARF_IOC_OVERRIDE _IOW(SWARF_IOC_TYPE, 0x08, struct swarf_command) /* index, value */
#define SWARF_IOC_REVERSE _IOW(SWARF_IOC_TYPE, 0x09, struct swarf_command)  /* value: 0, 1 */

/* Values of cmd_op in an IORING_OP_URING_CMD. */
#define SWARF_URING_PUSH _IOW(SWARF_IOC_TYPE, 0x80, struct swarf_batch)
#define SWARF_URING_SPLICE _IOW(SWARF_IOC_TYPE, 0x81, struct swarf_batch)

#define SWARF_GENL_NAME "swarf"
#define SWARF_GENL_VERSION 1
#define SWARF_GENL_EVENTS "events"

enum swarf_genl_command {
	SWARF_CMD_UNSPEC,
	SWARF_CMD_GET_CONFIG,
	SWARF_CMD_SET_CONFIG,
	SWARF_CMD_EVENT,
};

enum swarf_attribute {
	SWARF_A_UNSPEC,
	SWARF_A_PAD,
	SWARF_A_PATH,	       /* u32 */
	SWARF_A_OWNER_FD,      /* u32: the sender's writable descriptor of the device */
	SWARF_A_PERIOD_NS,     /* u32 */
	SWARF_A_HEARTBEAT_MS,  /* u32 */
	SWARF_A_LATE_LIMIT_NS, /* u32 */
	SWARF_A_JOINT,	       /* nest of SWARF_A_JOINT_*; one for each joint, in order */
	SWARF_A_TICK,	       /* u64; this and the next four are as in struct swarf_status */
	SWARF_A_STATE,	       /* u32 */
	SWARF_A_FLAGS,	       /* u32 */
	SWARF_A_ALARMS,	       /* u32 */
	SWARF_A_GENERATION,    /* u32 */

	__SWARF_A_COUNT,
	SWARF_A_MAX = __SWARF_A_COUNT - 1
};

enum swarf_joint_attribute {
	SWARF_A_JOINT_UNSPEC,
	SWARF_A_JOINT_PAD,
	SWARF_A_JOINT_MIN_PM,		  /* s64 */
	SWARF_A_JOINT_MAX_PM,		  /* s64 */
	SWARF_A_JOINT_VELOCITY_PM_S,	  /* u64 */
	SWARF_A_JOINT_ACCELERATION_PM_S2, /* u64 */
	SWARF_A_JOINT_JERK_PM_S3,	  /* u64 */
	SWARF_A_JOINT_STEP_FM,		  /* u64; this and the rest matter only to step outputs */
	SWARF_A_JOINT_STEP_WIDTH_NS,	  /* u32 */
	SWARF_A_JOINT_STEP_IDLE_NS,	  /* u32 */
	SWARF_A_JOINT_DIR_SETUP_NS,	  /* u32 */
	SWARF_A_JOINT_DIR_HOLD_NS,	  /* u32 */

	__SWARF_A_JOINT_COUNT,
	SWARF_A_JOINT_MAX = __SWARF_A_JOINT_COUNT - 1
};

#endif /* _UAPI_LINUX_SWARF_H */
