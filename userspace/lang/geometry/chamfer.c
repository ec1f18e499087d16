// SPDX-License-Identifier: GPL-2.0-only
/* ,C and ,R: which blocks may have them, and which may follow. */
#include "lang/fanuc/fanuc.h"

static bool cuts_plainly(const struct fanuc *fanuc)
{
	return (fanuc->command == G_LINE || fanuc->command == G_ARC_CW ||
		fanuc->command == G_ARC_CCW) &&
	       block_g(&fanuc->block, GROUP_ONE_SHOT) == G_NONE &&
	       !fanuc->state.modal.feed_is_rapid;
}

static int check_follower(struct fanuc *fanuc)
{
	const struct piece *first = &fanuc->geometry.contour.waiting[0];
	const int *plane = geometry_plane(fanuc);

	if (fanuc->command == G_DWELL || geometry_is_silent(fanuc))
		return 0;
	if (!cuts_plainly(fanuc))
		return refuse_block(fanuc, FAULT_CORNER_NEXT_CODE,
				    "the corner of line %u needs G01, G02 or G03 here, not %s",
				    first->action.place.line, gcode_name(fanuc->command).text);
	if (plane[0] != first->plane[0] || plane[1] != first->plane[1])
		return refuse_block(fanuc, FAULT_CORNER_NEXT_MOVE,
				    "the plane cannot change within the corner of line %u",
				    first->action.place.line);
	return 0;
}

static int check_own(struct fanuc *fanuc, const struct word *word)
{
	const int *role = fanuc->machine->parameters.axis_role, *plane = geometry_plane(fanuc);

	if (fanuc->command == G_THREAD)
		return refuse_word(fanuc, FAULT_CORNER_THREAD, word,
				   "a thread cannot end in a chamfer or corner radius");
	if (!cuts_plainly(fanuc) || spiral_is_wanted(fanuc) ||
	    fanuc_mode(fanuc, GROUP_POLAR_INPUT) != G_POLAR_INPUT_OFF)
		return refuse_word(fanuc, FAULT_GEOMETRY_MODE, word,
				   ",%c ends only a plain G01, G02 or G03, under G15",
				   word->address);
	if (circle_check_axes(fanuc, 0, 0))
		return -1;
	if (role[plane[0]] > ROLE_Z || role[plane[1]] > ROLE_Z)
		return refuse_word(fanuc, FAULT_CORNER_ADDED_AXIS, word,
				   "chamfers and corner radii need a plane of two basic axes");
	return word_check_sign(&fanuc->block, word, fanuc->alarm);
}

int chamfer_check_block(struct fanuc *fanuc)
{
	const struct word *word = &fanuc->block.corner;

	fanuc->geometry.follows_corner = contour_awaits_corner(&fanuc->geometry.contour);
	if (fanuc->geometry.follows_corner && check_follower(fanuc))
		return -1;
	return word->address ? check_own(fanuc, word) : 0;
}

int chamfer_order(struct fanuc *fanuc, const struct shape *shape, struct corner_order *order)
{
	const struct word *word = &fanuc->block.corner;
	struct vec step = vec_sub(shape->to, shape->from);
	int64_t nm = 0;

	if (!word->address)
		return 0;
	if (length_of_word(fanuc, word, &nm))
		return -1;
	xy_store(&step, geometry_plane(fanuc), (struct xy){ 0, 0 });
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (fabs(step.at[axis]) > SHAPE_EPSILON)
			return refuse_word(
				fanuc, FAULT_CORNER_PLANE, word,
				"a block with ,%c moves only in its plane, and this one moves %c",
				word->address, fanuc->machine->axis[axis].name);
	if (nm)
		order->kind = word->address == 'C' ? CORNER_CHAMFER : CORNER_ROUND;
	order->size = nm_to_mm(nm);
	return 0;
}

int chamfer_end_block(struct fanuc *fanuc)
{
	const struct geometry *geometry = &fanuc->geometry;

	if (geometry->moved_in_plane)
		return 0;
	if (fanuc->block.corner.address)
		return refuse_word(fanuc, FAULT_CORNER_SIZE, &fanuc->block.corner,
				   "the block does not move in its plane, so it has no corner");
	if (!geometry->follows_corner || fanuc->command == G_DWELL || geometry_is_silent(fanuc))
		return 0;
	return refuse_block(fanuc, FAULT_CORNER_NEXT_MOVE,
			    "the corner of line %u needs a move in its plane here",
			    geometry->contour.waiting[0].action.place.line);
}
