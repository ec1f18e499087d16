// SPDX-License-Identifier: GPL-2.0-only
#include "path/smooth.h"

/* A joint is a corner if it turns by more than this, or if the lengths differ by more. */
#define MAX_TURN_DEGREES 20
#define MAX_LENGTH_RATIO 4

/* The tangent of the circle through three points weighs each chord by the length of the other. */
struct vec smooth_joint(const struct shape *in, const struct shape *out)
{
	struct vec a = vec_sub(in->to, in->from), b = vec_sub(out->to, out->from), tangent;
	double la = vec_length(a), lb = vec_length(b);

	if (fmax(la, lb) >= MAX_LENGTH_RATIO * fmin(la, lb) ||
	    vec_dot(a, b) < la * lb * cos(MAX_TURN_DEGREES * RADIANS_PER_DEGREE))
		return (struct vec){ 0 };
	tangent = vec_add_scaled(vec_scale(a, lb / la), la / lb, b);
	return vec_scale(tangent, 1 / vec_length(tangent));
}

/* At a corner the tangent is that of the other end mirrored in the chord, as on a circle. */
static struct vec mirrored(const struct vec *tangent, const struct vec *chord)
{
	return vec_sub(vec_scale(*chord, 2 * vec_dot(*tangent, *chord) / vec_dot(*chord, *chord)),
		       *tangent);
}

void smooth_bend(struct shape *line, const struct vec *start, const struct vec *end)
{
	struct vec chord = vec_sub(line->to, line->from);
	bool has_start = vec_length(*start) > 0, has_end = vec_length(*end) > 0;
	double third = vec_length(chord) / 3;

	if (!has_start && !has_end)
		return;
	line->kind = SHAPE_BEZIER;
	line->bezier = (struct bezier){
		.inner = { vec_add_scaled(line->from, third,
					  has_start ? *start : mirrored(end, &chord)),
			   vec_add_scaled(line->to, -third,
					  has_end ? *end : mirrored(start, &chord)) },
		.weight = { 1, 1, 1, 1 },
	};
}
