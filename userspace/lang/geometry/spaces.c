// SPDX-License-Identifier: GPL-2.0-only
/* The modes that change the space that a path is drawn in: G68 I J K, G12.1, G07.1 and G07. */
#include "lang/fanuc/fanuc.h"

#define MAX_TILTS 2
#define MAX_TILT_DEGREES 360

/* What is held goes out in the old space. The tool then has a position in the new one. */
static int enter(struct fanuc *fanuc, const struct space *space)
{
	if (handover_flush(fanuc))
		return -1;
	fanuc->geometry.space = *space;
	return handover_locate(fanuc);
}

static bool is_special(const struct geometry *geometry)
{
	return geometry->space.kind != SPACE_PLAIN || geometry->idle_axes;
}

/* The axes along X, Y and Z: the basic ones, unless a parallel one is in @named. */
int spaces_take_axes(struct fanuc *fanuc, unsigned int named, int axis[3])
{
	const struct machine *machine = fanuc->machine;

	for (int i = 0; i < 3; i++) {
		axis[i] = -1;
		for (int other = 0; other < machine->axis_count; other++) {
			if (!(named & 1U << other) ||
			    machine->parameters.axis_role[other] % ROLE_PARALLEL != ROLE_X + i)
				continue;
			if (axis[i] >= 0)
				return refuse_block(fanuc, FAULT_SPACE_PARALLEL,
						    "%c and %c are parallel; name only one of them",
						    machine->axis[axis[i]].name,
						    machine->axis[other].name);
			axis[i] = other;
		}
		if (axis[i] < 0)
			axis[i] = machine_find_role(machine, ROLE_X + i);
		if (axis[i] < 0)
			return refuse_block(
				fanuc, FAULT_SPACE_AXES,
				"this needs three axes, and the machine has none along %c",
				'X' + i);
	}
	return 0;
}

/* The tool length is tilted with the rest; the work offset is not. */
int spaces_set_tilt(struct fanuc *fanuc)
{
	struct space space = { .kind = SPACE_PLAIN };
	struct vec origin = geometry_offset(fanuc, false);

	if (fanuc->state.placement.tilts) {
		space = (struct space){ .kind = SPACE_TILTED, .tilt = fanuc->geometry.tilt };
		tilt_about(&space.tilt, &origin);
	}
	return enter(fanuc, &space);
}

static int take_tilt(struct fanuc *fanuc, double direction[3], double *degrees)
{
	if ((fanuc->untaken & CENTER_ADDRESSES) != CENTER_ADDRESSES || !peek_word(fanuc, 'R'))
		return refuse_block(fanuc, FAULT_TILT_FORMAT,
				    "a 3D conversion needs all of I, J, K and R");
	for (int i = 0; i < 3; i++) {
		int64_t nm = 0;

		if (take_length(fanuc, (char)('I' + i), &nm))
			return -1;
		direction[i] = (double)nm;
	}
	if (direction[0] == 0 && direction[1] == 0 && direction[2] == 0)
		return refuse_block(fanuc, FAULT_TILT_FORMAT,
				    "I, J and K are all zero, so there is no axis to turn about");
	if (take_angle(fanuc, 'R', degrees))
		return -1;
	if (fabs(*degrees) > MAX_TILT_DEGREES)
		return refuse_block(fanuc, FAULT_TILT_FORMAT,
				    "G68 turns by at most %d degrees either way, not by %.3f",
				    MAX_TILT_DEGREES, *degrees);
	return 0;
}

