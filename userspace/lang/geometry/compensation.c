// SPDX-License-Identifier: GPL-2.0-only
/* G40 to G42 and G39: which compensation a block is under, and what it asks of type C. */
#include "lang/fanuc/fanuc.h"

/* So many blocks in a row without a move in the plane hide the next one. */
#define HIDING_BLOCKS 2

int compensation_number(const struct fanuc *fanuc)
{
	bool by_h = fanuc->machine->parameters.geometry.radius_by_h ||
		    fanuc->machine->cutter_compensation == CUTTER_COMPENSATION_B;

	return by_h ? fanuc->state.modal.h : fanuc->state.modal.d;
}

/* Geometry plus wear. Only offset memory C keeps a radius apart from a length. */
double compensation_radius(const struct fanuc *fanuc, int number)
{
	const int64_t *offset = fanuc->state.memory.tool_nm[number];

	if (!offsets_has_kind(fanuc, RADIUS_GEOMETRY))
		return nm_to_mm(length_stored_nm(fanuc, number));
	return nm_to_mm(offset[RADIUS_GEOMETRY] + offset[RADIUS_WEAR]);
}

bool compensation_is_on(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_CUTTER) != G_CUTTER_OFF &&
	       !fanuc->machine->parameters.geometry.wheel_axis[0];
}

/* The direction that the centre words of the plane give, as it is placed; zero without them. */
int compensation_take_aim(struct fanuc *fanuc, struct xy *aim)
{
	const int *plane = geometry_plane(fanuc);
	struct vec direction = { 0 };
	double words[2];

	if (circle_take_center(fanuc, words))
		return -1;
	xy_store(&direction, plane, (struct xy){ words[0], words[1] });
	if (fanuc->geometry.transformed)
		direction = transform_direction(&fanuc->geometry.transform, &direction);
	*aim = xy_unit(xy_of(&direction, plane));
	return 0;
}

static bool moves_straight(const struct fanuc *fanuc)
{
	int motion = fanuc_mode(fanuc, GROUP_MOTION);

	return (motion == G_RAPID || motion == G_LINE) && fanuc->command == motion;
}

static int choose_style(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	const int *plane = geometry_plane(fanuc);

	if (fanuc->machine->parameters.geometry.wheel_axis[0]) {
		geometry->style = STYLE_WHEEL;
		return 0;
	}
	if (!compensation_is_on(fanuc) || geometry->style == STYLE_3D)
		return 0;
	/* Until the offset is taken up, a block with all of I, J and K can still make it 3D. */
	if (moves_straight(fanuc) && (fanuc->untaken & CENTER_ADDRESSES) == CENTER_ADDRESSES &&
	    cutter_is_idle(&geometry->contour.cutter) && vec_length(geometry->vector) == 0) {
		geometry->style = STYLE_3D;
		return spaces_take_axes(fanuc, take_named_axes(fanuc), geometry->offset_space);
	}
	if (geometry->style != STYLE_NONE)
		return 0;
	geometry->style =
		fanuc->machine->cutter_compensation == CUTTER_COMPENSATION_B ? STYLE_B : STYLE_C;
	geometry->offset_plane[0] = plane[0];
	geometry->offset_plane[1] = plane[1];
	return circle_check_axes(fanuc, 0, 0);
}

