// SPDX-License-Identifier: GPL-2.0-only
/* When moves go through the contour, and what a block does to the modes of the geometry. */
#include <string.h>

#include "lang/fanuc/fanuc.h"

/* Codes of these groups alone never turn a mode of the geometry on. */
#define PLAIN_GROUPS (1U << GROUP_MOTION | 1U << GROUP_DISTANCE | 1U << GROUP_PLANE)

int geometry_refuse(struct fanuc *fanuc, const char *what, const char *mode)
{
	return refuse_block(fanuc, FAULT_GEOMETRY_MODE, "%s cannot be used under %s", what, mode);
}

/* Polar interpolation has a plane of its own, and leaves the selected one as it is. */
const int *geometry_plane(const struct fanuc *fanuc)
{
	const struct space *space = &fanuc->geometry.space;

	return space->kind == SPACE_POLAR ? space->polar.axis : fanuc->state.modal.plane_axis;
}

int geometry_plane_code(const struct fanuc *fanuc)
{
	const struct space *space = &fanuc->geometry.space;
	int role;

	if (space->kind != SPACE_POLAR)
		return fanuc_mode(fanuc, GROUP_PLANE);
	role = fanuc->machine->parameters.axis_role[space->polar.axis[0]] % ROLE_PARALLEL;
	return role == ROLE_X ? G_PLANE_XY : role == ROLE_Y ? G_PLANE_YZ : G_PLANE_ZX;
}

struct vec geometry_offset(const struct fanuc *fanuc, bool with_length)
{
	struct vec offset = { 0 };

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		offset.at[axis] = nm_to_mm(with_length ? state_offset_nm(&fanuc->state, axis) :
							 state_origin_nm(&fanuc->state, axis));
	return offset;
}

/* Where the last action that was given out has ended. */
struct vec geometry_machine_position(const struct fanuc *fanuc)
{
	return fanuc->geometry.routing ? fanuc->geometry.contour.stroke.at : fanuc->exact_position;
}

/* Where a move to @point would end, but for compensation C. */
struct vec geometry_end_of(const struct fanuc *fanuc, const struct point *point)
{
	const struct geometry *geometry = &fanuc->geometry;
	struct point target = move_to_machine(fanuc, point);
	struct vec end = route_unroll(fanuc, placement_image(fanuc, &target));

	end = vec_add_scaled(end, 1, geometry->gain);
	if (geometry->order.use != CUTTER_BYPASS)
		end = vec_add_scaled(end, 1, geometry->vector);
	return space_to_joints(&geometry->space, &end, &geometry->contour.track.joints);
}

/* The programmed step that no transform changes: it moves @axis alone, by @nm. */
struct point geometry_fixed_step(const struct fanuc *fanuc, int axis, int64_t nm)
{
	const struct geometry *geometry = &fanuc->geometry;
	struct point step = { 0 };

	step.nm[axis] = nm;
	for (int i = 0; geometry->transformed && i < fanuc->machine->axis_count; i++)
		step.nm[i] = llround((double)nm * geometry->transform.inverse_column[axis].at[i]);
	return step;
}

/* What the journal does not hold. */
static bool has_passing_state(const struct geometry *geometry)
{
	return geometry->copy_count || geometry->space.kind != SPACE_PLAIN || geometry->idle_axes ||
	       geometry->smooth_axes || geometry->nurbs_axes || geometry->style == STYLE_3D ||
	       geometry->wheel_center || vec_length(geometry->vector) > 0 ||
	       vec_length(geometry->gain) > 0 || !cutter_is_idle(&geometry->contour.cutter) ||
	       contour_awaits_corner(&geometry->contour);
}

static bool is_needed(const struct fanuc *fanuc)
{
	const struct geometry *geometry = &fanuc->geometry;

	return geometry->transformed || fanuc_mode(fanuc, GROUP_CUTTER) != G_CUTTER_OFF ||
	       fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF ||
	       fanuc->machine->parameters.geometry.slows_corners ||
	       !contour_is_idle(&geometry->contour) || has_passing_state(geometry);
}

