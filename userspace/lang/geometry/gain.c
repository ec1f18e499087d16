// SPDX-License-Identifier: GPL-2.0-only
/* G45 to G48: each axis goes further or less far by an offset, and keeps what it has gained. */
#include "lang/fanuc/fanuc.h"

/* The rounding of a program, in mm. */
#define SLACK_MM 0.002

int gain_multiple(const struct fanuc *fanuc)
{
	switch (block_g(&fanuc->block, GROUP_ONE_SHOT)) {
	case G_LONGER:
		return 1;
	case G_SHORTER:
		return -1;
	case G_TWICE_LONGER:
		return 2;
	case G_TWICE_SHORTER:
		return -2;
	default:
		return 0;
	}
}

static double gain_offset(const struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;

	return compensation_radius(fanuc, fanuc->machine->parameters.geometry.gain_by_h ? modal->h :
											  modal->d);
}

/* An increment of zero counts by its sign; an absolute move of no length, not at all. */
static double direction_of(const struct fanuc *fanuc, const struct shape *shape, int axis)
{
	const struct geometry *geometry = &fanuc->geometry;
	char name = fanuc->machine->axis[axis].name;
	double travel = shape->to.at[axis] - shape->from.at[axis];
	bool minus = fanuc->block.words[name - 'A'].minus;

	if (!(fanuc->block.addresses & ADDRESS(name)))
		return 0;
	if (travel != 0)
		return copysign(1, travel);
	if (fanuc_mode(fanuc, GROUP_DISTANCE) == G_ABSOLUTE)
		return 0;
	if (geometry->transformed && geometry->transform.row[axis].at[axis] < 0)
		minus = !minus;
	return minus ? -1 : 1;
}

/* The centre of such an arc is level with the start on one axis and with the end on the other. */
static int stretch_arc(struct fanuc *fanuc, struct shape *shape, const struct vec *step)
{
	const int *axis = shape->arc.axis;
	struct xy from = shape_spoke(shape, &shape->from), to = shape_spoke(shape, &shape->to);
	int along = fabs(from.y) > fabs(from.x);
	struct vec end = vec_add_scaled(shape->to, 1, *step);

	if (fanuc->block.addresses & ADDRESS('R') || fanuc->state.placement.turns ||
	    fabs(along ? from.x : from.y) > SLACK_MM || fabs(along ? to.y : to.x) > SLACK_MM)
		return refuse_block(
			fanuc, FAULT_GEOMETRY_MODE,
			"G45 to G48 take only a quarter or three quarters of a circle, from axis to axis, by I, J and K");
	shape->arc.center[along] += step->at[axis[along]];
	shape->to = end;
	if (xy_dot(shape_spoke(shape, &shape->from), from) <= 0)
		return refuse_block(fanuc, FAULT_GEOMETRY_VALUE,
				    "the offset leaves nothing of a radius of %.4f mm",
				    xy_length(from));
	return circle_check_radii(fanuc, shape_radius(shape, 0), shape_radius(shape, 1));
}

int gain_apply(struct fanuc *fanuc, struct shape *shape)
{
	int multiple = gain_multiple(fanuc);
	struct geometry *geometry = &fanuc->geometry;
	struct vec step = { 0 };

	shape_shift(shape, &geometry->gain);
	if (!multiple || fanuc_drills(fanuc))
		return 0;
	if (shape->kind > SHAPE_ARC)
		return geometry_refuse(fanuc, "a curve other than an arc", "G45 to G48");
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		step.at[axis] = multiple * gain_offset(fanuc) * direction_of(fanuc, shape, axis);
	geometry->gain = vec_add_scaled(geometry->gain, 1, step);
	if (shape->kind == SHAPE_ARC)
		return stretch_arc(fanuc, shape, &step);
	shape->to = vec_add_scaled(shape->to, 1, step);
	return 0;
}
