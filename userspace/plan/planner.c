// SPDX-License-Identifier: GPL-2.0-only
#include "plan/planner.h"

#include <stdlib.h>

#include "plan/junction.h"
#include "plan/cursor.h"

#define MIN_SECONDS (SWARF_MIN_DURATION_NS * 1e-9)

/* A shorter move is no move, and a shorter remnant between two blends is rounding. */
#define LEAST_LENGTH 1e-9
#define LEAST_REMNANT 1e-12

/* A move whose end waits for the next, to have their corner rounded. */
struct open_move {
	struct element element; /* what its first corner has left of it */
	struct label label;
	double feed, exit_feed;
	double half_length;
};

struct planner {
	const struct machine *machine;
	struct vec position; /* the end of the last move */
	bool open;
	struct open_move move;

	struct cursor cursor;
	struct jet motion; /* at the cursor */
	struct course course;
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
	course_clear(&planner->course, planner->machine);
}

static void close_move(struct planner *planner, double trim)
{
	struct open_move *move = &planner->move;

	move->element.length -= trim;
	if (move->element.length > LEAST_REMNANT)
		course_add(&planner->course, &move->element, &move->label, move->feed);
	planner->open = false;
}

void planner_stop(struct planner *planner)
{
	if (planner->open)
		close_move(planner, 0);
	course_stop(&planner->course, &planner->position);
}

static void join(struct planner *planner, struct open_move *next)
{
	struct open_move *move = &planner->move;
	struct junction junction = {
		.before = &move->element,
		.after = &next->element,
		.most_trim = fmin(move->half_length, next->half_length),
		.speed = fmin(move->exit_feed, next->feed),
		.tolerance = planner->machine->path_tolerance,
	};
	struct element blend;

	switch (junction_round(&junction, planner->machine, &blend)) {
	case JUNCTION_SMOOTH:
		close_move(planner, 0);
		if (move->exit_feed < move->feed)
			course_limit_exit(&planner->course, move->exit_feed);
		break;
	case JUNCTION_BLENDED:
		close_move(planner, blend.length / 2);
		course_add(&planner->course, &blend, &move->label, junction.speed);
		element_trim_start(&next->element, blend.length / 2);
		break;
	case JUNCTION_SHARP:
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

	next->half_length = next->element.length / 2;
	next->label = label_of(action, rapid ? SWARF_CLASS_RAPID : SWARF_CLASS_FEED);
	next->label.feed = rapid ? 0 : action->move.feed / 60;
	next->feed = rapid ? INFINITY : next->label.feed / element_feed_share(&next->element);
	next->exit_feed = action->move.exit_feed > 0 ?
				  fmin(next->feed, action->move.exit_feed / 60) :
				  next->feed;
}

void planner_move(struct planner *planner, const struct action *action)
{
	struct open_move next;

	element_of_move(&next.element, action, &planner->position);
	if (next.element.length >= LEAST_LENGTH) {
		describe(&next, action);
		if (action->kind == ACTION_RAPID && action->move.dogleg) {
			planner_stop(planner);
			course_add_dogleg(&planner->course, &next.element, &next.label,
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
	course_add_pause(&planner->course, seconds, &label, &planner->position);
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
	const struct course *course = &planner->course;
	struct cursor end, half;
	struct jet motion;
	struct vec middle;

	segment->duration_ns = fmax(seconds * 1e9, SWARF_MIN_DURATION_NS);
	for (;; segment->duration_ns /= 2) {
		end = cursor_after(&planner->cursor, course, segment->duration_ns * 1e-9);
		motion = cursor_motion(&end, course);
		fit_segment(segment, planner->machine->axis_count, &planner->motion, &motion);
		if (segment->duration_ns < 2 * SWARF_MIN_DURATION_NS)
			break;
		half = cursor_after(&planner->cursor, course, segment->duration_ns * 0.5e-9);
		middle = cursor_motion(&half, course).p;
		if (fit_is_good(segment, planner->machine, &middle))
			break;
	}
	if (cursor_at_stop(&end, course))
		end = (struct cursor){ end.span + 1, course_span(course, end.span)->end_leg, 0 };
	planner->cursor = end;
	planner->motion = motion;
	planner->course.first_span = end.span;
}

/* A full buffer must give way: by half, or if its elements are too tiny for that, by a stop. */
static void make_room(struct planner *planner)
{
	if (!course_settle_half(&planner->course))
		planner_stop(planner);
}

bool planner_next(struct planner *planner, struct swarf_segment *segment)
{
	const struct course *course = &planner->course;
	const struct cursor *cursor = &planner->cursor;

	for (;;) {
		if (cursor->span < course->settled) {
			double seconds = fmax(cursor_smooth_for(cursor, course), MIN_SECONDS);

			if (cursor_can_go(cursor, course, seconds)) {
				label_segment(segment, &course_leg(course, cursor->leg)->label,
					      cursor->time <= 0);
				emit(planner, segment, seconds);
				return true;
			}
		}
		if (course_has_room(course))
			return false;
		make_room(planner);
	}
}
