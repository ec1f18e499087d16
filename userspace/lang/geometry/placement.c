// SPDX-License-Identifier: GPL-2.0-only
/* G51.1, G51 and G68 in a plane: one transform, made anew whenever one of them changes. */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"

#define MAX_SCALE_STEPS 999999
#define MAX_TURN_DEGREES 360

static void changed(struct fanuc *fanuc)
{
	fanuc_record(fanuc, &fanuc->state.placement);
	placement_rebuild(fanuc);
	placement_rebase(fanuc);
}

static void add_mirror_and_scale(const struct fanuc *fanuc, struct transform *transform)
{
	const struct placement *placement = &fanuc->state.placement;
	struct vec center = placement->scale_center;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (placement->mirror_axes & 1U << axis) {
			transform_scale(transform, axis, placement->mirror_at.at[axis], -1);
			center.at[axis] = 2 * placement->mirror_at.at[axis] - center.at[axis];
		}
		if (placement->scale.at[axis] != 0)
			transform_scale(transform, axis, center.at[axis],
					placement->scale.at[axis]);
	}
}

/* The centre of a rotation is mirrored and scaled like any point, and a mirror reverses it. */
void placement_rebuild(struct fanuc *fanuc)
{
	const struct placement *placement = &fanuc->state.placement;
	struct geometry *geometry = &fanuc->geometry;
	struct transform *transform = &geometry->transform, outer;
	struct vec center = { 0 };

	transform_init(transform);
	copy_add_steps(geometry, transform);
	add_mirror_and_scale(fanuc, transform);
	geometry->transformed = geometry->copy_count || placement->mirror_axes ||
				vec_length(placement->scale) > 0 || placement->turns;
	if (!placement->turns)
		return;
	transform_init(&outer);
	add_mirror_and_scale(fanuc, &outer);
	xy_store(&center, placement->turn_axis,
		 (struct xy){ placement->turn_center[0], placement->turn_center[1] });
	center = transform_point(&outer, &center);
	transform_turn(transform, placement->turn_axis, xy_of(&center, placement->turn_axis),
		       transform_plane(&outer, placement->turn_axis).mirrored ?
			       -placement->turn_degrees :
			       placement->turn_degrees);
}

static struct vec in_program(const struct fanuc *fanuc, const struct point *point)
{
	struct vec program = { 0 };

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		program.at[axis] = nm_to_mm(point->nm[axis] - state_offset_nm(&fanuc->state, axis));
	return program;
}

struct vec placement_image(const struct fanuc *fanuc, const struct point *point)
{
	struct vec image = { 0 };

	if (fanuc->geometry.transformed) {
		image = in_program(fanuc, point);
		return vec_add_scaled(transform_point(&fanuc->geometry.transform, &image), 1,
				      geometry_offset(fanuc, true));
	}
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		image.at[axis] = nm_to_mm(point->nm[axis]);
	return image;
}

/* The tool stays where it is, so its position becomes the point that is now placed there. */
void placement_rebase(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct vec point = fanuc->exact_position;

	if (geometry->transformed) {
		struct vec offset = geometry_offset(fanuc, true);

		point = vec_sub(point, offset);
		point = vec_add_scaled(transform_undo(&geometry->transform, &point), 1, offset);
	}
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		fanuc->position.nm[axis] = llround(point.at[axis] * NM_PER_MM);
	geometry->image = placement_image(fanuc, &fanuc->position);
	geometry->gap = false;
	geometry->remembers = false;
}

/* The first absolute move after G68 takes an axis that it leaves out from before the rotation. */
void placement_recall(struct fanuc *fanuc, unsigned int named, struct point *target)
{
	const int *axis = fanuc->state.placement.turn_axis;
	struct geometry *geometry = &fanuc->geometry;

	if (!geometry->remembers || fanuc_mode(fanuc, GROUP_DISTANCE) != G_ABSOLUTE ||
	    !(named & (1U << axis[0] | 1U << axis[1])))
		return;
	if (!(named & 1U << axis[0]))
		target->nm[axis[0]] += llround(geometry->remembered.x * NM_PER_MM);
	if (!(named & 1U << axis[1]))
		target->nm[axis[1]] += llround(geometry->remembered.y * NM_PER_MM);
	geometry->remembers = false;
}

