// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate for every move. Callers work in program coordinates: move_here() and move_to_machine()
 * are the only ways between those and the machine's, and every move leaves through emit(): as an
 * action if no mode of the geometry is on, else by way of lang/geometry.
 */
#include <string.h>

#include "lang/fanuc/fanuc.h"
#include "path/travel.h"

static const struct move_style plain;

/* A change of length that is still to be moved does not change the program position. */
struct point move_here(const struct fanuc *fanuc)
{
	struct point here = fanuc->position;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		here.nm[axis] +=
			fanuc->length_change_nm[axis] - state_offset_nm(&fanuc->state, axis);
	return here;
}

struct point move_to_machine(const struct fanuc *fanuc, const struct point *point)
{
	struct point machine_point = *point;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		machine_point.nm[axis] += state_offset_nm(&fanuc->state, axis);
	return machine_point;
}

struct point move_target(struct fanuc *fanuc, const struct axis_words *words)
{
	bool absolute = fanuc_mode(fanuc, GROUP_DISTANCE) == G_ABSOLUTE;
	struct point target = move_here(fanuc);
	unsigned int named = words->named;

	/* Normal direction control alone moves its axis. */
	if (fanuc_mode(fanuc, GROUP_NORMAL_CONTROL) != G_NORMAL_OFF)
		named &= ~(1U << (fanuc->machine->parameters.geometry.normal_axis - 1));
	for (; named; named &= named - 1) {
		int axis = __builtin_ctz(named);
		int64_t *nm = &target.nm[axis];

		*nm = absolute ? rotary_target(fanuc, axis, *nm, words->nm[axis]) :
				 *nm + words->nm[axis];
	}
	if (fanuc->geometry.remembers)
		placement_recall(fanuc, words->named, &target);
	if (fanuc_mode(fanuc, GROUP_POLAR_INPUT) == G_POLAR_INPUT_ON)
		polar_input_apply(fanuc, words, &target);
	return target;
}

/* Takes the axis words of a block that moves by them. */
int move_take_target(struct fanuc *fanuc, struct axis_words *words, struct point *target)
{
	if (take_axes(fanuc, words))
		return -1;
	fanuc->moves = words->named;
	*target = move_target(fanuc, words);
	return 0;
}

/* Refuses a point beyond the travel, so that a cycle can tell before it enters the work. */
int move_check(struct fanuc *fanuc, const struct point *point)
{
	struct action action = { .kind = ACTION_LINE, .place = fanuc->block.place };

	action.move.from = geometry_machine_position(fanuc);
	action.move.to = geometry_end_of(fanuc, point);
	return travel_check(fanuc->machine, &action, fanuc->alarm);
}

static void apply_style(struct fanuc *fanuc, struct action *action, const struct move_style *style)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	struct move *move = &action->move;
	bool rapid = action->kind == ACTION_RAPID;
	bool stops = fanuc->block.exact_stop || modal->g[GROUP_CORNER] == G_STOP_MODE;

	action->flags |= style->flags | fanuc->next_flags;
	action->skip = style->skip;
	fanuc->next_flags = 0;
	move->exact_stop = rapid || style->exact_stop || style->skip.mode != SKIP_NONE ||
			   (stops && !(modal->locks[LOCKS_FEED] & 4));
	move->dogleg = rapid && (style->dogleg || !(fanuc->machine->parameters.straight_rapids ||
						    modal->contour == CONTOUR_FINE));
	move->feed = style->feed;
	move->sync = style->sync;
	move->pitch = style->pitch;
	move->contour = modal->contour;
	move->precision = modal->precision;
	if (modal->g[GROUP_INFEED] == G_INFEED_ON)
		move->infeed = nm_to_mm(modal->infeed_nm);
	if (style->skip.mode != SKIP_NONE)
		fanuc->sensing = fanuc->barrier = true;
}

static void warn_of_still_spindle(struct fanuc *fanuc, const struct action *action)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;

	if (action->move.sync == SYNC_RIGID || action->skip.mode != SKIP_NONE)
		return;
	if (modal->spindle == SPINDLE_STOP)
		fanuc_warn(fanuc, FAULT_SPINDLE_OFF, 0, "this cut is made with the spindle off");
	else if (modal->rpm == 0)
		fanuc_warn(fanuc, FAULT_SPINDLE_OFF, 0,
			   "this cut is made at a spindle speed of zero");
}

