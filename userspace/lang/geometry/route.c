// SPDX-License-Identifier: GPL-2.0-only
/* From a programmed move to a piece for the contour. geometry.h names the forms on the way. */
#include "lang/fanuc/fanuc.h"
#include "path/arc.h"

/* A gap no wider than this, in mm, is the rounding of the program. */
#define ROUNDING_MM 0.003

#define MAX_SCALED_MM 99999.999

/* The end of a block that moves by @words, in the first form. */
struct point route_target(struct fanuc *fanuc, const struct axis_words *words)
{
	struct point target = move_target(fanuc, words);

	fanuc->moves = words->named;
	length_warn_dropped(fanuc, words->named);
	return move_to_machine(fanuc, &target);
}

struct draft route_draft(const struct fanuc *fanuc, enum action_kind kind,
			 const struct point *target)
{
	struct draft draft = { .kind = kind, .target = *target };
	const int *plane = geometry_plane(fanuc);

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		draft.shape.from.at[axis] = nm_to_mm(fanuc->position.nm[axis]);
		draft.shape.to.at[axis] = nm_to_mm(target->nm[axis]);
	}
	draft.shape.arc.axis[0] = plane[0];
	draft.shape.arc.axis[1] = plane[1];
	return draft;
}

struct vec route_unroll(const struct fanuc *fanuc, struct vec point)
{
	const struct space *space = &fanuc->geometry.space;

	return space->kind == SPACE_CYLINDER ? space_from_joints(space, &point) : point;
}

static bool on_cylinder(const struct fanuc *fanuc)
{
	const struct space *space = &fanuc->geometry.space;
	const int *plane = geometry_plane(fanuc);

	return space->kind == SPACE_CYLINDER &&
	       (plane[0] == space->cylinder.axis || plane[1] == space->cylinder.axis);
}

/* Whether a circle of the plane would come out as an ellipse. */
bool route_distorts(const struct fanuc *fanuc)
{
	return on_cylinder(fanuc) ||
	       (fanuc->geometry.transformed &&
		!transform_plane(&fanuc->geometry.transform, geometry_plane(fanuc)).round);
}

static bool slows_at_corner(const struct fanuc *fanuc, const struct action *action)
{
	const struct geometry_parameters *parameters = &fanuc->machine->parameters.geometry;

	if (!parameters->slows_corners || action->kind == ACTION_RAPID || action->move.exact_stop ||
	    fanuc_mode(fanuc, GROUP_CORNER) != G_BLEND_MODE)
		return false;
	return !parameters->slows_by_step ||
	       (action->move.sync == SYNC_NONE && !fanuc->state.modal.feed_is_digit);
}

static void set_normal(const struct fanuc *fanuc, struct normal_order *order)
{
	int mode = fanuc_mode(fanuc, GROUP_NORMAL_CONTROL);
	int axis = fanuc->machine->parameters.geometry.normal_axis - 1;

	if (mode == G_NORMAL_OFF || axis < 0)
		return;
	order->side = mode == G_NORMAL_LEFT ? 1 : -1;
	order->axis = axis;
	order->zero_degrees = nm_to_mm(state_offset_nm(&fanuc->state, order->axis));
}

/* Makes the action and its piece. @shape is in its third form. */
int route_emit(struct fanuc *fanuc, const struct draft *draft, const struct shape *shape)
{
	struct geometry *geometry = &fanuc->geometry;
	struct action *action = move_emit(fanuc, draft->kind, &draft->target, draft->style);
	struct piece *piece = &geometry->pieces[action - fanuc->actions];
	const int *plane = geometry_plane(fanuc);
	bool has_plane = plane[0] >= 0 && plane[1] >= 0;

	action->move.from = shape->from;
	action->move.to = shape->to;
	action->move.arc = shape->arc;
	action->move.dogleg &= geometry->space.kind == SPACE_PLAIN || draft->in_machine;
	if (draft->kind != ACTION_RAPID && move_set_cut(fanuc, action, shape))
		return -1;
	*piece = (struct piece){
		.shape = *shape,
		.plane = { has_plane ? plane[0] : 0, has_plane ? plane[1] : 1 },
		.cutter = geometry->order,
		.idle_axes = geometry->idle_axes,
		.slows_at_corner = slows_at_corner(fanuc, action),
		.feed_in_plane = !draft->feed_along_all,
		.curve_goes_on = draft->curve_goes_on,
		.checks_zone = fanuc_mode(fanuc, GROUP_STROKE_CHECK) == G_ZONE_ON,
		.end_feed = draft->end_feed,
	};
	if (!draft->in_machine) {
		piece->space = geometry->space;
		set_normal(fanuc, &piece->normal);
	}
	geometry->recent[geometry->recent_count++ % RECENT_LINES] = fanuc->line;
	piece->smooth = draft->kind == ACTION_LINE && spline_smooths(fanuc, piece);
	geometry->moved |= shape_is_round(shape) || vec_length(vec_sub(shape->to, shape->from)) > 0;
	geometry->moved_in_plane |= shape_moves_in(shape, piece->plane);
	return 0;
}