/* From here on the moves of this step go through the contour. None may have gone before. */
void geometry_route(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;

	if (geometry->routing)
		return;
	geometry->routing = true;
	geometry->drained = 0;
	geometry->order = (struct cutter_order){ 0 };
	geometry->style = STYLE_NONE;
	geometry->cutter_before = G_CUTTER_OFF;
	geometry->normal_before = G_NORMAL_OFF;
	geometry->origin = geometry_offset(fanuc, false);
	geometry->image = placement_image(fanuc, &fanuc->position);
	contour_set_position(&geometry->contour, &fanuc->exact_position);
	rules_update(fanuc);
}

/* The machine is at @position, and nothing is on its way. */
void geometry_set_position(struct fanuc *fanuc, const struct vec *position)
{
	struct geometry *geometry = &fanuc->geometry;

	contour_start(&geometry->contour, fanuc->machine, position);
	fanuc->exact_position = *position;
	geometry_route(fanuc);
	placement_rebuild(fanuc);
	handover_take_position(fanuc);
}

/* Forgets all that is not in the state. geometry_set_position() must follow. */
void geometry_forget(struct fanuc *fanuc)
{
	memset(&fanuc->geometry, 0, sizeof(fanuc->geometry));
	contour_start(&fanuc->geometry.contour, fanuc->machine, &fanuc->exact_position);
}

/* After modal_reset(): a 3D conversion ends, and so does what a clearing reset has turned off. */
void geometry_reset(struct fanuc *fanuc)
{
	struct placement *placement = &fanuc->state.placement;

	if (placement->tilts)
		fanuc->state.modal.g[GROUP_ROTATION] = G_ROTATION_OFF;
	if (fanuc_mode(fanuc, GROUP_ROTATION) == G_ROTATION_OFF)
		placement->turns = placement->tilts = 0;
	if (fanuc_mode(fanuc, GROUP_SCALING) == G_SCALING_OFF)
		placement->scale = (struct vec){ 0 };
	if (fanuc_mode(fanuc, GROUP_MIRROR) == G_MIRROR_OFF)
		placement->mirror_axes = 0;
	geometry_forget(fanuc);
}

/* Only while routing. All that the step before left ready has gone out. */
void geometry_begin_step(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;

	geometry->drained = 0;
	if (fanuc->resume)
		return;
	geometry->order = (struct cutter_order){ 0 };
	geometry->moved = geometry->moved_in_plane = false;
	if (is_needed(fanuc))
		return;
	fanuc->exact_position = geometry->contour.stroke.at;
	geometry->routing = false;
}

/* A transform or a 3D conversion is fixed to the program's origin, and moves with it. */
static int follow_origin(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct vec origin = geometry_offset(fanuc, false);

	if (vec_length(vec_sub(origin, geometry->origin)) == 0)
		return 0;
	geometry->origin = origin;
	if (geometry->space.kind == SPACE_TILTED)
		return spaces_set_tilt(fanuc);
	if (geometry->transformed)
		placement_rebase(fanuc);
	return 0;
}

static int select_normal(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	int mode = fanuc_mode(fanuc, GROUP_NORMAL_CONTROL), before = fanuc->geometry.normal_before;
	int axis = machine->parameters.geometry.normal_axis - 1;
	const int *plane = geometry_plane(fanuc);

	fanuc->geometry.normal_before = mode;
	if (mode == G_NORMAL_OFF)
		return before == G_NORMAL_OFF ? 0 : handover_take_axis(fanuc, axis);
	if (axis < 0 || axis >= machine->axis_count || !machine->axis[axis].rotary ||
	    axis == plane[0] || axis == plane[1])
		return refuse_block(
			fanuc, FAULT_GEOMETRY_VALUE,
			"%s needs the number of a rotary axis outside the plane in parameter 5480, which holds %d",
			gcode_name(mode).text, axis + 1);
	return circle_check_axes(fanuc, 0, 0);
}

