// SPDX-License-Identifier: GPL-2.0-only
/* The rapid of G28, G30 and G53: named axes go to machine coordinates, past all the geometry. */
#include "lang/fanuc/fanuc.h"

static int emit_rapid(struct fanuc *fanuc, const struct vec *from, const struct vec *to,
		      const struct point *target)
{
	struct draft draft = {
		.kind = ACTION_RAPID,
		.target = *target,
		.shape = { .from = *from, .to = *to },
		.style = &(struct move_style){ .dogleg = true },
		.in_machine = true,
	};

	return route_emit(fanuc, &draft, &draft.shape);
}

static void set_named(struct fanuc *fanuc, unsigned int axes, const struct point *target,
		      struct vec *to)
{
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(axes & 1U << axis))
			continue;
		to->at[axis] = nm_to_mm(target->nm[axis]);
		fanuc->geometry.gain.at[axis] = 0;
		fanuc->geometry.vector.at[axis] = 0;
	}
}

/* Where only the contour knows the joints, those that are not named stay as they are. */
static int move_joints(struct fanuc *fanuc, unsigned int axes, const struct point *target)
{
	struct vec from, to;

	if (handover_locate(fanuc))
		return -1;
	from = to = fanuc->geometry.contour.track.joints;
	set_named(fanuc, axes, target, &to);
	fanuc->geometry.order = (struct cutter_order){ 0 };
	return emit_rapid(fanuc, &from, &to, target) ? -1 : handover_locate(fanuc);
}

/* An axis of the plane takes the cutter offset out on both. Any other leaves it where it is. */
int fixed_move(struct fanuc *fanuc, unsigned int axes, const struct point *target)
{
	struct geometry *geometry = &fanuc->geometry;
	struct vec *placed = &fanuc->exact_position, from, to;
	bool in_plane = geometry->order.names_plane;

	if (geometry->idle_axes & axes)
		return geometry_refuse(fanuc, "a move to a machine position", "G07");
	if (geometry->space.kind != SPACE_PLAIN ||
	    fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF)
		return move_joints(fanuc, axes, target);
	if (handover_flush(fanuc))
		return -1;
	from = vec_add_scaled(vec_add_scaled(*placed, 1, geometry->vector), 1, geometry->gain);
	if (in_plane || geometry->style == STYLE_3D)
		geometry->vector = (struct vec){ 0 };
	if (in_plane)
		geometry->order = (struct cutter_order){ .use = CUTTER_BYPASS };
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		placed->at[axis] += nm_to_mm(fanuc->length_change_nm[axis]);
	set_named(fanuc, axes, target, placed);
	to = vec_add_scaled(vec_add_scaled(*placed, 1, geometry->vector), 1, geometry->gain);
	placement_rebase(fanuc);
	return emit_rapid(fanuc, &from, &to, target);
}
