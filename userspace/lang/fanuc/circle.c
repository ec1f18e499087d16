// SPDX-License-Identifier: GPL-2.0-only
/* G17 to G19, G02 and G03. Plane vectors here are in nanometres, seen from the start point. */
#include "lang/fanuc/fanuc.h"
#include "path/arc.h"

#define MAX_HELIX_AXES 2
#define MAX_FINE_HELIX_AXES 4 /* under G05.1 Q1 */

/* Closer to the centre than this, a point has no direction to speak of. */
#define MIN_RADIUS_NM 500

/* More than rounding to 0.001 mm or 0.0001 inch can explain. */
#define RADII_WARNING_NM 20000

static bool runs_along(const struct fanuc *fanuc, int axis, enum axis_role role)
{
	return fanuc->machine->parameters.axis_role[axis] % ROLE_PARALLEL == (int)role;
}

static enum axis_role side_role(const struct fanuc *fanuc, int side)
{
	return plane_role(geometry_plane_code(fanuc), side);
}

static int refuse_parallel(struct fanuc *fanuc, int axis, int other)
{
	return refuse_block(fanuc, FAULT_PARALLEL_AXES,
			    "%c and %c are parallel, and a plane can hold only one of them",
			    fanuc->machine->axis[axis].name, fanuc->machine->axis[other].name);
}

int circle_select_plane(struct fanuc *fanuc)
{
	if (block_g(&fanuc->block, GROUP_PLANE) == G_NONE)
		return 0;
	for (int side = 0; side < 2; side++) {
		enum axis_role role = side_role(fanuc, side);
		int chosen = -1;

		for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
			if (!runs_along(fanuc, axis, role) ||
			    !peek_word(fanuc, fanuc->machine->axis[axis].name))
				continue;
			if (chosen >= 0)
				return refuse_parallel(fanuc, chosen, axis);
			chosen = axis;
		}
		fanuc->state.modal.plane_axis[side] =
			chosen >= 0 ? chosen : machine_find_role(fanuc->machine, role);
	}
	return 0;
}

/* The plane must exist, and at most @max_others of @named may lie outside it. */
int circle_check_axes(struct fanuc *fanuc, unsigned int named, int max_others)
{
	const int *plane = geometry_plane(fanuc);
	int helix_axes;

	for (int side = 0; side < 2; side++) {
		if (plane[side] < 0)
			return refuse_block(
				fanuc, FAULT_ARC_PLANE,
				"the %s plane needs a %c axis, and the machine has none",
				gcode_name(fanuc_mode(fanuc, GROUP_PLANE)).text,
				'X' + side_role(fanuc, side) - ROLE_X);
		named &= ~(1U << plane[side]);
		for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
			if (named & 1U << axis && !geometry_is_unwound(&fanuc->geometry, axis) &&
			    !geometry_is_unwound(&fanuc->geometry, plane[side]) &&
			    runs_along(fanuc, axis, side_role(fanuc, side)))
				return refuse_parallel(fanuc, plane[side], axis);
	}
	helix_axes = __builtin_popcount(named);
	if (helix_axes > max_others)
		return refuse_block(fanuc, FAULT_HELIX_AXES,
				    "the helix names %d axes outside its plane; at most %d",
				    helix_axes, max_others);
	return 0;
}

int circle_take_center(struct fanuc *fanuc, double center[2])
{
	for (int side = 0; side < 2; side++) {
		int64_t nm = 0;

		if (take_length(fanuc, (char)('I' + side_role(fanuc, side) - ROLE_X), &nm))
			return -1;
		center[side] = (double)nm;
	}
	return 0;
}

double circle_tolerance(const struct fanuc *fanuc)
{
	int tolerance = fanuc->machine->parameters.arc_tolerance;

	return tolerance ? nm_to_mm((int64_t)tolerance * NM_PER_UM + 1) : INFINITY;
}

int circle_check_span(struct fanuc *fanuc, double chord, double radius)
{
	if (radius == 0)
		return refuse_block(fanuc, FAULT_ARC_CENTER, "the radius of the arc is zero");
	if (chord / 2 - fabs(radius) < circle_tolerance(fanuc))
		return 0;
	return refuse_block(fanuc, FAULT_ARC_RADIUS,
			    "a radius of %.4f mm cannot span the %.4f mm to the end point",
			    fabs(radius), chord);
}

int circle_check_radii(struct fanuc *fanuc, double start, double end)
{
	if (fabs(end - start) < circle_tolerance(fanuc))
		return 0;
	return refuse_block(
		fanuc, FAULT_ARC_RADIUS,
		"the radius is %.4f mm at the start of the arc and %.4f mm at its end; they may differ by %.3f",
		start, end, circle_tolerance(fanuc));
}

static bool counterclockwise(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_MOTION) == G_ARC_CCW;
}

/* Both ways to give an arc leave @sweep at zero if nothing turns. */
static int shape_by_radius(struct fanuc *fanuc, const double chord[2], double center[2],
			   double *sweep, double *radius_nm)
{
	double half = hypot(chord[0], chord[1]) / 2;
	int64_t nm = 0;

	fanuc->untaken &= ~CENTER_ADDRESSES; /* R outranks them */
	if (take_length(fanuc, 'R', &nm))
		return -1;
	if (half == 0)
		return 0;
	if (circle_check_span(fanuc, 2 * half / NM_PER_MM, nm_to_mm(nm)))
		return -1;
	*radius_nm = fabs((double)nm);
	*sweep = arc_from_radius(chord, (double)nm, counterclockwise(fanuc), center);
	return 0;
}

