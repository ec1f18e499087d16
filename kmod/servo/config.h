/* SPDX-License-Identifier: GPL-2.0-only */
/* The machine as the servo core knows it. */
#ifndef SERVO_CONFIG_H
#define SERVO_CONFIG_H

#include "shim.h"

struct joint_config {
	s64 min_pm, max_pm;
	u64 velocity_pm_s;
	u64 acceleration_pm_s2;
	u64 jerk_pm_s3;
	u64 step_fm;
	u32 step_width_ns, step_idle_ns;
	u32 dir_setup_ns, dir_hold_ns;
};

struct servo_config {
	u32 period_ns;
	u32 heartbeat_ms;
	u32 late_limit_ns;
	u32 joint_count;
	struct joint_config joint[SWARF_MAX_JOINTS];
};

/* Why a configuration was refused. */
struct config_fault {
	const char *reason;
	int joint; /* or -1 */
};

static inline int config_refuse(struct config_fault *fault, int joint, const char *reason)
{
	fault->reason = reason;
	fault->joint = joint;
	return -EINVAL;
}

int config_check(const struct servo_config *config, struct config_fault *fault);

#endif