static int check_block(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	int command = fanuc->command;
	const int *plane = geometry_plane(fanuc);
	bool has_vector = geometry->contour.cutter.engaged || vec_length(geometry->vector) > 0;

	if ((geometry->style == STYLE_C || geometry->style == STYLE_B) &&
	    (plane[0] != geometry->offset_plane[0] || plane[1] != geometry->offset_plane[1])) {
		/* A line that sets G40 and the usual plane is no change under type C. */
		if (has_vector && (compensation_is_on(fanuc) || geometry->style == STYLE_B))
			return refuse_block(
				fanuc, FAULT_CUTTER_PLANE,
				"the plane cannot change while the cutter offset is on");
		geometry->offset_plane[0] = plane[0];
		geometry->offset_plane[1] = plane[1];
	}
	if (!compensation_is_on(fanuc))
		return 0;
	if (circle_check_axes(fanuc, 0, 0))
		return -1;
	if (gain_multiple(fanuc) && !fanuc_drills(fanuc))
		return refuse_block(fanuc, FAULT_CUTTER_TOOL_OFFSET, "G45 to G48 need G40 first");
	if (command == G_CHECK_REFERENCE && geometry->style == STYLE_C &&
	    geometry->order.names_plane &&
	    compensation_radius(fanuc, compensation_number(fanuc)) != 0)
		return refuse_block(
			fanuc, FAULT_OFF_REFERENCE,
			"G27 would end beside the reference position, by the cutter offset");
	if (command == G_SKIP || command == G_GAUGE)
		return refuse_block(fanuc, FAULT_CUTTER_SKIP, "%s needs G40 first",
				    gcode_name(command).text);
	if (command == G_HIGH_SPEED)
		return refuse_block(fanuc, FAULT_CUTTER_HIGH_SPEED, "G05 needs G40 first");
	if (command == G_THREAD || command == G_EXPONENTIAL_PLUS || command == G_EXPONENTIAL_MINUS)
		return geometry_refuse(fanuc, gcode_name(command).text, "G41 or G42");
	return 0;
}

/* To the left of the path as it is placed. */
static double signed_offset(const struct fanuc *fanuc)
{
	const struct geometry *geometry = &fanuc->geometry;
	bool right = fanuc_mode(fanuc, GROUP_CUTTER) == G_CUTTER_RIGHT;

	if (geometry->transformed && geometry->style != STYLE_3D &&
	    transform_plane(&geometry->transform, geometry_plane(fanuc)).mirrored)
		right = !right;
	return (right ? -1 : 1) * compensation_radius(fanuc, compensation_number(fanuc));
}

static bool names_plane(const struct fanuc *fanuc)
{
	const int *plane = geometry_plane(fanuc);
	unsigned int named = take_named_axes(fanuc);

	return (plane[0] >= 0 && named & 1U << plane[0]) ||
	       (plane[1] >= 0 && named & 1U << plane[1]);
}

/* What type C does at G28 to G30 and G53 depends on parameter 5003#2. */
static void order_reference(struct fanuc *fanuc, struct cutter_order *order)
{
	bool joins = fanuc->machine->parameters.geometry.resumes_at_corner;
	int command = fanuc->command;

	if (command == G_FROM_REFERENCE) {
		order->use = CUTTER_BYPASS;
		order->joins = joins;
	} else if (!joins) {
		order->use = CUTTER_OFF;
	}
}

static bool goes_by_reference(int command)
{
	return command == G_TO_REFERENCE || command == G_FROM_REFERENCE ||
	       command == G_TO_OTHER_REFERENCE || command == G_TO_FLOATING_REFERENCE;
}

static int read_type_c(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct cutter_order *order = &geometry->order;
	int code = block_g(&fanuc->block, GROUP_CUTTER);

	if (!compensation_is_on(fanuc) || !compensation_number(fanuc))
		return code == G_CUTTER_OFF && moves_straight(fanuc) ?
			       compensation_take_aim(fanuc, &order->aim) :
			       0;
	order->use = CUTTER_ON;
	order->undersize = compensation_radius(fanuc, compensation_number(fanuc)) < 0;
	order->joins = geometry->suspended && fanuc->machine->parameters.geometry.resumes_at_corner;
	order->slow_corners = fanuc_mode(fanuc, GROUP_CORNER) == G_SLOW_CORNERS &&
			      fanuc->state.modal.contour == CONTOUR_NORMAL;
	if (goes_by_reference(fanuc->command) && order->names_plane)
		order_reference(fanuc, order);
	/* G41 under G41 ends the move before it square to itself. */
	if (code == geometry->cutter_before && geometry->contour.cutter.holding)
		return handover_flush(fanuc);
	return 0;
}