/* G68 with I, J and K */
int spaces_tilt(struct fanuc *fanuc)
{
	struct placement *placement = &fanuc->state.placement;
	struct geometry *geometry = &fanuc->geometry;
	double direction[3], origin[3], degrees = 0;
	struct axis_words words;
	int axis[3];

	if (placement->tilts == MAX_TILTS)
		return refuse_block(fanuc, FAULT_TILT_DEPTH,
				    "two 3D conversions are in force, and there can be no third");
	if (take_tilt(fanuc, direction, &degrees) || take_axes(fanuc, &words) ||
	    spaces_take_axes(fanuc, words.named, axis))
		return -1;
	if (geometry->transformed || compensation_is_on(fanuc) || fanuc_drills(fanuc) ||
	    (is_special(geometry) && !placement->tilts))
		return geometry_refuse(fanuc, "a 3D conversion",
				       "another transform, G41, G42 or a cycle");
	if (!placement->tilts)
		tilt_init(&geometry->tilt, axis);
	for (int i = 0; i < 3; i++)
		origin[i] = nm_to_mm(words.nm[geometry->tilt.axis[i]]);
	tilt_add(&geometry->tilt, origin, direction, degrees);
	placement->tilts++;
	fanuc_record(fanuc, &placement->tilts);
	return spaces_set_tilt(fanuc);
}

static int start_polar(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	int linear = machine->parameters.geometry.polar_linear - 1;
	int rotary = machine->parameters.geometry.polar_rotary - 1;
	struct space space = { .kind = SPACE_POLAR, .polar.axis = { linear, rotary } };
	struct vec offset = geometry_offset(fanuc, true);
	struct xy joints;

	if (linear < 0 || linear >= machine->axis_count || machine->axis[linear].rotary ||
	    !machine->parameters.axis_role[linear] || rotary < 0 || rotary >= machine->axis_count ||
	    !machine->axis[rotary].rotary)
		return refuse_block(
			fanuc, FAULT_POLAR_START,
			"G12.1 needs the number of a linear axis in parameter 5460 and of a rotary one in 5461; they hold %d and %d",
			linear + 1, rotary + 1);
	if (is_special(&fanuc->geometry) || fanuc_drills(fanuc) ||
	    fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF)
		return refuse_block(
			fanuc, FAULT_POLAR_START,
			"G12.1 cannot start under G07, G07.1, G41.1, G42.1, a 3D conversion or a cycle");
	if (handover_flush(fanuc))
		return -1;
	joints = xy_of(&fanuc->geometry.contour.track.joints, space.polar.axis);
	space.polar.center = xy_of(&offset, space.polar.axis);
	space.polar.side = joints.x < space.polar.center.x ? -1 : 1;
	space.polar.entry_degrees = joints.y;
	return enter(fanuc, &space);
}

static bool fits_polar(int code, enum g_group group)
{
	switch (group) {
	case GROUP_ONE_SHOT:
		return code == G_DWELL || code == G_PIVOT || code == G_CALL;
	case GROUP_MOTION:
		return code == G_RAPID || code == G_LINE || code == G_ARC_CW || code == G_ARC_CCW ||
		       code == G_INVOLUTE_CW || code == G_INVOLUTE_CCW;
	case GROUP_FEED_MODE:
		return code != G_INVERSE_TIME;
	default:
		return group == GROUP_CUTTER || group == GROUP_MACRO || group == GROUP_DISTANCE ||
		       group == GROUP_CORNER || group == GROUP_POLAR_PATH;
	}
}

static bool fits_cylinder(int code, enum g_group group)
{
	switch (group) {
	case GROUP_ONE_SHOT:
		return code == G_DWELL || code == G_PIVOT || code == G_CALL || code == G_CYLINDER ||
		       code == G_COPY_SHIFTED;
	case GROUP_MOTION:
		return code == G_LINE || code == G_ARC_CW || code == G_ARC_CCW;
	case GROUP_CYCLE:
		return code == G_CYCLE_OFF;
	case GROUP_NORMAL_CONTROL:
		return code == G_NORMAL_OFF;
	default:
		return group != GROUP_WORK_SYSTEM && group != GROUP_LENGTH &&
		       group != GROUP_POLAR_PATH;
	}
}

static int check_codes(struct fanuc *fanuc, bool (*fits)(int code, enum g_group group),
		       enum fault fault, const char *mode)
{
	const struct word *length = peek_word(fanuc, 'H');

	for (int group = 0; group < GROUP_COUNT; group++) {
		int code = block_g(&fanuc->block, group);

		if (code != G_NONE && !fits(code, group))
			return refuse_block(fanuc, fault, "%s cannot be used under %s",
					    gcode_name(code).text, mode);
	}
	if (length && !fanuc->machine->parameters.geometry.radius_by_h)
		return refuse_word(fanuc, fault, length, "the tool length cannot change under %s",
				   mode);
	return 0;
}

