// SPDX-License-Identifier: GPL-2.0-only
/* Hands the actions of a block to the contour, and takes back what only the contour knows. */
#include "lang/fanuc/fanuc.h"

static int after_contour(struct fanuc *fanuc, int failed)
{
	struct alarm warning;

	while (contour_warning(&fanuc->geometry.contour, &warning))
		fanuc_pass_warning(fanuc, &warning);
	return failed;
}

/* Nothing is read beyond these, so nothing can wait for what follows them. */
static bool ends_look_ahead(const struct action *action)
{
	return action->kind == ACTION_STOP || action->kind == ACTION_OPTIONAL_STOP ||
	       action->kind == ACTION_END;
}

int handover_drain(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct contour *contour = &geometry->contour;

	while (geometry->routing && geometry->drained < fanuc->action_count) {
		const struct action *action = &fanuc->actions[geometry->drained];
		struct piece *piece = &geometry->pieces[geometry->drained++];

		if (action->kind > ACTION_ARC)
			*piece = (struct piece){ 0 };
		piece->action = *action;
		if (after_contour(fanuc, contour_put(contour, piece, fanuc->alarm)) ||
		    (ends_look_ahead(action) &&
		     after_contour(fanuc, contour_flush(contour, fanuc->alarm))))
			return -1;
	}
	return 0;
}

int handover_flush(struct fanuc *fanuc)
{
	if (!fanuc->geometry.routing)
		return 0;
	if (handover_drain(fanuc))
		return -1;
	return after_contour(fanuc, contour_flush(&fanuc->geometry.contour, fanuc->alarm));
}

/* G92, G92.1 and G52 */
int handover_drop_offset(struct fanuc *fanuc)
{
	if (!fanuc->geometry.routing)
		return 0;
	if (handover_drain(fanuc))
		return -1;
	return after_contour(fanuc, contour_drop_offset(&fanuc->geometry.contour, fanuc->alarm));
}

/* Sets the position from where the contour leaves the joints. A cutter offset stays in it. */
void handover_take_position(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	struct track *track = &geometry->contour.track;
	struct vec point;

	contour_forget_offset(&geometry->contour);
	track->end = space_from_joints(&geometry->space, &track->joints);
	point = vec_sub(vec_sub(track->end, geometry->vector), geometry->gain);
	if (geometry->space.kind == SPACE_CYLINDER)
		point = space_to_joints(&geometry->space, &point, &point);
	fanuc->exact_position = point;
	placement_rebase(fanuc);
}

int handover_locate(struct fanuc *fanuc)
{
	if (handover_flush(fanuc))
		return -1;
	handover_take_position(fanuc);
	return 0;
}

/* The same for the one axis that normal direction control has been turning. */
int handover_take_axis(struct fanuc *fanuc, int axis)
{
	struct geometry *geometry = &fanuc->geometry;

	if (axis < 0 || axis >= fanuc->machine->axis_count)
		return 0;
	if (handover_flush(fanuc))
		return -1;
	fanuc->exact_position.at[axis] =
		geometry->contour.track.end.at[axis] - geometry->gain.at[axis];
	placement_rebase(fanuc);
	return 0;
}
