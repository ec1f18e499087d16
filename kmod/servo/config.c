// SPDX-License-Identifier: GPL-2.0-only
/* The ranges within which the core's arithmetic cannot overflow or lose its precision. */
#include "config.h"

#define MM 1000000000LL

static bool within(u64 value, u64 low, u64 high)
{
	return value >= low && value <= high;
}

static const char *joint_fault(const struct joint_config *joint)
{
	if (joint->min_pm >= joint->max_pm || joint->min_pm < -SWARF_MAX_POSITION_PM ||
	    joint->max_pm > SWARF_MAX_POSITION_PM)
		return "the travel is empty or too large";
	if (!within(joint->velocity_pm_s, MM / 1000, MM * 100000))
		return "the velocity limit is outside 0.001 to 1e5 units/s";
	if (!within(joint->acceleration_pm_s2, MM / 10, MM * 1000000))
		return "the acceleration limit is outside 0.1 to 1e6 units/s2";
	if (!within(joint->jerk_pm_s3, MM, MM * 1000000000))
		return "the jerk limit is outside 1 to 1e9 units/s3";
	/* The owner's rounding may take a ratio of exactly 10 a little over. */
	if (joint->velocity_pm_s > 10 * (joint->acceleration_pm_s2 + 1))
		return "reaching full speed would take over 10 s";
	if (joint->acceleration_pm_s2 > joint->jerk_pm_s3)
		return "reaching full acceleration would take over 1 s";
	return NULL;
}

int config_check(const struct servo_config *config, struct config_fault *fault)
{
	if (!within(config->period_ns, SWARF_MIN_PERIOD_NS, SWARF_MAX_PERIOD_NS))
		return config_refuse(fault, -1, "the servo period is outside 100 us to 4 ms");
	if (!within(config->heartbeat_ms, 10, 10000) ||
	    (u64)config->heartbeat_ms * NSEC_PER_MSEC < 4ULL * config->period_ns)
		return config_refuse(fault, -1,
				     "the heartbeat is outside 10 ms to 10 s, or under 4 periods");
	if (!within(config->late_limit_ns, 10000, NSEC_PER_SEC))
		return config_refuse(fault, -1, "the late limit is outside 10 us to 1 s");
	if (!within(config->joint_count, 1, SWARF_MAX_JOINTS))
		return config_refuse(fault, -1, "the number of joints is outside 1 to 10");
	for (u32 j = 0; j < config->joint_count; j++) {
		const char *reason = joint_fault(&config->joint[j]);

		if (reason)
			return config_refuse(fault, j, reason);
	}
	return 0;
}