int spaces_select_modes(struct fanuc *fanuc)
{
	const struct geometry *geometry = &fanuc->geometry;
	bool polar = fanuc_mode(fanuc, GROUP_POLAR_PATH) == G_POLAR_PATH_ON;

	if (geometry->space.kind == SPACE_CYLINDER)
		return check_codes(fanuc, fits_cylinder, FAULT_CYLINDER_CODE, "G07.1");
	if (polar == (geometry->space.kind == SPACE_POLAR))
		return polar ? check_codes(fanuc, fits_polar, FAULT_POLAR_CODE, "G12.1") : 0;
	if (compensation_is_on(fanuc))
		return refuse_block(fanuc, FAULT_POLAR_START,
				    "polar interpolation starts and ends only under G40");
	return polar ? start_polar(fanuc) : enter(fanuc, &(struct space){ .kind = SPACE_PLAIN });
}

/* The one axis that the block names, or -1. */
static int find_named_axis(const struct fanuc *fanuc)
{
	int found = -1;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!peek_word(fanuc, fanuc->machine->axis[axis].name))
			continue;
		if (found >= 0)
			return -1;
		found = axis;
	}
	return found;
}

/* G07.1 */
int spaces_cylinder(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	const struct space *old = &fanuc->geometry.space;
	struct space space = { .kind = SPACE_PLAIN };
	int axis = find_named_axis(fanuc);
	int64_t nm = 0;

	if (axis < 0 || !machine->axis[axis].rotary)
		return refuse_block(
			fanuc, FAULT_CYLINDER_START,
			"G07.1 takes one rotary axis, with the radius of the cylinder or 0");
	if (take_length(fanuc, machine->axis[axis].name, &nm))
		return -1;
	if (!nm && old->kind != SPACE_CYLINDER)
		return 0;
	if (compensation_is_on(fanuc))
		return refuse_block(fanuc, FAULT_CYLINDER_START,
				    "cylindrical interpolation starts and ends only under G40");
	if (nm < 0 || (!nm && axis != old->cylinder.axis))
		return refuse_block(
			fanuc, FAULT_CYLINDER_START,
			"G07.1 starts with a radius above 0, and ends with 0 on the same axis");
	if (nm && (is_special(&fanuc->geometry) || fanuc_drills(fanuc) ||
		   rotary_index_axis(fanuc) == axis ||
		   fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF))
		return refuse_block(
			fanuc, FAULT_CYLINDER_START,
			"G07.1 cannot start on an index table, or under G07, G07.1, G41.1, G42.1, a 3D conversion or a cycle");
	if (nm) {
		int turn = machine->parameters.turn[axis];

		space.kind = SPACE_CYLINDER;
		space.cylinder = (struct cylinder){ axis, 2 * M_PI * nm_to_mm(nm) /
								  (turn ? turn / 1000.0 : 360) };
	}
	return enter(fanuc, &space);
}

/* G07 */
int spaces_idle_axis(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct vec *joints = &geometry->contour.track.joints;
	int axis = find_named_axis(fanuc);
	const struct word *word =
		axis < 0 ? NULL : take_word(fanuc, fanuc->machine->axis[axis].name);

	if (!word || (word_value(word) != 0 && word_value(word) != 1))
		return refuse_block(
			fanuc, FAULT_GEOMETRY_VALUE,
			"G07 takes one axis: with 0 to make it hypothetical, with 1 to end that");
	if (!word->digits == !!(geometry->idle_axes & 1U << axis))
		return 0;
	if (geometry->space.kind != SPACE_PLAIN || fanuc->state.placement.turns ||
	    compensation_is_on(fanuc))
		return geometry_refuse(fanuc, "G07", "G07.1, G12.1, G41, G42 or G68");
	if (handover_flush(fanuc))
		return -1;
	if (word->digits)
		joints->at[axis] = geometry->idle_at.at[axis];
	else
		geometry->idle_at.at[axis] = joints->at[axis];
	geometry->idle_axes ^= 1U << axis;
	return handover_locate(fanuc);
}