static struct piece *last_piece(struct fanuc *fanuc)
{
	return &fanuc->geometry.pieces[fanuc->action_count - 1];
}

static int check_shape(struct fanuc *fanuc, const struct draft *draft)
{
	const struct geometry *geometry = &fanuc->geometry;
	const struct shape *shape = &draft->shape;
	bool plain = shape->kind <= SHAPE_ARC;

	if (geometry->transformed && (shape_is_round(shape) || geometry->order.use == CUTTER_ON) &&
	    !transform_plane(&geometry->transform, geometry_plane(fanuc)).kept)
		return refuse_block(
			fanuc, FAULT_ROTATION_PLANE,
			"arcs and cutter compensation must lie in the plane that is rotated, not in that of %s",
			gcode_name(geometry_plane_code(fanuc)).text);
	if (!plain && shape_is_round(shape) && route_distorts(fanuc))
		return geometry_refuse(fanuc, "a spiral or involute",
				       "G07.1, or G51 with unequal factors");
	if (!plain && fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF)
		return geometry_refuse(fanuc, "a curve other than an arc", "G41.1 or G42.1");
	if (geometry->space.kind == SPACE_CYLINDER && draft->kind == ACTION_RAPID &&
	    vec_length(vec_sub(shape->to, shape->from)) > 0)
		return refuse_block(fanuc, FAULT_CYLINDER_CODE, "G00 cannot be used under G07.1");
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (geometry->idle_axes & 1U << axis &&
		    shape->to.at[axis] != shape->from.at[axis] &&
		    fanuc_mode(fanuc, GROUP_DISTANCE) == G_ABSOLUTE)
			return geometry_refuse(fanuc, "a move of a hypothetical axis", "G90");
	return 0;
}

/* An axis whose image has not changed stays exactly where it is, between two nanometres or not. */
static int place(struct fanuc *fanuc, const struct draft *draft, struct shape *shape)
{
	struct geometry *geometry = &fanuc->geometry;
	bool scaled = fanuc_mode(fanuc, GROUP_SCALING) != G_SCALING_OFF;
	struct vec image;

	*shape = draft->shape;
	if (geometry->transformed) {
		struct vec offset = geometry_offset(fanuc, true), back = vec_scale(offset, -1);

		shape_shift(shape, &back);
		transform_shape(&geometry->transform, shape);
		shape_shift(shape, &offset);
	}
	image = shape->kind == SHAPE_BEZIER ? shape->to : placement_image(fanuc, &draft->target);
	shape->from = fanuc->exact_position;
	shape->to = shape->from;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (scaled && fabs(image.at[axis]) > MAX_SCALED_MM &&
		    !fanuc->machine->axis[axis].rotary)
			return refuse_block(fanuc, FAULT_SCALE_OVERFLOW,
					    "scaling takes %c to %.3f mm; the limit is %.3f",
					    fanuc->machine->axis[axis].name, image.at[axis],
					    MAX_SCALED_MM);
		if (image.at[axis] != geometry->image.at[axis] || geometry->gap)
			shape->to.at[axis] = image.at[axis];
	}
	geometry->image = image;
	geometry->gap = false;
	fanuc->position = draft->target;
	fanuc->exact_position = shape->to;
	shape->from = route_unroll(fanuc, shape->from);
	shape->to = route_unroll(fanuc, shape->to);
	return 0;
}

/* No ellipse is cut: the arc takes the larger factor, through the ends where they now lie. */
static int refit_by_radius(struct fanuc *fanuc, struct shape *shape, double radius)
{
	struct xy from = xy_of(&shape->from, shape->arc.axis);
	struct xy way = xy_sub(xy_of(&shape->to, shape->arc.axis), from);

	if (fanuc->geometry.transformed)
		radius *= transform_plane(&fanuc->geometry.transform, shape->arc.axis).greatest;
	if (circle_check_span(fanuc, xy_length(way), radius))
		return -1;
	shape->arc.sweep = arc_from_radius((double[]){ way.x, way.y }, radius, shape->arc.sweep > 0,
					   shape->arc.center);
	shape->arc.center[0] += from.x;
	shape->arc.center[1] += from.y;
	return 0;
}

