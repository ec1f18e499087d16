// SPDX-License-Identifier: GPL-2.0-only
#include "plan/planner.h"

#include <stdlib.h>

#include "plan/corner.h"
#include "plan/cursor.h"

#define MIN_SECONDS (SWARF_MIN_DURATION_NS * 1e-9)

/* A shorter move is no move, and a shorter remnant between two blends is rounding. */
#define LEAST_LENGTH 1e-9
#define LEAST_REMNANT 1e-12

/* A move whose end waits for the next, to have their corner rounded. */
struct open_move {
	struct piece piece; /* what its first corner has left of it */
	struct label label;
	double feed;
	double half_length;
};

struct planner {
	const struct machine *machine;
	struct vec position; /* the end of the last move */
	bool open;
	struct open_move move;

	struct cursor cursor;
	struct jet motion; /* at the cursor */
	struct route route;
};

struct planner *planner_new(const struct machine *machine)
{
	struct planner *planner = calloc(1, sizeof(*planner));

	if (planner)
		planner->machine = machine;
	return planner;
}

void planner_free(struct planner *planner)
{
	free(planner);
}

void planner_restart(struct planner *planner, const struct vec *position)
{
	planner->position = *position;
	planner->open = false;
	planner->cursor = (struct cursor){ 0 };
	planner->motion = (struct jet){ .p = *position };
	route_clear(&planner->route, planner->machine);
}

static void close_move(struct planner *planner, double trim)
{
	struct open_move *move = &planner->move;

	move->piece.length -= trim;
	if (move->piece.length > LEAST_REMNANT)
		route_add(&planner->route, &move->piece, &move->label, move->feed);
	planner->open = false;
}

void planner_stop(struct planner *planner)
{
	if (planner->open)
		close_move(planner, 0);
	route_stop(&planner->route, &planner->position);
}

static void join(struct planner *planner, struct open_move *next)
{
	struct open_move *move = &planner->move;
	struct corner corner = {
		.before = &move->piece,
		.after = &next->piece,
		.most_trim = fmin(move->half_length, next->half_length),
		.speed = fmin(move->feed, next->feed),
		.tolerance = planner->machine->path_tolerance,
	};
	struct piece blend;

	switch (corner_round(&corner, planner->machine, &blend)) {
	case CORNER_SMOOTH:
		close_move(planner, 0);
		break;
	case CORNER_BLENDED:
		close_move(planner, blend.length / 2);
		route_add(&planner->route, &blend, &move->label, corner.speed);
		piece_trim_start(&next->piece, blend.length / 2);
		break;
	case CORNER_SHARP:
		planner_stop(planner);
		break;
	}
}

static struct label label_of(const struct action *action, enum swarf_class rate_class)
{
	bool locked = action->flags & ACTION_NO_OVERRIDE && rate_class == SWARF_CLASS_FEED;

	return (struct label){
		.block = action->block,
		.line = action->place.line,
		.rate_class = locked ? SWARF_CLASS_LOCKED : rate_class,
		.flags = (action->flags & ACTION_NO_REVERSE ? SWARF_SEGMENT_NO_REVERSE : 0) |
			 (action->flags & ACTION_DEFER_HOLD ? SWARF_SEGMENT_DEFER_HOLD : 0),
	};
}

static void describe(struct open_move *next, const struct action *action)
{
	bool rapid = action->kind == ACTION_RAPID;

	next->half_length = next->piece.length / 2;
	next->label = label_of(action, rapid ? SWARF_CLASS_RAPID : SWARF_CLASS_FEED);
	next->label.feed = rapid ? 0 : action->move.feed / 60;
	next->feed = rapid ? INFINITY : next->label.feed / piece_feed_share(&next->piece);
}

void planner_move(struct planner *planner, const struct action *action)
{
	struct open_move next;

	piece_of_move(&next.piece, action, &planner->position);
	if (next.piece.length >= LEAST_LENGTH) {
		describe(&next, action);
		if (action->kind == ACTION_RAPID && action->move.dogleg) {
			planner_stop(planner);
			route_add_dogleg(&planner->route, &next.piece, &next.label,
					 &action->move.to);
		} else {
			if (planner->open)
				join(planner, &next);
			planner->move = next;
			planner->open = true;
		}
		planner->position = action->move.to;
	}
	if (action->move.exact_stop)
		planner_stop(planner);
}

void planner_pause(struct planner *planner, const struct action *action, double seconds,
		   const struct switches *switches)
{
	struct label label = label_of(action, SWARF_CLASS_TIMED);

	planner_stop(planner);
	if (switches) {
		label.outputs_on = switches->on;
		label.outputs_off = switches->off;
		label.spindle_mrpm = switches->spindle ? lround(switches->rpm * 1000) : 0;
		/* Going back would reach a cut with the spindle or coolant of a later one. */
		label.flags |=
			SWARF_SEGMENT_NO_REVERSE | (switches->spindle ? SWARF_SEGMENT_SPINDLE : 0);
	}
	route_add_pause(&planner->route, seconds, &label, &planner->position);
}

/* Outputs change once, at the start of their pause. */
static void label_segment(struct swarf_segment *segment, const struct label *label, bool first)
{
	*segment = (struct swarf_segment){
		.block = label->block,
		.line = label->line,
		.rate_class = label->rate_class,
		.feed_pm_s = mm_to_pm(label->feed),
		.flags = label->flags & ~SWARF_SEGMENT_SPINDLE,
	};
	if (first) {
		segment->flags = label->flags;
		segment->outputs_on = label->outputs_on;
		segment->outputs_off = label->outputs_off;
		segment->spindle_mrpm = label->spindle_mrpm;
	}
}

/* Fits the next @seconds, or the first half of them and so on, until the fit is good. */
static void emit(struct planner *planner, struct swarf_segment *segment, double seconds)
{
	const struct route *route = &planner->route;
	struct cursor end, half;
	struct jet motion;
	struct vec middle;

	segment->duration_ns = fmax(seconds * 1e9, SWARF_MIN_DURATION_NS);
	for (;; segment->duration_ns /= 2) {
		end = cursor_after(&planner->cursor, route, segment->duration_ns * 1e-9);
		motion = cursor_motion(&end, route);
		fit_segment(segment, planner->machine->axis_count, &planner->motion, &motion);
		if (segment->duration_ns < 2 * SWARF_MIN_DURATION_NS)
			break;
		half = cursor_after(&planner->cursor, route, segment->duration_ns * 0.5e-9);
		middle = cursor_motion(&half, route).p;
		if (fit_is_good(segment, planner->machine, &middle))
			break;
	}
	if (cursor_at_stop(&end, route))
		end = (struct cursor){ end.span + 1, route_span(route, end.span)->end_leg, 0 };
	planner->cursor = end;
	planner->motion = motion;
	planner->route.first_span = end.span;
}

/* A full buffer must give way: by half, or if its pieces are too tiny for that, by a stop. */
static void make_room(struct planner *planner)
{
	if (!route_settle_half(&planner->route))
		planner_stop(planner);
}

bool planner_next(struct planner *planner, struct swarf_segment *segment)
{
	const struct route *route = &planner->route;
	const struct cursor *cursor = &planner->cursor;

	for (;;) {
		if (cursor->span < route->settled) {
			double seconds = fmax(cursor_smooth_for(cursor, route), MIN_SECONDS);

			if (cursor_can_go(cursor, route, seconds)) {
				label_segment(segment, &route_leg(route, cursor->leg)->label,
					      cursor->time <= 0);
				emit(planner, segment, seconds);
				return true;
			}
		}
		if (route_has_room(route))
			return false;
		make_room(planner);
	}
}
