// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checks on each segment. They work on derivatives by u, which are in pm like the position:
 * the speed times the duration, and the acceleration times its square.
 */
#include "check.h"
#include "poly.h"

#define KNOWN_FLAGS (SWARF_SEGMENT_NO_REVERSE | SWARF_SEGMENT_SPINDLE | SWARF_SEGMENT_DEFER_HOLD)

/* What rounding the coefficients to whole picometres can do to a derivative. */
#define JOIN_ROUNDING_PM 4
#define PEAK_ROUNDING_PM 32

struct motion {
	struct poly position, velocity, acceleration;
};

static struct motion motion_of(const struct slot *slot, int joint)
{
	struct motion motion = { .position = poly_from(slot->segment.coefficient_pm[joint]) };

	motion.velocity = poly_derivative(&motion.position);
	motion.acceleration = poly_derivative(&motion.velocity);
	return motion;
}

static bool all_zero(const void *memory, size_t size)
{
	const u64 *word = memory;
	u64 bits = 0;

	for (size_t i = 0; i < size / sizeof(*word); i++)
		bits |= word[i];
	return !bits;
}

static bool header_valid(const struct swarf_segment *segment)
{
	bool overridden = segment->rate_class <= SWARF_CLASS_RAPID;

	return segment->duration_ns >= SWARF_MIN_DURATION_NS &&
	       segment->duration_ns <= SWARF_MAX_DURATION_NS && !(segment->flags & ~KNOWN_FLAGS) &&
	       segment->rate_class <= SWARF_CLASS_TIMED &&
	       segment->planned_override <= (overridden ? SWARF_OVERRIDE_MAX : 0) &&
	       (segment->flags & SWARF_SEGMENT_SPINDLE || !segment->spindle_mrpm) &&
	       !(segment->outputs_on & segment->outputs_off) && !segment->reserved0 &&
	       all_zero(segment->reserved, sizeof(segment->reserved));
}

static bool joint_still(const s64 *coefficient)
{
	return all_zero(coefficient + 1, (SWARF_COEFFICIENTS - 1) * sizeof(*coefficient));
}

static bool coefficients_valid(const struct swarf_segment *segment, int joint, bool configured)
{
	const s64 *coefficient = segment->coefficient_pm[joint];

	if (!configured)
		return !coefficient[0] && joint_still(coefficient);
	if (segment->rate_class == SWARF_CLASS_TIMED && !joint_still(coefficient))
		return false;
	for (int k = 1; k < SWARF_COEFFICIENTS; k++)
		if (magnitude(coefficient[k]) > SWARF_MAX_COEFFICIENT_PM)
			return false;
	return true;
}

/* Whether two derivatives of this @order agree, brought to the scale of the shorter segment. */
static bool derivatives_meet(s64 end, u32 end_ns, s64 start, u32 start_ns, int order)
{
	s64 longer = end_ns > start_ns ? end : start;
	s64 shorter = end_ns > start_ns ? start : end;
	u64 ratio = q62_fraction((u64)min(end_ns, start_ns) << 32, max(end_ns, start_ns));

	while (order--)
		longer = q62_scale(longer, ratio);
	return magnitude(longer - shorter) <= JOIN_ROUNDING_PM;
}

static bool joint_continues(const struct slot *slot, const struct slot *before, int joint)
{
	const s64 *start = slot->segment.coefficient_pm[joint];
	struct motion end = motion_of(before, joint);
	u32 start_ns = slot->segment.duration_ns;
	u32 end_ns = before->segment.duration_ns ?: start_ns;

	return start[0] == poly_end(&end.position) &&
	       derivatives_meet(poly_end(&end.velocity), end_ns, start[1], start_ns, 1) &&
	       derivatives_meet(poly_end(&end.acceleration), end_ns, 2 * start[2], start_ns, 2);
}

/* A curve that is fitted to a plan at its limit may pass the limit a little. */
static struct range allowed_peak(u64 limit)
{
	s64 most = limit + limit / 128 + PEAK_ROUNDING_PM;

	return (struct range){ -most, most };
}

static u64 per_second(s64 amount, u32 duration_ns)
{
	return mul_u64_u64_shr(max(amount, 0LL), div_u64((u64)NSEC_PER_SEC << 32, duration_ns), 32);
}

static struct headroom joint_headroom(const struct servo_config *config, int joint, u32 ns,
				      struct range velocity, struct range acceleration)
{
	u64 forward = per_second(per_second(acceleration.high, ns), ns);
	u64 backward = per_second(per_second(-acceleration.low, ns), ns);
	u64 speed = per_second(max(velocity.high, -velocity.low), ns);
	u64 slowing = max(velocity.high > 0 ? backward : 0, velocity.low < 0 ? forward : 0);
	u64 speeding = max(velocity.high > 0 ? forward : 0, velocity.low < 0 ? backward : 0);

	return headroom_of(&config->joint[joint], config->period_ns, speed, slowing, speeding);
}

static int check_limits(const struct servo_config *config, struct slot *slot, int joint)
{
	const struct joint_config *limits = &config->joint[joint];
	u32 ns = slot->segment.duration_ns;
	u64 most_velocity = times_seconds(limits->velocity_pm_s, ns);
	u64 most_acceleration = times_seconds(times_seconds(limits->acceleration_pm_s2, ns), ns);
	struct range travel = { limits->min_pm, limits->max_pm }, velocity, acceleration;
	struct motion motion = motion_of(slot, joint);
	struct headroom room;

	if (!poly_stays_in(&motion.velocity, allowed_peak(most_velocity), &velocity) ||
	    !poly_stays_in(&motion.acceleration, allowed_peak(most_acceleration), &acceleration))
		return -ERANGE;
	if (!poly_stays_in(&motion.position, travel, &travel))
		return -EDOM;
	room = joint_headroom(config, joint, ns, velocity, acceleration);
	headroom_merge(&slot->headroom[0], &room);
	if (poly_end(&motion.velocity) || poly_end(&motion.acceleration))
		slot->ends_at_rest = false;
	return 0;
}

static int check_joint(const struct servo_config *config, struct slot *slot,
		       const struct slot *before, u32 joint)
{
	bool configured = joint < config->joint_count;

	if (!coefficients_valid(&slot->segment, joint, configured))
		return -EINVAL;
	if (!configured)
		return 0;
	if (!joint_continues(slot, before, joint))
		return -EILSEQ;
	if (joint_still(slot->segment.coefficient_pm[joint]))
		return 0;
	return check_limits(config, slot, joint);
}

int check_segment(const struct servo_config *config, struct slot *slot, const struct slot *before,
		  int *joint)
{
	*joint = -1;
	if (!header_valid(&slot->segment))
		return -EINVAL;
	slot->headroom[0] = HEADROOM_AT_REST;
	slot->ends_at_rest = true;
	for (int j = 0; j < SWARF_MAX_JOINTS; j++) {
		int error = check_joint(config, slot, before, j);

		if (error) {
			*joint = j;
			return error;
		}
	}
	slot_follow(slot, before);
	return 0;
}
