// SPDX-License-Identifier: GPL-2.0-only
/* The offsets that need no look-ahead: compensation B, 3D compensation and wheel wear. */
#include "lang/fanuc/fanuc.h"

#define WHEEL_CENTERS 3

/* The rounding of a program, in mm. */
#define SLACK_MM 0.002

static int read_wheel(struct fanuc *fanuc)
{
	const int *axis = fanuc->machine->parameters.geometry.wheel_axis;
	int code = block_g(&fanuc->block, GROUP_CUTTER), center = 0;

	if (code == G_CUTTER_OFF)
		fanuc->geometry.wheel_center = 0;
	if (code == G_CUTTER_OFF || (code == G_NONE && !fanuc->geometry.wheel_center))
		return 0;
	if (!axis[0] || !axis[1] || axis[0] == axis[1] || axis[0] > fanuc->machine->axis_count ||
	    axis[1] > fanuc->machine->axis_count)
		return refuse_block(
			fanuc, FAULT_WHEEL_CENTER,
			"parameters 5071 and 5072 must name two axes; they hold %d and %d", axis[0],
			axis[1]);
	if (code == G_NONE)
		return 0;
	if (take_whole(fanuc, 'P', &center))
		return -1;
	if (code != G_CUTTER_LEFT || center < 1 || center > WHEEL_CENTERS)
		return refuse_block(
			fanuc, FAULT_WHEEL_CENTER,
			"this machine compensates wheel wear, with G41 and P1, P2 or P3");
	fanuc->geometry.wheel_center = center;
	return 0;
}

/* The vector is the radius times (I, J, K) over their length, or over parameter 5011. */
static int read_3d(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	double divisor = fanuc->machine->parameters.geometry.vector_length / 1000.0, length;
	struct vec aim = { 0 };

	for (int i = 0; i < 3; i++) {
		int64_t nm = 0;

		if (take_length(fanuc, (char)('I' + i), &nm))
			return -1;
		aim.at[geometry->offset_space[i]] = nm_to_mm(nm);
	}
	length = vec_length(aim);
	if (length == 0 && divisor == 0)
		return refuse_block(fanuc, FAULT_GEOMETRY_VALUE,
				    "I, J and K are all zero, so the tool offset has no direction");
	if (geometry->transformed && length > 0) {
		aim = transform_direction(&geometry->transform, &aim);
		aim = vec_scale(aim, length / vec_length(aim));
	}
	geometry->vector_aim = vec_scale(aim, 1 / (divisor != 0 ? divisor : length));
	geometry->has_vector_aim = true;
	return 0;
}

int vectors_read(struct fanuc *fanuc, bool straight)
{
	struct geometry *geometry = &fanuc->geometry;
	struct xy aim;

	if (geometry->style == STYLE_WHEEL)
		return read_wheel(fanuc);
	if (!straight || !compensation_is_on(fanuc) || !(fanuc->untaken & CENTER_ADDRESSES))
		return 0;
	if (geometry->style == STYLE_3D)
		return read_3d(fanuc);
	if (compensation_take_aim(fanuc, &aim))
		return -1;
	geometry->vector_aim = (struct vec){ 0 };
	xy_store(&geometry->vector_aim, geometry->offset_plane, aim);
	geometry->has_vector_aim = xy_length(aim) > 0;
	return 0;
}

static struct vec in_plane(const int axis[2], struct xy vector)
{
	struct vec whole = { 0 };

	xy_store(&whole, axis, vector);
	return whole;
}

static int refuse_on_curve(struct fanuc *fanuc)
{
	return refuse_block(fanuc, FAULT_CUTTER_ON_ARC,
			    "the tool offset can start, end or change only along a straight move");
}

/* Square to the move at its end, or to the direction that the block gives. */
static int vector_b(struct fanuc *fanuc, const struct shape *shape, struct vec *vector)
{
	const struct geometry *geometry = &fanuc->geometry;
	const int *axis = geometry->offset_plane;
	double offset = geometry->order.offset;
	struct xy way = xy_of(&geometry->vector_aim, axis);

	if (shape->kind > SHAPE_ARC)
		return geometry_refuse(fanuc, "a curve other than an arc", "compensation B");
	if (shape->kind == SHAPE_ARC) {
		struct xy start = xy_scale(xy_left(shape_bend(shape, axis, 0).tangent), offset);
		struct xy old = xy_of(&geometry->vector, axis);

		if (fabs(xy_length(old) - fabs(offset)) > SLACK_MM || xy_dot(old, start) < 0)
			return refuse_on_curve(fanuc);
		if (copysign(1, shape->arc.sweep) * offset >= shape_radius(shape, 1))
			return refuse_block(
				fanuc, FAULT_INTERFERENCE,
				"a tool of radius %.4f mm does not fit inside an arc of radius %.4f mm",
				fabs(offset), shape_radius(shape, 1));
	}
	if (!geometry->has_vector_aim && shape_moves_in(shape, axis))
		way = shape_bend(shape, axis, 1).tangent;
	if (offset == 0 || xy_length(way) > 0)
		*vector = in_plane(axis, xy_scale(xy_left(way), offset));
	return 0;
}