/* The ends have moved since the sweep was found: by rounding, or by unequal factors. */
static void refit_sweep(struct shape *shape)
{
	struct xy from = shape_spoke(shape, &shape->from), to = shape_spoke(shape, &shape->to);

	if (fmin(xy_length(from), xy_length(to)) > SHAPE_EPSILON)
		shape->arc.sweep += remainder(xy_angle(from, to) - shape->arc.sweep, 2 * M_PI);
}

static int offset_and_emit(struct fanuc *fanuc, const struct draft *draft, struct shape *shape)
{
	const struct geometry *geometry = &fanuc->geometry;
	bool owes_offset = !cutter_is_idle(&geometry->contour.cutter) &&
			   (geometry->order.use == CUTTER_BYPASS ||
			    (geometry->order.use == CUTTER_OFF && geometry->order.names_plane));

	if (vectors_apply(fanuc, shape) || gain_apply(fanuc, shape))
		return -1;
	if (shape->kind == SHAPE_LINE && !owes_offset &&
	    vec_length(vec_sub(shape->to, shape->from)) == 0)
		return 0;
	return route_emit(fanuc, draft, shape);
}

/* The arc keeps the radius of its start up to the direction of its end; a line does the rest. */
static int split_distorted(struct fanuc *fanuc, struct draft *draft, struct shape *shape)
{
	struct xy spoke = shape_spoke(shape, &shape->to);
	double radius = shape_radius(shape, 0);
	struct shape arc = *shape;

	if (fabs(xy_length(spoke) - radius) <= ROUNDING_MM)
		return 0;
	xy_store(&arc.to, arc.arc.axis, xy_add_scaled(shape_center(shape), radius, xy_unit(spoke)));
	*shape = (struct shape){ .from = arc.to, .to = shape->to };
	if (offset_and_emit(fanuc, draft, &arc))
		return -1;
	draft->kind = ACTION_LINE;
	return 0;
}

/* A block that only sets modes leaves the gap for the first that moves. */
static bool leaves_gap(const struct fanuc *fanuc, const struct draft *draft)
{
	return draft->shape.kind == SHAPE_LINE && !fanuc->moves &&
	       vec_length(vec_sub(draft->shape.to, draft->shape.from)) == 0;
}

/* A pass of a copy starts with a move to its start point, unless a rapid leaves that anyway. */
static int bridge_gap(struct fanuc *fanuc, const struct draft *draft)
{
	struct geometry *geometry = &fanuc->geometry;
	bool rapid = draft->kind == ACTION_RAPID;
	struct draft bridge =
		route_draft(fanuc, rapid ? ACTION_RAPID : ACTION_LINE, &fanuc->position);
	struct shape shape = { .from = fanuc->exact_position, .to = geometry->image };

	if (vec_length(vec_sub(shape.to, shape.from)) <= ROUNDING_MM) {
		geometry->gap = false;
		return 0;
	}
	if (rapid && geometry->order.names_plane)
		return 0;
	geometry->gap = false;
	fanuc->exact_position = shape.to;
	shape.from = route_unroll(fanuc, shape.from);
	shape.to = route_unroll(fanuc, shape.to);
	return offset_and_emit(fanuc, &bridge, &shape);
}

int route_send(struct fanuc *fanuc, struct draft *draft)
{
	double programmed = vec_length(vec_sub(draft->shape.to, draft->shape.from));
	struct shape shape;
	int before;

	geometry_route(fanuc);
	if (check_shape(fanuc, draft) || handover_drain(fanuc))
		return -1;
	if (fanuc->geometry.gap && leaves_gap(fanuc, draft))
		return 0;
	if (fanuc->geometry.gap && bridge_gap(fanuc, draft))
		return -1;
	if (place(fanuc, draft, &shape))
		return -1;
	if (draft->radius != 0) {
		if (refit_by_radius(fanuc, &shape, draft->radius))
			return -1;
	} else if (shape_is_round(&shape)) {
		refit_sweep(&shape);
		if (route_distorts(fanuc) && split_distorted(fanuc, draft, &shape))
			return -1;
	}
	before = fanuc->action_count;
	if (offset_and_emit(fanuc, draft, &shape))
		return -1;
	if (fanuc->action_count == before)
		return 0;
	if (fanuc_mode(fanuc, GROUP_SCALING) != G_SCALING_OFF && programmed > 0 &&
	    !on_cylinder(fanuc))
		last_piece(fanuc)->corner.stretch =
			vec_length(vec_sub(shape.to, shape.from)) / programmed;
	return chamfer_order(fanuc, &shape, &last_piece(fanuc)->corner);
}