/* Drops the parts whose G code is no longer in force. */
int placement_select_modes(struct fanuc *fanuc)
{
	struct placement *placement = &fanuc->state.placement;
	bool unscale = fanuc_mode(fanuc, GROUP_SCALING) == G_SCALING_OFF &&
		       vec_length(placement->scale) > 0;
	bool unturn = fanuc_mode(fanuc, GROUP_ROTATION) == G_ROTATION_OFF &&
		      (placement->turns || placement->tilts);
	bool unmirror = fanuc_mode(fanuc, GROUP_MIRROR) == G_MIRROR_OFF && placement->mirror_axes &&
			fanuc->command != G_MIRROR_OFF;

	if (unscale)
		placement->scale = (struct vec){ 0 };
	if (unmirror)
		placement->mirror_axes = 0;
	if (unturn)
		placement->turns = placement->tilts = 0;
	if (unscale || unturn || unmirror)
		changed(fanuc);
	return unturn && fanuc->geometry.space.kind == SPACE_TILTED ? spaces_set_tilt(fanuc) : 0;
}

/* G51.1 and G50.1; the second releases all axes if it names none. */
int placement_mirror(struct fanuc *fanuc)
{
	bool on = block_g(&fanuc->block, GROUP_MIRROR) == G_MIRROR_ON;
	struct placement *placement = &fanuc->state.placement;
	unsigned int axes = placement->mirror_axes;
	struct axis_words words;

	if (take_axes(fanuc, &words))
		return -1;
	if (on && !words.named)
		return refuse_block(
			fanuc, FAULT_MISSING_WORD,
			"G51.1 needs the axis to mirror and its position, as in G51.1 X0");
	axes = on ? axes | words.named : words.named ? axes & ~words.named : 0;
	fanuc->state.modal.g[GROUP_MIRROR] = axes ? G_MIRROR_ON : G_MIRROR_OFF;
	if (!on && axes == placement->mirror_axes)
		return 0;
	if (placement->turns || fanuc_mode(fanuc, GROUP_SCALING) != G_SCALING_OFF)
		return geometry_refuse(fanuc, "a change of the mirror", "G51 or G68");
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (words.named & 1U << axis)
			placement->mirror_at.at[axis] = nm_to_mm(words.nm[axis]);
	placement->mirror_axes = axes;
	changed(fanuc);
	return 0;
}

/* Where no axis is enabled, G51 would do nothing at all; then every linear axis is. */
static bool axis_scales(const struct fanuc *fanuc, int axis)
{
	const int *enabled = fanuc->machine->parameters.geometry.scales;

	for (int other = 0; other < fanuc->machine->axis_count; other++)
		if (enabled[other])
			return enabled[axis];
	return !fanuc->machine->axis[axis].rotary;
}

static int take_factor(struct fanuc *fanuc, char address, int *steps)
{
	const struct word *word = take_word(fanuc, address);

	if (word && word->point && !word->computed)
		return refuse_word(
			fanuc, FAULT_POINT, word, "%s: a scale factor is a whole number of %s",
			word_name(word).text,
			fanuc->machine->parameters.geometry.coarse_scale ? "thousandths" :
									   "0.00001");
	if (word)
		*steps = (int)lround(word_value(word));
	return 0;
}

static int take_factors(struct fanuc *fanuc, struct vec *scale)
{
	const struct geometry_parameters *parameters = &fanuc->machine->parameters.geometry;
	bool per_axis = parameters->scale_per_axis && !peek_word(fanuc, 'P');
	int common = parameters->scale;

	if (take_factor(fanuc, 'P', &common))
		return -1;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		int role = fanuc->machine->parameters.axis_role[axis];
		int steps = per_axis ? parameters->axis_scale[axis] : common;
		bool basic = role >= ROLE_X && role <= ROLE_Z;

		if (per_axis && basic && take_factor(fanuc, (char)('I' + role - ROLE_X), &steps))
			return -1;
		if (!axis_scales(fanuc, axis) || (per_axis && !basic && !steps))
			continue;
		if (!steps || abs(steps) > MAX_SCALE_STEPS || (steps < 0 && !per_axis))
			return refuse_block(
				fanuc, FAULT_SCALE_FACTOR,
				"the scale factor of %c is %d; it must be 1 to %d, from the block or parameter %d",
				fanuc->machine->axis[axis].name, steps, MAX_SCALE_STEPS,
				per_axis ? 5421 : 5411);
		scale->at[axis] = steps / (parameters->coarse_scale ? 1e3 : 1e5);
	}
	return 0;
}

