// SPDX-License-Identifier: GPL-2.0-only
#include "path/corner.h"

#include "base/fault.h"

#define IN_LINE_RADIANS (1 * RADIANS_PER_DEGREE)

/* A corner may use up a move, and this much more: the rounding of the program. */
#define OVERRUN_MM 0.001

static double stretch(const struct piece *piece)
{
	return piece->corner.stretch > 0 ? piece->corner.stretch : 1;
}

/* Moves one end inwards to @point. Returns false if that is not on the shape. */
static bool shorten(struct shape *shape, const int axis[2], int end, struct xy point)
{
	struct xy from = xy_of(&shape->from, axis), to = xy_of(&shape->to, axis);
	double before = shape_plane_length(shape, axis), sweep = shape->arc.sweep, left;
	struct xy way = xy_unit(xy_sub(to, from));

	shape_move_ends(shape, axis, end ? from : point, end ? point : to);
	if (shape_is_round(shape))
		left = before * shape->arc.sweep / sweep;
	else
		left = xy_dot(xy_sub(xy_of(&shape->to, axis), xy_of(&shape->from, axis)), way);
	if (left < -OVERRUN_MM || left > before + OVERRUN_MM)
		return false;
	if (left < OVERRUN_MM) {
		shape->kind = SHAPE_LINE;
		xy_store(end ? &shape->to : &shape->from, axis, end ? from : to);
	}
	return true;
}

/* The centre lies where both neighbours meet when shifted into the corner by the radius. */
static bool find_round(const struct bend bend[2], double radius, struct xy ends[2], struct arc *arc)
{
	double turn = copysign(1, xy_cross(bend[0].tangent, bend[1].tangent));
	struct xy center;

	if (turn * radius * bend[0].curvature >= 1 || turn * radius * bend[1].curvature >= 1 ||
	    !bend_cross(&bend[0], turn * radius, &bend[1], turn * radius, &center))
		return false;
	ends[0] = bend_foot(&bend[0], center);
	ends[1] = bend_foot(&bend[1], center);
	arc->center[0] = center.x;
	arc->center[1] = center.y;
	arc->sweep = xy_angle(xy_sub(ends[0], center), xy_sub(ends[1], center));
	if (arc->sweep * turn <= 0)
		arc->sweep += 2 * M_PI * turn;
	return true;
}

int corner_cut(struct piece *in, struct piece *out, struct piece *between, struct alarm *alarm)
{
	const int *axis = in->plane;
	struct bend bend[2] = { shape_bend(&in->shape, axis, 1), shape_bend(&out->shape, axis, 0) };
	double lengths[2] = { shape_plane_length(&in->shape, axis),
			      shape_plane_length(&out->shape, axis) };
	bool round = in->corner.kind == CORNER_ROUND, fits;
	double size = in->corner.size;
	struct arc arc = { .axis = { axis[0], axis[1] } };
	struct xy ends[2];

	/* A move that the corner before has used up has no direction, and no room. */
	if (lengths[0] > 0 && fabs(xy_angle(bend[0].tangent, bend[1].tangent)) <= IN_LINE_RADIANS)
		return 0;
	if (round)
		fits = find_round(bend, size * fmax(stretch(in), stretch(out)), ends, &arc);
	else
		fits = bend_walk(&bend[0], -size * stretch(in), &ends[0]) &&
		       bend_walk(&bend[1], size * stretch(out), &ends[1]);
	if (!fits || lengths[0] == 0 || !shorten(&in->shape, axis, 1, ends[0]) ||
	    !shorten(&out->shape, axis, 0, ends[1]))
		return fault_raise(
			alarm, FAULT_CORNER_SIZE, in->action.place,
			"a %s of %.4f mm does not fit: %.4f mm of the move are left before the corner, and %.4f mm follow it",
			round ? "radius" : "chamfer", size, lengths[0], lengths[1]);
	*between = *in;
	between->action.kind = round ? ACTION_ARC : ACTION_LINE;
	between->feed_in_plane = round;
	between->shape = (struct shape){
		.kind = round ? SHAPE_ARC : SHAPE_LINE,
		.from = in->shape.to,
		.to = in->shape.to,
		.arc = arc,
	};
	xy_store(&between->shape.to, axis, xy_of(&out->shape.from, axis));
	return 1;
}
