// SPDX-License-Identifier: GPL-2.0-only
#include "path/beside.h"

#include <string.h>

#include "base/fault.h"

/* The rounding of a program: a path may run backwards, or a radius fall short, by this. */
#define SLACK_MM 0.002

/* The radius that is left for the tool at one end. */
static double path_radius(const struct piece *piece, int end)
{
	const struct shape *shape = &piece->shape;

	return shape_radius(shape, end) - copysign(1, shape->arc.sweep) * piece->cutter.offset;
}

int beside_check(const struct piece *piece, struct alarm *alarm)
{
	const struct shape *shape = &piece->shape;
	double least;

	if (!shape_is_round(shape))
		return 0;
	least = fmin(shape_radius(shape, 0), shape_radius(shape, 1));
	if (shape->kind == SHAPE_ARC && least < SHAPE_EPSILON)
		return fault_raise(alarm, FAULT_CUTTER_CENTER, piece->action.place,
				   "the arc starts or ends on its own centre");
	if (fmin(path_radius(piece, 0), path_radius(piece, 1)) >= -SLACK_MM)
		return 0;
	if (shape->kind == SHAPE_INVOLUTE)
		return fault_raise(
			alarm, FAULT_INVOLUTE_VALUE, piece->action.place,
			"the involute curves with a radius of %.4f mm, so an offset of %.4f mm would enter its base circle",
			least, fabs(piece->cutter.offset));
	return fault_raise(alarm, FAULT_INTERFERENCE, piece->action.place,
			   "a tool of radius %.4f mm does not fit inside an arc of radius %.4f mm",
			   fabs(piece->cutter.offset), least);
}

/* How far @path gets in the programmed direction, in mm. */
static double progress(const struct piece *piece, const struct shape *path)
{
	const struct shape *shape = &piece->shape;
	const int *axis = piece->plane;

	if (shape_is_round(path))
		return copysign(shape_plane_length(path, axis), path->arc.sweep * shape->arc.sweep);
	return xy_dot(xy_sub(xy_of(&path->to, axis), xy_of(&path->from, axis)),
		      xy_unit(xy_sub(xy_of(&shape->to, axis), xy_of(&shape->from, axis))));
}

static bool is_collapsed(const struct piece *piece)
{
	return piece->shape.kind == SHAPE_ARC &&
	       fmin(path_radius(piece, 0), path_radius(piece, 1)) <= SLACK_MM;
}

static bool drop_nearest(struct detour *start, struct detour *end)
{
	if (start->count == 1 && end->count == 1)
		return false;
	if (start->count > 1)
		start->count--;
	if (end->count > 1)
		memmove(end->point, end->point + 1, --end->count * sizeof(end->point[0]));
	return true;
}

int beside_fit(const struct piece *piece, struct detour *start, struct detour *end,
	       struct shape *path, struct alarm *alarm)
{
	const struct shape *shape = &piece->shape;
	bool collapsed = is_collapsed(piece), straight = collapsed;
	bool may_drop = shape->kind == SHAPE_LINE ||
			(shape->kind == SHAPE_ARC && fabs(shape->arc.sweep) < M_PI);
	double forward;

	for (;;) {
		*path = *shape;
		if (straight)
			path->kind = SHAPE_LINE;
		shape_move_ends(path, piece->plane, start->point[start->count - 1], end->point[0]);
		forward = progress(piece, path);
		if (collapsed || forward >= -SLACK_MM)
			break;
		if (!may_drop || !drop_nearest(start, end))
			return fault_raise(
				alarm, FAULT_INTERFERENCE, piece->action.place,
				"a tool of radius %.4f mm has no room along this move of %.4f mm: it would run %.4f mm backwards, into the part",
				fabs(piece->cutter.offset), shape_plane_length(shape, piece->plane),
				-forward);
		straight = true;
	}
	if (forward < SHAPE_EPSILON)
		path->kind = SHAPE_LINE;
	return 0;
}