/* The words, and the position on the axes that they leave out. */
static int take_center(struct fanuc *fanuc, struct vec *center)
{
	struct axis_words words;

	if (take_axes(fanuc, &words))
		return -1;
	*center = in_program(fanuc, &fanuc->position);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (words.named & 1U << axis)
			center->at[axis] = nm_to_mm(words.nm[axis]);
	return 0;
}

/* G51 */
int placement_scale(struct fanuc *fanuc)
{
	struct placement *placement = &fanuc->state.placement;
	struct vec scale = { 0 };

	if (compensation_is_on(fanuc))
		return refuse_block(fanuc, FAULT_CUTTER_SCALING,
				    "G51 must come before G41 or G42, not under them");
	if (take_factors(fanuc, &scale))
		return -1;
	placement->scale = (struct vec){ 0 };
	changed(fanuc);
	if (take_center(fanuc, &placement->scale_center))
		return -1;
	placement->scale = scale;
	changed(fanuc);
	return 0;
}

static int take_turn(struct fanuc *fanuc, double *degrees)
{
	const struct geometry_parameters *parameters = &fanuc->machine->parameters.geometry;
	const struct placement *placement = &fanuc->state.placement;

	*degrees = parameters->turn / 1000.0;
	if (take_angle(fanuc, 'R', degrees))
		return -1;
	if (fabs(*degrees) > MAX_TURN_DEGREES)
		return refuse_block(fanuc, FAULT_GEOMETRY_VALUE,
				    "G68 turns by at most %d degrees either way, not by %.3f",
				    MAX_TURN_DEGREES, *degrees);
	/* Rounded to the microdegree, so that a sum of steps is exact. */
	if (parameters->turn_adds && placement->turns &&
	    fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL)
		*degrees = round(fmod(*degrees + placement->turn_degrees, 360) * 1e6) / 1e6;
	return 0;
}

/* G68 */
int placement_turn(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct placement *placement = &fanuc->state.placement;
	const int *axis = geometry_plane(fanuc);
	struct vec programmed = in_program(fanuc, &fanuc->position), center;
	struct xy before;
	double degrees;

	if (geometry->idle_axes)
		return geometry_refuse(fanuc, "G68", "a hypothetical axis (G07)");
	if (fanuc->untaken & CENTER_ADDRESSES)
		return spaces_tilt(fanuc);
	if (circle_check_axes(fanuc, 0, 0) || take_turn(fanuc, &degrees))
		return -1;
	before = xy_of(&programmed, axis);
	if (geometry->remembers && axis[0] == placement->turn_axis[0])
		before = xy_add_scaled(before, 1, geometry->remembered);
	placement->turns = 0;
	changed(fanuc);
	if (take_center(fanuc, &center))
		return -1;
	placement->turns = 1;
	placement->turn_degrees = degrees;
	for (int side = 0; side < 2; side++) {
		placement->turn_axis[side] = axis[side];
		placement->turn_center[side] = center.at[axis[side]];
	}
	changed(fanuc);
	programmed = in_program(fanuc, &fanuc->position);
	geometry->remembered = xy_sub(before, xy_of(&programmed, axis));
	geometry->remembers = true;
	return 0;
}

/* When an interrupt program returns. */
void placement_restore(struct fanuc *fanuc, const struct placement *before)
{
	int tilts = fanuc->state.placement.tilts;

	fanuc->state.placement = *before;
	fanuc->state.placement.tilts = tilts;
	geometry_route(fanuc);
	changed(fanuc);
}