static int shape_by_center(struct fanuc *fanuc, const double chord[2], double center[2],
			   double *sweep)
{
	double from[2], to[2], start_radius, end_radius;

	if (fanuc_mode(fanuc, GROUP_POLAR_INPUT) == G_POLAR_INPUT_ON)
		return geometry_refuse(fanuc, "an arc by I, J and K", "G16");
	if (fanuc->geometry.space.kind == SPACE_CYLINDER && route_distorts(fanuc))
		return refuse_block(fanuc, FAULT_CYLINDER_CODE,
				    "an arc on a cylinder takes R, not I, J or K");
	if (circle_take_center(fanuc, center))
		return -1;
	/* What is left is a height of zero for each turn. */
	fanuc->untaken &= ~CENTER_ADDRESSES;
	for (int side = 0; side < 2; side++) {
		from[side] = -center[side];
		to[side] = chord[side] - center[side];
	}
	start_radius = hypot(from[0], from[1]);
	end_radius = hypot(to[0], to[1]);
	if (circle_check_radii(fanuc, start_radius / NM_PER_MM, end_radius / NM_PER_MM))
		return -1;
	if (fabs(end_radius - start_radius) > RADII_WARNING_NM)
		fanuc_warn(fanuc, FAULT_RADII_APART, 0,
			   "the radius is %.4f mm at the start of the arc and %.4f mm at its end",
			   start_radius / NM_PER_MM, end_radius / NM_PER_MM);
	if (fmin(start_radius, end_radius) >= MIN_RADIUS_NM)
		*sweep = arc_sweep(from, to, counterclockwise(fanuc));
	return 0;
}

/* Where a circle would be distorted, the arc is found only once its ends are placed. */
static int run_distorted(struct fanuc *fanuc, const struct point *target)
{
	struct point machine_target = move_to_machine(fanuc, target);
	struct draft draft = route_draft(fanuc, ACTION_ARC, &machine_target);
	int64_t nm = 0;

	fanuc->untaken &= ~CENTER_ADDRESSES;
	if (take_length(fanuc, 'R', &nm) || circle_check_span(fanuc, 0, nm_to_mm(nm)))
		return -1;
	draft.radius = nm_to_mm(nm);
	draft.shape.kind = SHAPE_ARC;
	draft.shape.arc.sweep = counterclockwise(fanuc) ? 1 : -1;
	return route_send(fanuc, &draft);
}

/* Only with the check of 3410 off. A half circle over the whole chord could be any size. */
static bool is_far_too_short(struct fanuc *fanuc, const double chord[2], double radius_nm)
{
	return isinf(circle_tolerance(fanuc)) && radius_nm > 0 &&
	       hypot(chord[0], chord[1]) / 2 - radius_nm > RADII_WARNING_NM;
}

/* The half circle that R gives, along the chord, and then a line to the end point. */
static int run_with_lead(struct fanuc *fanuc, const struct point *target, struct arc *arc,
			 const double chord[2], double radius_nm)
{
	double span = hypot(chord[0], chord[1]);
	struct point turned = move_here(fanuc);

	if (fanuc->block.corner.address)
		return refuse_word(fanuc, FAULT_ARC_RADIUS, &fanuc->block.corner,
				   "the arc does not reach the corner: its radius is too short");
	fanuc_warn(
		fanuc, FAULT_RADII_APART, 0,
		"a radius of %.4f mm cannot span the %.4f mm to the end point; a line makes up the rest",
		radius_nm / NM_PER_MM, span / NM_PER_MM);
	for (int side = 0; side < 2; side++) {
		arc->center[side] = round(chord[side] * radius_nm / span);
		turned.nm[arc->axis[side]] += 2 * (int64_t)arc->center[side];
	}
	return move_arc(fanuc, &turned, arc) ? -1 : move_line(fanuc, target, NULL);
}

static int max_helix_axes(const struct fanuc *fanuc)
{
	if (fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF)
		return 1;
	return fanuc->state.modal.contour == CONTOUR_FINE ? MAX_FINE_HELIX_AXES : MAX_HELIX_AXES;
}

int circle_run(struct fanuc *fanuc)
{
	bool by_radius = peek_word(fanuc, 'R');
	bool by_center = fanuc->untaken & CENTER_ADDRESSES;
	double chord[2], radius_nm = 0;
	struct axis_words words;
	struct point here = move_here(fanuc), target;
	struct arc arc = { 0 };

	if (spiral_is_wanted(fanuc))
		return take_axes(fanuc, &words) ? -1 : spiral_run(fanuc, &words);
	if (move_take_target(fanuc, &words, &target))
		return -1;
	if (!by_radius && !by_center && !words.named)
		return 0;
	if (circle_check_axes(fanuc, words.named, max_helix_axes(fanuc)))
		return -1;
	if (!by_radius && !by_center)
		return refuse_block(fanuc, FAULT_ARC_CENTER,
				    "%s is in force, and the block has neither R nor I, J or K",
				    gcode_name(fanuc_mode(fanuc, GROUP_MOTION)).text);

	fanuc->moves = true;
	length_warn_dropped(fanuc, words.named);
	for (int side = 0; side < 2; side++) {
		int axis = geometry_plane(fanuc)[side];

		arc.axis[side] = axis;
		chord[side] = (double)(target.nm[axis] - here.nm[axis]);
	}
	if (by_radius && route_distorts(fanuc) && (chord[0] != 0 || chord[1] != 0))
		return run_distorted(fanuc, &target);
	if (by_radius ? shape_by_radius(fanuc, chord, arc.center, &arc.sweep, &radius_nm) :
			shape_by_center(fanuc, chord, arc.center, &arc.sweep))
		return -1;
	if (arc.sweep == 0)
		return move_line(fanuc, &target, NULL);
	if (is_far_too_short(fanuc, chord, radius_nm))
		return run_with_lead(fanuc, &target, &arc, chord, radius_nm);
	return move_arc(fanuc, &target, &arc);
}