static int check_one_transform(struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;
	int takers = (block_g(block, GROUP_MIRROR) == G_MIRROR_ON) +
		     (block_g(block, GROUP_SCALING) == G_SCALING_ON) +
		     (block_g(block, GROUP_ROTATION) == G_ROTATION_ON);

	if (takers && takers + (block_g(block, GROUP_ONE_SHOT) != G_NONE) +
				      (block_g(block, GROUP_MIRROR) == G_MIRROR_OFF) >
			      1)
		return refuse_block(
			fanuc, FAULT_CONFLICT,
			"G51.1, G51 and G68 each need the axis words of a block of their own");
	return 0;
}

/* Runs after the work system is selected, and before the tool length. */
int geometry_select_modes(struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;

	if (!fanuc->geometry.routing && !(block->groups & ~PLAIN_GROUPS) &&
	    !block->corner.address && !fanuc->machine->parameters.geometry.slows_corners)
		return 0;
	geometry_route(fanuc);
	rules_update(fanuc);
	if (block_g(block, GROUP_POLAR_INPUT) == G_POLAR_INPUT_OFF)
		fanuc->geometry.polar_known = false;
	if (block_g(block, GROUP_CORNER) == G_SLOW_CORNERS && rules_check_inner_corners(fanuc))
		return -1;
	if (check_one_transform(fanuc) || spline_check_block(fanuc) || chamfer_check_block(fanuc) ||
	    spaces_select_modes(fanuc) || follow_origin(fanuc) || placement_select_modes(fanuc))
		return -1;
	return select_normal(fanuc);
}

/* Runs after D and H are read. */
int geometry_read_words(struct fanuc *fanuc)
{
	if (!fanuc->geometry.routing)
		return 0;
	return copy_check_block(fanuc) || compensation_read(fanuc) ? -1 : 0;
}

/* G92, G92.1 and G52. */
int geometry_change_origin(struct fanuc *fanuc, bool by_position)
{
	const struct geometry *geometry = &fanuc->geometry;

	if (by_position && (geometry->transformed || geometry->space.kind != SPACE_PLAIN))
		return geometry_refuse(fanuc, gcode_name(fanuc->command).text,
				       "mirror, scaling, rotation or figure copy");
	return handover_drop_offset(fanuc);
}

/* A block that only calls or returns, or holds nothing but a number, stands between no moves. */
bool geometry_is_silent(const struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;
	uint32_t own = ADDRESS('N') | ADDRESS('O');
	bool transfers = fanuc->transfer.kind != TRANSFER_NONE;

	if (fanuc->command == G_COPY_TURNED || fanuc->command == G_COPY_SHIFTED)
		return true;
	if (transfers)
		own |= ADDRESS('P') | ADDRESS('L') | ADDRESS('Q');
	return !(block->addresses & ~own) && !(block->groups & ~(1U << GROUP_MACRO)) &&
	       block->m_count <= transfers;
}

/* Only while routing. */
int geometry_end_block(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;

	if (handover_drain(fanuc))
		return -1;
	if (fanuc->state.modal.finished)
		return 0;
	if (chamfer_end_block(fanuc) || compensation_end_block(fanuc))
		return -1;
	if (geometry->smooth_axes && fanuc->transfer.kind && !geometry->contour.cutter.holding &&
	    handover_flush(fanuc))
		return -1;
	geometry->cutter_before = fanuc_mode(fanuc, GROUP_CUTTER);
	return 0;
}

/* Only while routing. */
int geometry_end_step(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	bool passing;

	if (handover_drain(fanuc))
		return -1;
	fanuc->action_count = 0;
	passing = has_passing_state(geometry);
	fanuc->modes_changed |= passing != fanuc->state.modal.mid_contour;
	fanuc->state.modal.mid_contour = passing;
	return 0;
}