/* Along the ray from the chosen centre through the end point. G40 keeps it, and D0 clears it. */
static int vector_wheel(struct fanuc *fanuc, const struct shape *shape, struct vec *vector)
{
	const struct geometry_parameters *parameters = &fanuc->machine->parameters.geometry;
	int axis[2] = { parameters->wheel_axis[0] - 1, parameters->wheel_axis[1] - 1 };
	struct vec from_origin = vec_sub(shape->to, geometry_offset(fanuc, true));
	const int *center;
	struct xy ray;

	if (!fanuc->state.modal.d)
		*vector = (struct vec){ 0 };
	if (!fanuc->state.modal.d || !fanuc->geometry.wheel_center)
		return 0;
	center = parameters->wheel_center[fanuc->geometry.wheel_center - 1];
	ray = xy_sub(xy_of(&from_origin, axis), (struct xy){ center[0] / 1e3, center[1] / 1e3 });
	if (xy_length(ray) < SHAPE_EPSILON)
		return refuse_block(
			fanuc, FAULT_WHEEL_CENTER,
			"the end point is the compensation centre, so the offset has no direction");
	*vector = in_plane(
		axis, xy_scale(xy_unit(ray), compensation_radius(fanuc, fanuc->state.modal.d)));
	return 0;
}

static int find_vector(struct fanuc *fanuc, const struct shape *shape, struct vec *vector)
{
	const struct geometry *geometry = &fanuc->geometry;
	bool bypasses = geometry->order.use == CUTTER_BYPASS;

	if (geometry->style == STYLE_WHEEL)
		return vector_wheel(fanuc, shape, vector);
	if (geometry->style == STYLE_B && !bypasses)
		return vector_b(fanuc, shape, vector);
	if (bypasses || geometry->order.offset == 0 ||
	    block_g(&fanuc->block, GROUP_CYCLE) != G_NONE)
		*vector = (struct vec){ 0 };
	else if (geometry->has_vector_aim)
		*vector = vec_scale(geometry->vector_aim, geometry->order.offset);
	if (shape->kind != SHAPE_LINE && vec_length(vec_sub(*vector, geometry->vector)) > 0)
		return refuse_on_curve(fanuc);
	return 0;
}

/* A vector that is kept moves the whole shape. One that changes moves its ends, not its centre. */
int vectors_apply(struct fanuc *fanuc, struct shape *shape)
{
	struct geometry *geometry = &fanuc->geometry;
	struct vec old = geometry->vector, vector = old, from, to;
	bool kept =
		geometry->style == STYLE_3D ||
		(geometry->style == STYLE_WHEEL && fanuc->state.modal.d && !geometry->wheel_center);

	if (geometry->style == STYLE_NONE || geometry->style == STYLE_C)
		return 0;
	if (find_vector(fanuc, shape, &vector))
		return -1;
	geometry->vector = vector;
	if (kept && shape->kind != SHAPE_LINE) {
		shape_shift(shape, &old);
		return 0;
	}
	from = vec_add_scaled(shape->from, 1, old);
	to = vec_add_scaled(shape->to, 1, vector);
	if (shape_is_round(shape))
		shape_move_ends(shape, shape->arc.axis, xy_of(&from, shape->arc.axis),
				xy_of(&to, shape->arc.axis));
	shape->from = from;
	shape->to = to;
	if (shape->kind != SHAPE_ARC)
		return 0;
	return circle_check_radii(fanuc, shape_radius(shape, 0), shape_radius(shape, 1));
}

/* G39 of type B: axis words or centre words point the way on. */
int vectors_pivot(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	const int *axis = geometry->offset_plane;
	struct vec here =
		vec_add_scaled(route_unroll(fanuc, fanuc->exact_position), 1, geometry->gain);
	struct xy old = xy_of(&geometry->vector, axis), center = xy_of(&here, axis), way, vector;
	double offset = geometry->order.offset, sweep;
	struct draft draft = { .kind = ACTION_ARC };
	struct axis_words words;

	if (take_axes(fanuc, &words) || compensation_take_aim(fanuc, &way))
		return -1;
	if (words.named) {
		struct point target = route_target(fanuc, &words);
		struct vec step = vec_sub(placement_image(fanuc, &target), fanuc->exact_position);

		step = route_unroll(fanuc, step);
		way = xy_unit(xy_of(&step, axis));
	}
	if (xy_length(way) == 0 || words.named & ~(1U << axis[0] | 1U << axis[1]))
		return refuse_block(fanuc, FAULT_PIVOT,
				    "G39 needs a direction in the plane of the offset");
	vector = xy_scale(xy_left(way), xy_length(old) * copysign(1, offset));
	if (xy_distance(old, vector) < SHAPE_EPSILON)
		return 0;
	sweep = xy_angle(old, vector);
	if (sweep * offset > 0 && xy_length(xy_add_scaled(old, 1, vector)) > SLACK_MM)
		return refuse_block(
			fanuc, FAULT_INTERFERENCE,
			"G39 would swing through the part: an inner corner needs an arc");
	geometry->vector = in_plane(axis, vector);
	draft.shape = (struct shape){
		.kind = SHAPE_ARC,
		.from = vec_add_scaled(here, 1, in_plane(axis, old)),
		.to = vec_add_scaled(here, 1, geometry->vector),
		.arc = { { axis[0], axis[1] }, { center.x, center.y }, -copysign(sweep, offset) },
	};
	return route_emit(fanuc, &draft, &draft.shape);
}