int compensation_read(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;

	geometry->order = (struct cutter_order){ .names_plane = names_plane(fanuc) };
	geometry->has_vector_aim = false;
	if (choose_style(fanuc) || check_block(fanuc))
		return -1;
	if (compensation_is_on(fanuc))
		geometry->order.offset = signed_offset(fanuc);
	if (geometry->style == STYLE_C ? read_type_c(fanuc) :
					 vectors_read(fanuc, moves_straight(fanuc)))
		return -1;
	if (geometry->style == STYLE_3D && goes_by_reference(fanuc->command))
		geometry->order.use = CUTTER_BYPASS;
	if (fanuc->command == G_DRILL ||
	    (fanuc->command >= G_PLUNGE_GRIND && fanuc->command <= G_STEPPED_GRIND))
		geometry->order.use = CUTTER_BYPASS;
	return 0;
}

/* Between the two legs of G29. */
void compensation_resume(struct fanuc *fanuc)
{
	struct cutter_order *order = &fanuc->geometry.order;

	if (order->use == CUTTER_BYPASS && order->joins)
		order->use = CUTTER_ON;
}

/* G39 */
int compensation_pivot(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct draft draft = { .kind = ACTION_ARC };

	if (!compensation_is_on(fanuc) || geometry->style == STYLE_3D)
		return refuse_block(fanuc, FAULT_PIVOT, "G39 needs G41 or G42 in a plane");
	if (geometry->style == STYLE_B)
		return vectors_pivot(fanuc);
	if (compensation_take_aim(fanuc, &geometry->order.aim))
		return -1;
	if (geometry->order.use != CUTTER_ON)
		return 0;
	geometry->order.pivots = true;
	draft.shape.from =
		vec_add_scaled(route_unroll(fanuc, fanuc->exact_position), 1, geometry->gain);
	draft.shape.to = draft.shape.from;
	return route_emit(fanuc, &draft, &draft.shape);
}

/* A G40 or D0 that no move has carried to the contour. */
static int end_in_place(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct draft draft = { .kind = ACTION_RAPID };

	geometry->order = (struct cutter_order){ .aim = geometry->order.aim };
	draft.shape.from =
		vec_add_scaled(route_unroll(fanuc, fanuc->exact_position), 1, geometry->gain);
	draft.shape.to = draft.shape.from;
	return route_emit(fanuc, &draft, &draft.shape) || handover_drain(fanuc) ? -1 : 0;
}

/* Runs once the actions of the block are with the contour. */
int compensation_end_block(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	const struct cutter *cutter = &geometry->contour.cutter;
	int command = fanuc->command;

	if (geometry->style == STYLE_C && cutter->engaged &&
	    (!compensation_is_on(fanuc) || !compensation_number(fanuc)) && end_in_place(fanuc))
		return -1;
	if (!compensation_is_on(fanuc) && geometry->style != STYLE_WHEEL &&
	    vec_length(geometry->vector) == 0)
		geometry->style = STYLE_NONE;
	if (cutter->engaged || !compensation_is_on(fanuc))
		geometry->suspended = false;
	else if (command == G_MACHINE_MOVE || goes_by_reference(command))
		geometry->suspended = true;

	if (geometry->moved_in_plane || !cutter->holding)
		geometry->still_blocks = 0;
	else if (!geometry->moved && fanuc->moves && moves_straight(fanuc))
		geometry->still_blocks = HIDING_BLOCKS;
	else if (command != G_PIVOT && !geometry_is_silent(fanuc))
		geometry->still_blocks++;
	if (geometry->still_blocks < HIDING_BLOCKS || contour_awaits_corner(&geometry->contour))
		return 0;
	return handover_flush(fanuc);
}
