// SPDX-License-Identifier: GPL-2.0-only
#include "path/contour.h"

#include <string.h>

#include "base/fault.h"
#include "path/corner.h"
#include "path/smooth.h"

/* Compensated pieces that stay back, so that an alarm can still stop those that lead into it. */
#define CUTTER_LAG 24

#define STEPS_PER_CALL 256

static uint64_t earlier(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

void contour_set_position(struct contour *contour, const struct vec *position)
{
	contour->track.end = *position;
	contour->track.joints = *position;
	contour->stroke = (struct stroke){ .at = *position };
	contour->trial = contour->stroke;
}

void contour_start(struct contour *contour, const struct machine *machine,
		   const struct vec *position)
{
	contour->machine = machine;
	contour->waiting_count = 0;
	memset(&contour->cutter, 0, sizeof(contour->cutter));
	contour->track.head = 0;
	contour->track.tail = 0;
	contour->released = 0;
	contour->tried = 0;
	contour->abandoned_block = UINT64_MAX;
	contour_set_position(contour, position);
}

static int pass_on(struct contour *contour, const struct piece *piece, struct alarm *alarm)
{
	return cutter_put(&contour->cutter, piece, &contour->track, alarm);
}

/* The waiting move has its end; @between, if not NULL, follows it. */
static int pass_waiting(struct contour *contour, const struct piece *between, struct alarm *alarm)
{
	for (int i = 0; i < contour->waiting_count; i++)
		if (pass_on(contour, &contour->waiting[i], alarm) ||
		    (i == 0 && between && pass_on(contour, between, alarm)))
			return -1;
	contour->waiting_count = 0;
	return 0;
}

static int refuse_lone_corner(const struct contour *contour, struct alarm *alarm)
{
	return fault_raise(alarm, FAULT_CORNER_NEXT_CODE, contour->waiting[0].action.place,
			   "a chamfer or corner radius must be followed by a line or an arc");
}

static int end_corner(struct contour *contour, struct piece *next, struct alarm *alarm)
{
	struct piece *first = &contour->waiting[0], between;
	int made;

	if (!piece_cuts(next) || next->shape.kind > SHAPE_ARC || next->cutter.pivots)
		return refuse_lone_corner(contour, alarm);
	if (!shape_moves_in(&next->shape, first->plane))
		return fault_raise(alarm, FAULT_CORNER_NEXT_MOVE, next->action.place,
				   "the corner of line %u needs a move in its plane here",
				   first->action.place.line);
	made = corner_cut(first, next, &between, alarm);
	if (made < 0)
		return -1;
	return pass_waiting(contour, made ? &between : NULL, alarm);
}

/* @next is NULL at the end of a run. */
static int end_smooth(struct contour *contour, const struct piece *next, struct alarm *alarm)
{
	struct shape *line = &contour->waiting[0].shape;
	struct vec tangent = { 0 };

	if (next && next->smooth)
		tangent = smooth_joint(line, &next->shape);
	smooth_bend(line, &contour->entry_tangent, &tangent);
	contour->entry_tangent = tangent;
	return pass_waiting(contour, NULL, alarm);
}

int contour_put(struct contour *contour, const struct piece *piece, struct alarm *alarm)
{
	struct piece own;

	if (!contour->waiting_count) {
		contour->entry_tangent = (struct vec){ 0 };
	} else if (!contour_awaits_corner(contour)) {
		if (end_smooth(contour, piece, alarm))
			return -1;
	} else if (piece_moves(piece)) {
		own = *piece;
		own.smooth = false;
		piece = &own;
		if (end_corner(contour, &own, alarm))
			return -1;
	}
	if (!contour->waiting_count && !piece->smooth && piece->corner.kind == CORNER_SHARP)
		return pass_on(contour, piece, alarm);
	if (contour->waiting_count == CONTOUR_WAITING)
		return refuse_lone_corner(contour, alarm);
	contour->waiting[contour->waiting_count++] = *piece;
	return 0;
}

static int end_waiting(struct contour *contour, struct alarm *alarm)
{
	if (contour_awaits_corner(contour))
		return refuse_lone_corner(contour, alarm);
	return contour->waiting_count ? end_smooth(contour, NULL, alarm) : 0;
}

int contour_flush(struct contour *contour, struct alarm *alarm)
{
	if (end_waiting(contour, alarm) || cutter_flush(&contour->cutter, &contour->track, alarm))
		return -1;
	contour->released = contour->track.tail;
	return 0;
}

bool contour_release(struct contour *contour)
{
	contour->released = contour->track.tail;
	return contour->track.head < contour->track.tail;
}

int contour_drop_offset(struct contour *contour, struct alarm *alarm)
{
	if (end_waiting(contour, alarm) || cutter_drop(&contour->cutter, &contour->track, alarm))
		return -1;
	return contour_flush(contour, alarm);
}

void contour_forget_offset(struct contour *contour)
{
	contour->cutter.engaged = false;
	contour->cutter.displaced = false;
	clearance_forget(&contour->cutter.clearance, 0);
}

static uint64_t first_held_block(const struct contour *contour)
{
	uint64_t block = cutter_first_block(&contour->cutter);

	return contour->waiting_count ? earlier(block, contour->waiting[0].action.block) : block;
}

void contour_abandon(struct contour *contour, uint64_t block)
{
	struct track *track = &contour->track;

	if (contour->waiting_count && !contour_awaits_corner(contour)) {
		struct alarm ignored;

		/* A line that waited only to be smoothed is sound as it is. */
		end_smooth(contour, NULL, &ignored);
	}
	block = earlier(block, first_held_block(contour));
	block = earlier(block, cutter_abandon(&contour->cutter));
	if (track->head < track->tail && block < track_at(track, track->head)->action.block)
		block = track_at(track, track->head)->action.block;
	contour->waiting_count = 0;
	track_cut(track, block);
	contour->released = track->tail;
	contour->tried = earlier(contour->tried, track->tail);
	contour->abandoned_block = earlier(contour->abandoned_block, block);
}

/* The pieces before this index may go out. */
static uint64_t ready_end(struct contour *contour)
{
	struct track *track = &contour->track;
	uint64_t lag = 0;

	if (contour->cutter.holding)
		lag = CUTTER_LAG;
	else if (track->head < track->tail && track_at(track, track->tail - 1)->slows_at_corner)
		lag = 1;
	return track->tail > contour->released + lag ? track->tail - lag : contour->released;
}

static enum stroke_result step(struct contour *contour, struct stroke *stroke, uint64_t *index,
			       struct action *action, struct alarm *alarm)
{
	enum stroke_result result =
		stroke_next(stroke, track_at(&contour->track, *index), contour->machine,
			    &contour->track.rules, action, alarm);

	if (result != STROKE_ALARM && !stroke_within_piece(stroke))
		++*index;
	return result;
}

enum contour_result contour_next(struct contour *contour, struct action *action,
				 struct alarm *alarm)
{
	struct track *track = &contour->track;
	uint64_t end = ready_end(contour);

	for (int steps = 0; steps < STEPS_PER_CALL; steps++) {
		uint64_t block = track_at(track, track->head)->action.block;
		enum stroke_result result;

		if (track->head >= end)
			return CONTOUR_WANTS_MORE;
		if (contour->tried < end &&
		    track_at(track, contour->tried)->action.block == block) {
			result = step(contour, &contour->trial, &contour->tried, action, alarm);
		} else {
			result = step(contour, &contour->stroke, &track->head, action, alarm);
			if (result == STROKE_ACTION)
				return CONTOUR_ACTION;
		}
		if (result == STROKE_ALARM) {
			contour_abandon(contour, block);
			return CONTOUR_ALARM;
		}
	}
	return CONTOUR_BUSY;
}

uint64_t contour_first_block(const struct contour *contour)
{
	const struct track *track = &contour->track;
	uint64_t block = earlier(contour->abandoned_block, first_held_block(contour));

	if (track->head == track->tail)
		return block;
	return earlier(block, track->pieces[track->head % TRACK_PIECES].action.block);
}

bool contour_warning(struct contour *contour, struct alarm *warning)
{
	struct cutter *cutter = &contour->cutter;

	if (cutter->gouge.depth > 0) {
		alarm_set(warning, fault_code(FAULT_OVERCUT), cutter->gouge.place,
			  "the tool cuts %.4f mm into the contour of line %u", cutter->gouge.depth,
			  cutter->gouge.wall_line);
		cutter->gouge.depth = 0;
		return true;
	}
	if (!cutter->cut_short.line)
		return false;
	alarm_set(
		warning, fault_code(FAULT_TURN_LOST), cutter->cut_short,
		"the offset stretches this arc past a full turn, and only the excess is cut; program it in two parts");
	cutter->cut_short.line = 0;
	return true;
}
