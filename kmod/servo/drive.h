/* SPDX-License-Identifier: GPL-2.0-only */
/* What the servo core asks of drive hardware. */
#ifndef SERVO_DRIVE_H
#define SERVO_DRIVE_H

#include "config.h"

/* Masks have a bit for each joint. */
struct drive_inputs {
	bool estop;
	u32 limit_min, limit_max;
	u32 lagging;			/* too far behind to be trusted */
	s64 error_pm[SWARF_MAX_JOINTS]; /* command less feedback */
};

struct drive_outputs {
	bool enable; /* while false, motion that is still owed is dropped */
	u32 outputs;
	s32 spindle_mrpm;
	s64 move_pm[SWARF_MAX_JOINTS]; /* to be made during the coming period */
};

struct drive;

/* Each is optional, and is called under the lock: in the kernel, with interrupts off. */
struct drive_ops {
	const char *name;
	/* Adopts @config, or refuses it and changes nothing. */
	int (*configure)(struct drive *drive, const struct servo_config *config,
			 struct config_fault *fault);
	/* @inputs is zero on entry. */
	void (*read)(struct drive *drive, struct drive_inputs *inputs);
	/* @time_ns is when the tick was due. */
	void (*write)(struct drive *drive, const struct drive_outputs *outputs, u64 time_ns);
};

struct drive {
	const struct drive_ops *ops;
	u32 max_joints;
	u32 step_period_ns;
};

/* A drive that follows every command exactly and has no pins: for tests and dry running. */
void pinless_init(struct drive *drive);

#endif