struct action *move_emit(struct fanuc *fanuc, enum action_kind kind,
			 const struct point *machine_target, const struct move_style *style)
{
	struct action *action;

	if (kind == ACTION_RAPID)
		spindle_follow(fanuc, machine_target, NULL);
	action = fanuc_emit(fanuc, kind);
	apply_style(fanuc, action, style ? style : &plain);
	if (kind != ACTION_RAPID)
		spindle_follow(fanuc, machine_target, &action->move);
	return action;
}

/* @shape is NULL for a move that the action itself describes. */
int move_set_cut(struct fanuc *fanuc, struct action *action, const struct shape *shape)
{
	double chord = shape ? vec_length(vec_sub(shape->to, shape->from)) : 0;
	int failed;

	if (!shape || shape->kind == SHAPE_ARC || (shape->kind == SHAPE_LINE && chord > 0))
		failed = feed_apply(fanuc, action);
	else
		failed = feed_apply_curve(
			fanuc, action,
			shape_is_round(shape) ? shape_plane_length(shape, shape->arc.axis) : chord);
	if (!failed)
		warn_of_still_spindle(fanuc, action);
	return failed;
}

static int route(struct fanuc *fanuc, enum action_kind kind, const struct point *machine_target,
		 const struct arc *arc, const struct move_style *style)
{
	struct draft draft = route_draft(fanuc, kind, machine_target);

	draft.style = style;
	if (arc) {
		draft.shape.kind = SHAPE_ARC;
		draft.shape.arc = *arc;
	}
	return route_send(fanuc, &draft);
}

static int emit(struct fanuc *fanuc, enum action_kind kind, const struct point *machine_target,
		const struct arc *arc, const struct move_style *style)
{
	struct action *action;

	memset(fanuc->length_change_nm, 0, sizeof(fanuc->length_change_nm));
	if (fanuc->geometry.routing)
		return route(fanuc, kind, machine_target, arc, style);
	if (!arc && !memcmp(machine_target, &fanuc->position, sizeof(*machine_target)))
		return 0;
	action = move_emit(fanuc, kind, machine_target, style);
	action->move.from = fanuc->exact_position;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (machine_target->nm[axis] != fanuc->position.nm[axis])
			fanuc->exact_position.at[axis] = nm_to_mm(machine_target->nm[axis]);
	fanuc->position = *machine_target;
	action->move.to = fanuc->exact_position;
	if (arc)
		action->move.arc = *arc;
	if (kind != ACTION_RAPID && move_set_cut(fanuc, action, NULL))
		return -1;
	if (travel_check(fanuc->machine, action, fanuc->alarm))
		return -1;
	return fanuc_mode(fanuc, GROUP_STROKE_CHECK) == G_ZONE_ON ?
		       travel_check_zone(fanuc->machine, action, fanuc->alarm) :
		       0;
}

int move_rapid(struct fanuc *fanuc, const struct point *target, const struct move_style *style)
{
	struct point machine_target = move_to_machine(fanuc, target);

	return emit(fanuc, ACTION_RAPID, &machine_target, NULL, style);
}

int move_line(struct fanuc *fanuc, const struct point *target, const struct move_style *style)
{
	struct point machine_target = move_to_machine(fanuc, target);

	return emit(fanuc, ACTION_LINE, &machine_target, NULL, style);
}

int move_arc(struct fanuc *fanuc, const struct point *target, const struct arc *arc)
{
	struct point machine_target = move_to_machine(fanuc, target);
	struct arc placed = *arc;

	for (int side = 0; side < 2; side++)
		placed.center[side] =
			((double)fanuc->position.nm[arc->axis[side]] + arc->center[side]) /
			NM_PER_MM;
	return emit(fanuc, ACTION_ARC, &machine_target, &placed, NULL);
}

/* A dog-leg of @axes to a fixed place, which no offset or transform changes. Only while routing. */
int move_in_machine(struct fanuc *fanuc, unsigned int axes, const struct point *machine_target)
{
	if (fixed_move(fanuc, axes, machine_target))
		return -1;
	memset(fanuc->length_change_nm, 0, sizeof(fanuc->length_change_nm));
	return 0;
}
