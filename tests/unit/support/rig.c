// SPDX-License-Identifier: GPL-2.0-only
#include "rig.h"

#include <stdlib.h>

struct rig *rig_new(void)
{
	struct rig *rig = calloc(1, sizeof(*rig));

	assert_non_null(rig);
	assert_int_equal(machine_load(&rig->machine, "mill", &rig->alarm), 0);
	rig->contour.track.rules.chord_error = RIG_CHORD_ERROR;
	rig_restart(rig, &(struct vec){ 0 });
	return rig;
}

void rig_free(struct rig *rig)
{
	free(rig->actions);
	free(rig);
}

void rig_restart(struct rig *rig, const struct vec *position)
{
	contour_start(&rig->contour, &rig->machine, position);
	rig->at = *position;
	rig->block = 0;
	rig->count = 0;
	rig->alarmed = false;
	rig->warned = false;
}

struct piece rig_piece(const struct rig *rig, enum shape_kind kind, struct vec to)
{
	return (struct piece){
		.action = { .kind = ACTION_LINE, .move.feed = 600 },
		.shape = { .kind = kind, .from = rig->at, .to = to, .arc.axis = { 0, 1 } },
		.plane = { 0, 1 },
		.feed_in_plane = true,
	};
}

static void keep(struct rig *rig, const struct action *action)
{
	if (rig->count) {
		const struct action *last = &rig->actions[rig->count - 1];

		assert_true(last->block <= action->block);
		if (last->kind <= ACTION_ARC && action->kind <= ACTION_ARC)
			assert_memory_equal(&last->move.to, &action->move.from, sizeof(struct vec));
	}
	if (rig->count == rig->capacity) {
		struct action *more;

		rig->capacity = 2 * rig->capacity + 64;
		more = realloc(rig->actions, rig->capacity * sizeof(*action));
		if (!more)
			abort();
		rig->actions = more;
	}
	rig->actions[rig->count++] = *action;
}

static void drain(struct rig *rig, int failed)
{
	enum contour_result result;
	struct action action;
	struct alarm warning;

	while (contour_warning(&rig->contour, &warning))
		rig->warned = true;
	if (failed) {
		rig->alarmed = true;
		contour_abandon(&rig->contour, rig->block);
	}
	while ((result = contour_next(&rig->contour, &action, &rig->alarm)) != CONTOUR_WANTS_MORE) {
		if (result == CONTOUR_ACTION)
			keep(rig, &action);
		rig->alarmed |= result == CONTOUR_ALARM;
	}
}

void rig_put(struct rig *rig, struct piece *piece)
{
	if (rig->alarmed)
		return;
	piece->action.block = ++rig->block;
	piece->action.place.line = rig->block;
	rig->at = piece->shape.to;
	drain(rig, contour_put(&rig->contour, piece, &rig->alarm));
}

void rig_finish(struct rig *rig)
{
	if (!rig->alarmed)
		drain(rig, contour_flush(&rig->contour, &rig->alarm));
}

struct vec move_point(const struct action *action, double t)
{
	const struct move *move = &action->move;
	const struct arc *arc = &move->arc;
	struct vec point = vec_add_scaled(move->from, t, vec_sub(move->to, move->from));
	double start[2], end[2], radius, angle;

	if (action->kind != ACTION_ARC)
		return point;
	for (int i = 0; i < 2; i++) {
		start[i] = move->from.at[arc->axis[i]] - arc->center[i];
		end[i] = move->to.at[arc->axis[i]] - arc->center[i];
	}
	radius = (1 - t) * hypot(start[0], start[1]) + t * hypot(end[0], end[1]);
	angle = atan2(start[1], start[0]) + t * arc->sweep;
	point.at[arc->axis[0]] = arc->center[0] + radius * cos(angle);
	point.at[arc->axis[1]] = arc->center[1] + radius * sin(angle);
	return point;
}
