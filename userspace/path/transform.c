// SPDX-License-Identifier: GPL-2.0-only
#include "path/transform.h"

#include <string.h>

/* Factors that differ by less than this share differ by rounding. */
#define SAME_FACTOR 1e-12

void transform_init(struct transform *transform)
{
	memset(transform, 0, sizeof(*transform));
	for (int axis = 0; axis < MAX_AXES; axis++) {
		transform->row[axis].at[axis] = 1;
		transform->inverse_column[axis].at[axis] = 1;
	}
}

void transform_shift(struct transform *transform, int axis, double distance)
{
	transform->shift.at[axis] += distance;
}

void transform_scale(struct transform *transform, int axis, double center, double factor)
{
	transform->row[axis] = vec_scale(transform->row[axis], factor);
	transform->inverse_column[axis] = vec_scale(transform->inverse_column[axis], 1 / factor);
	transform->shift.at[axis] = center + factor * (transform->shift.at[axis] - center);
}

static void turn_pair(struct vec pair[], const int axis[2], struct xy heading)
{
	struct vec first = pair[axis[0]], second = pair[axis[1]];

	pair[axis[0]] = vec_add_scaled(vec_scale(first, heading.x), -heading.y, second);
	pair[axis[1]] = vec_add_scaled(vec_scale(second, heading.x), heading.y, first);
}

/* The inverse of a turn is its transpose, so rows of the map and columns of its inverse agree. */
void transform_turn(struct transform *transform, const int axis[2], struct xy center,
		    double degrees)
{
	struct xy heading = xy_heading(degrees);
	struct xy arm = xy_sub(xy_of(&transform->shift, axis), center);

	turn_pair(transform->row, axis, heading);
	turn_pair(transform->inverse_column, axis, heading);
	xy_store(&transform->shift, axis,
		 xy_add_scaled(xy_add_scaled(center, heading.x, arm), heading.y, xy_left(arm)));
}

struct vec transform_direction(const struct transform *transform, const struct vec *direction)
{
	struct vec image;

	for (int axis = 0; axis < MAX_AXES; axis++)
		image.at[axis] = vec_dot(transform->row[axis], *direction);
	return image;
}

struct vec transform_point(const struct transform *transform, const struct vec *point)
{
	return vec_add_scaled(transform_direction(transform, point), 1, transform->shift);
}

struct vec transform_undo(const struct transform *transform, const struct vec *point)
{
	struct vec source = { 0 };

	for (int axis = 0; axis < MAX_AXES; axis++)
		source = vec_add_scaled(source, point->at[axis] - transform->shift.at[axis],
					transform->inverse_column[axis]);
	return source;
}

struct plane_image transform_plane(const struct transform *transform, const int axis[2])
{
	const struct vec *row = transform->row;
	struct xy first = { row[axis[0]].at[axis[0]], row[axis[1]].at[axis[0]] };
	struct xy second = { row[axis[0]].at[axis[1]], row[axis[1]].at[axis[1]] };
	struct plane_image image = {
		.kept = true,
		.mirrored = xy_cross(first, second) < 0,
		.greatest = fmax(xy_length(first), xy_length(second)),
	};

	image.round = xy_distance(xy_scale(xy_left(first), image.mirrored ? -1 : 1), second) <=
		      SAME_FACTOR * image.greatest;
	for (int other = 0; other < MAX_AXES; other++)
		for (int side = 0; side < 2 && other != axis[0] && other != axis[1]; side++)
			if (row[other].at[axis[side]] != 0 || row[axis[side]].at[other] != 0)
				image.kept = false;
	return image;
}

void transform_shape(const struct transform *transform, struct shape *shape)
{
	if (shape_is_round(shape)) {
		struct plane_image image = transform_plane(transform, shape->arc.axis);
		struct vec center = shape->from;

		xy_store(&center, shape->arc.axis, shape_center(shape));
		center = transform_point(transform, &center);
		for (int side = 0; side < 2; side++)
			shape->arc.center[side] = center.at[shape->arc.axis[side]];
		if (image.mirrored)
			shape->arc.sweep = -shape->arc.sweep;
		if (shape->kind == SHAPE_INVOLUTE)
			shape->base_radius *= image.greatest;
	}
	for (int i = 0; i < 2 && shape->kind == SHAPE_BEZIER; i++)
		shape->bezier.inner[i] = transform_point(transform, &shape->bezier.inner[i]);
	shape->from = transform_point(transform, &shape->from);
	shape->to = transform_point(transform, &shape->to);
}
