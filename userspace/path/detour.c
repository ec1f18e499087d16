// SPDX-License-Identifier: GPL-2.0-only
/*
 * With P the corner, t1 and t2 the tangents, n1 and n2 their left normals and d the offset:
 *
 *	A = P + d n1		beside the end of the first element
 *	B = P + d n2		beside the start of the second
 *	T = P + d (n1 + n2) / (1 + n1.n2)	where the shifted tangents meet
 *	A' = A + |d| t1,  B' = B - |d| t2	which cut T off, where the turn is over 90 degrees
 *
 * A line runs on through A or B, so only a curve stops there.
 */
#include "path/detour.h"

/* A and B closer than this, in mm, are one point: the joint is tangent. */
#define TANGENT_MM 1e-6

/* The rounding of a program, in mm and as a sine. */
#define ROUNDING_MM 0.002
#define ROUNDING_SINE 1e-3

#define SPIKE_SINE sin(1 * RADIANS_PER_DEGREE)

static void add(struct detour *detour, struct xy point)
{
	detour->point[detour->count++] = point;
}

static double cosine(const struct joint *joint)
{
	return xy_dot(joint->in.tangent, joint->out.tangent);
}

static double sine(const struct joint *joint)
{
	return xy_cross(joint->in.tangent, joint->out.tangent);
}

static struct xy tangents_meet(const struct joint *joint)
{
	struct xy sum = xy_add_scaled(joint->in.tangent, 1, joint->out.tangent);

	return xy_add_scaled(joint->in.point, joint->offset / (1 + cosine(joint)), xy_left(sum));
}

/*
 * Where a contour turns right back, the sign of the turn is rounding. The curvatures then say on
 * which side the way back lies, and a line that returns on itself is a rib to go round.
 */
bool joint_is_inner(const struct joint *joint)
{
	double spread = joint->in.curvature + joint->out.curvature;
	double turn = sine(joint);

	if (cosine(joint) < 0 && fabs(turn) < ROUNDING_SINE) {
		if (spread != 0)
			return joint->offset * spread < 0;
		if (fabs(turn) * joint->reach < ROUNDING_MM)
			return false;
	}
	return joint->offset * turn >= 0;
}

static struct detour go_around(const struct joint *joint, bool stop_at_a, bool stop_at_b)
{
	struct xy a = bend_beside(&joint->in, joint->offset);
	struct xy b = bend_beside(&joint->out, joint->offset);
	struct detour detour = { .count = 0 };

	if (stop_at_a)
		add(&detour, a);
	/* A right angle stays one after a rotation has rounded it. */
	if (cosine(joint) >= -TANGENT_MM) {
		add(&detour, tangents_meet(joint));
	} else {
		add(&detour, xy_add_scaled(a, fabs(joint->offset), joint->in.tangent));
		add(&detour, xy_add_scaled(b, -fabs(joint->offset), joint->out.tangent));
	}
	if (stop_at_b)
		add(&detour, b);
	return detour;
}

bool detour_corner(const struct joint *joint, struct detour *detour)
{
	struct xy a = bend_beside(&joint->in, joint->offset);

	*detour = detour_at(a);
	if (xy_distance(a, bend_beside(&joint->out, joint->offset)) < TANGENT_MM)
		return true;
	if (!joint_is_inner(joint)) {
		*detour = go_around(joint, joint->in.curvature != 0, joint->out.curvature != 0);
		return true;
	}
	if (bend_cross(&joint->in, joint->offset, &joint->out, joint->offset, detour->point))
		return true;
	/* A fillet of the tool's own radius shrinks to a point, which rounding puts off the line.
	 */
	if (fabs(joint->offset) * (1 - cosine(joint)) > ROUNDING_MM / 2 || cosine(joint) < 0)
		return false;
	*detour = detour_at(tangents_meet(joint));
	return true;
}

static bool goes_around(const struct joint *joint, bool around)
{
	return around && !joint_is_inner(joint);
}

static bool is_spike(const struct joint *joint)
{
	return cosine(joint) < 0 && fabs(sine(joint)) < SPIKE_SINE && joint->in.curvature == 0 &&
	       joint->out.curvature == 0;
}

/* Out of a spike the tool would cross the contour, so it takes the near side at once. */
struct detour detour_start(const struct joint *joint, bool around)
{
	if (goes_around(joint, around) && !is_spike(joint))
		return go_around(joint, true, joint->out.curvature != 0);
	return detour_at(bend_beside(&joint->out, joint->offset));
}

struct detour detour_finish(const struct joint *joint, bool around)
{
	if (goes_around(joint, around) && !is_spike(joint))
		return go_around(joint, joint->in.curvature != 0, true);
	return detour_at(bend_beside(&joint->in, joint->offset));
}

bool detour_crossing(const struct joint *joint, double out_offset, struct xy *crossing)
{
	bool same_side = (joint->offset < 0) == (out_offset < 0);

	/* Lines that are parallel within a degree and lie apart would meet far from the part. */
	if (joint->in.curvature == 0 && joint->out.curvature == 0 &&
	    fabs(sine(joint)) < SPIKE_SINE && same_side == (cosine(joint) < 0))
		return false;
	return bend_cross(&joint->in, joint->offset, &joint->out, out_offset, crossing);
}

void detour_thin(struct detour *detour, double limit)
{
	int kept = 1;

	for (int i = 1; i < detour->count; i++) {
		struct xy step = xy_sub(detour->point[i], detour->point[kept - 1]);

		if (fabs(step.x) > limit || fabs(step.y) > limit)
			detour->point[kept++] = detour->point[i];
	}
	detour->count = kept;
}
