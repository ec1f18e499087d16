// SPDX-License-Identifier: GPL-2.0-only
/*
 * From axis words to a move. move_target() is the only way from program to machine coordinates,
 * and every move leaves through finish(): the places for transforms and for cutter compensation.
 */
#include <string.h>

#include "lang/fanuc/fanuc.h"
#include "path/travel.h"

struct point move_target(const struct fanuc *fanuc, const struct axis_words *words)
{
	bool absolute = fanuc_mode(fanuc, GROUP_DISTANCE) == G_ABSOLUTE;
	struct point target = fanuc->position;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (absolute && words->named & 1U << axis)
			target.nm[axis] = words->nm[axis] + state_offset_nm(&fanuc->state, axis);
		else
			target.nm[axis] += words->nm[axis] + fanuc->length_change_nm[axis];
	}
	return target;
}

static bool is_here(const struct fanuc *fanuc, const struct point *target)
{
	return !memcmp(target, &fanuc->position, sizeof(*target));
}

static struct action *begin(struct fanuc *fanuc, enum action_kind kind, const struct point *target)
{
	struct action *action = fanuc_emit(fanuc, kind);
	struct move *move = &action->move;

	move->from = fanuc->exact_position;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (target->nm[axis] != fanuc->position.nm[axis])
			fanuc->exact_position.at[axis] = nm_to_mm(target->nm[axis]);
	fanuc->position = *target;
	move->to = fanuc->exact_position;
	move->exact_stop = kind == ACTION_RAPID || fanuc->block.exact_stop ||
			   fanuc_mode(fanuc, GROUP_CORNER) == G_STOP_MODE;
	return action;
}

static int finish(struct fanuc *fanuc, struct action *action)
{
	if (action->kind != ACTION_RAPID && feed_apply(fanuc, action))
		return -1;
	return travel_check(fanuc->machine, action, fanuc->alarm);
}

/* Without @dogleg, the parameters decide. */
int move_rapid(struct fanuc *fanuc, const struct point *target, bool dogleg)
{
	struct action *action;

	if (is_here(fanuc, target))
		return 0;
	action = begin(fanuc, ACTION_RAPID, target);
	action->move.dogleg = dogleg || !fanuc->machine->parameters.straight_rapids;
	return finish(fanuc, action);
}

int move_line(struct fanuc *fanuc, const struct point *target)
{
	if (is_here(fanuc, target))
		return 0;
	return finish(fanuc, begin(fanuc, ACTION_LINE, target));
}

int move_arc(struct fanuc *fanuc, const struct point *target, const struct arc *arc)
{
	struct action *action = begin(fanuc, ACTION_ARC, target);

	action->move.arc = *arc;
	return finish(fanuc, action);
}

/* G00 and G01. */
int move_straight(struct fanuc *fanuc)
{
	struct axis_words words;
	struct point target;

	if (take_axes(fanuc, &words))
		return -1;
	target = move_target(fanuc, &words);
	if (fanuc_mode(fanuc, GROUP_MOTION) == G_RAPID)
		return move_rapid(fanuc, &target, false);
	return move_line(fanuc, &target);
}
