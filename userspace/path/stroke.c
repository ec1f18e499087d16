// SPDX-License-Identifier: GPL-2.0-only
#include "path/stroke.h"

#include "base/fault.h"
#include "path/slowdown.h"
#include "path/travel.h"

/* The error is measured at three points of a chord, so some of the allowance is kept back. */
#define MEASURED_SHARE 0.9

/* A path that jumps, as at the centre of a polar table, is followed no closer than this. */
#define MIN_CHORD_MM 1e-5
#define MIN_STEP 1e-13

#define SECONDS_PER_MINUTE 60

/* Less than this is the rounding of a transform, and no move. */
#define STILL_MM 1e-9

static double off_chord(const struct vec *point, const struct vec *from, const struct vec *to)
{
	struct vec chord = vec_sub(*to, *from), arm = vec_sub(*point, *from);
	double square = vec_dot(chord, chord);
	double share = square > 0 ? fmin(fmax(vec_dot(arm, chord) / square, 0), 1) : 0;

	return vec_length(vec_add_scaled(arm, -share, chord));
}

static double chord_error(const struct stroke *from, const struct stroke *to,
			  const struct piece *piece)
{
	double error = 0;

	for (int quarter = 1; quarter < 4; quarter++) {
		struct vec at =
			shape_point(&piece->shape, from->t + (to->t - from->t) * quarter / 4);

		at = space_to_joints(&piece->space, &at, &from->joints);
		error = fmax(error, off_chord(&at, &from->joints, &to->joints));
	}
	return error * fmax(space_leverage(&piece->space, &from->joints),
			    space_leverage(&piece->space, &to->joints));
}

static void go_to(struct stroke *next, const struct stroke *stroke, const struct piece *piece,
		  double t)
{
	next->t = t;
	next->point = shape_point(&piece->shape, t);
	next->joints = space_to_joints(&piece->space, &next->point, &stroke->joints);
}

/* The error of a chord grows with the square of its length. */
static void find_chord(struct stroke *next, const struct stroke *stroke, const struct piece *piece,
		       double allowed)
{
	double most = shape_max_step(&piece->shape);
	double step = stroke->step > 0 ? stroke->step : most;

	for (;;) {
		double left = 1 - stroke->t, error, factor;

		/* Two even chords at the end, rather than a long one and a crumb. */
		if (step < left && 2 * step > left)
			step = left / 2;
		step = fmin(step, left);
		go_to(next, stroke, piece, step < left ? stroke->t + step : 1);
		error = chord_error(stroke, next, piece);
		factor = error > 0 ? MEASURED_SHARE * sqrt(allowed / error) : 2;
		next->step = fmin(most, step * fmin(fmax(factor, 0.25), 2));
		if (error <= allowed || step < MIN_STEP ||
		    (piece->space.kind == SPACE_POLAR && step < most &&
		     vec_length(vec_sub(next->point, stroke->point)) < MIN_CHORD_MM))
			return;
		step = next->step;
	}
}

static double way_between(const struct piece *piece, const struct vec *from, const struct vec *to)
{
	struct vec step = vec_sub(*to, *from);

	if (piece->feed_in_plane && shape_is_round(&piece->shape))
		return xy_length(xy_of(&step, piece->plane));
	return vec_length(step);
}

/*
 * The time for a step, at the programmed speed in the space of the shape. What is straight in the
 * joints may be curved there: two half chords miss a quarter as much of its length as one chord.
 */
static double minutes_for(const struct stroke *from, const struct stroke *to,
			  const struct piece *piece, const struct contour_rules *rules)
{
	double t = (from->t + to->t) / 2, length = way_between(piece, &from->point, &to->point);

	if (piece->space.kind == SPACE_POLAR) {
		struct vec middle = shape_point(&piece->shape, t);
		double halves = way_between(piece, &from->point, &middle) +
				way_between(piece, &middle, &to->point);

		length = halves + (halves - length) / 3;
	}
	return fmax(length, STILL_MM) / slowdown_curve(piece, t, rules);
}

static double top_feed(const struct machine *machine, const struct vec *step, double length)
{
	double feed = INFINITY;

	for (int axis = 0; axis < machine->axis_count; axis++)
		if (step->at[axis] != 0)
			feed = fmin(feed, machine->axis[axis].max_velocity * SECONDS_PER_MINUTE *
						  length / fabs(step->at[axis]));
	return feed;
}

static int check_table_speed(const struct piece *piece, const struct stroke *from,
			     const struct stroke *to, double minutes,
			     const struct contour_rules *rules, struct alarm *alarm)
{
	const struct polar *polar = &piece->space.polar;
	struct xy start = xy_of(&from->joints, polar->axis), end = xy_of(&to->joints, polar->axis);
	double speed = fabs(end.y - start.y) / minutes;

	if (rules->max_feed <= 0 || speed <= rules->max_feed)
		return 0;
	return fault_raise(
		alarm, FAULT_POLAR_SPEED, piece->action.place,
		"%.4f mm from the centre, a feed of %.6g mm/min turns the table at %.6g degrees/min; the limit is %.6g",
		fabs(end.x - polar->center.x), piece->action.move.feed, speed, rules->max_feed);
}

static void set_arc_feed(struct action *action, const struct piece *piece,
			 const struct contour_rules *rules)
{
	struct move *move = &action->move;
	struct vec step = vec_sub(move->to, move->from);
	double length = shape_plane_length(&piece->shape, piece->plane), feed = move->feed;

	if (piece->normal.side && rules->max_feed > 0 && step.at[piece->normal.axis] != 0)
		feed = fmin(feed, rules->max_feed * length / fabs(step.at[piece->normal.axis]));
	xy_store(&step, move->arc.axis, (struct xy){ length, length });
	move_set_feed(move, slowdown_axes(feed, &step, length, rules));
}

/* A step that moves only idle axes still takes its time. A curved rapid is a run of fast lines. */
static enum stroke_result finish_line(struct action *action, const struct piece *piece,
				      const struct machine *machine,
				      const struct contour_rules *rules, double minutes)
{
	struct move *move = &action->move;
	struct vec step = vec_sub(move->to, move->from);
	double length = vec_length(step), feed;

	if (length == 0) {
		if (!piece->idle_axes || !piece_cuts(piece) || move->curve != CURVE_NONE)
			return STROKE_NOTHING;
		*action = (struct action){ .kind = ACTION_DWELL,
					   .block = action->block,
					   .place = action->place,
					   .seconds = minutes * SECONDS_PER_MINUTE };
		return STROKE_ACTION;
	}
	if (!piece_cuts(piece) && move->curve == CURVE_NONE)
		return STROKE_ACTION;
	action->kind = ACTION_LINE;
	move->dogleg = false;
	if (!piece_cuts(piece)) {
		move->curve_feed = move->feed = top_feed(machine, &step, length);
		return STROKE_ACTION;
	}
	feed = slowdown_axes(length / minutes, &step, length, rules);
	move_set_feed(move, move->curve == CURVE_NONE ?
				    feed :
				    fmin(feed, top_feed(machine, &step, length)));
	return STROKE_ACTION;
}

static bool stays_whole(const struct piece *piece, struct arc *arc)
{
	return space_keeps(&piece->space, &piece->shape, arc) &&
	       (piece->shape.kind == SHAPE_LINE ||
		!(piece->idle_axes & (1U << arc->axis[0] | 1U << arc->axis[1])));
}

static void mark_chord(struct move *move, const struct piece *piece, bool first, bool last)
{
	if (first && last && piece->shape.kind == SHAPE_LINE && piece_cuts(piece))
		return;
	move->curve = last && !piece->curve_goes_on ? CURVE_LAST : CURVE_MORE;
	move->curve_feed = move->feed;
	if (move->curve == CURVE_MORE)
		move->exact_stop = false;
	if (!last)
		move->exit_feed = 0;
}

static enum stroke_result make_move(struct stroke *next, const struct stroke *stroke,
				    const struct piece *piece, const struct machine *machine,
				    const struct contour_rules *rules, struct action *action,
				    struct alarm *alarm)
{
	struct move *move = &action->move;
	bool whole = stays_whole(piece, &move->arc);
	double minutes;

	if (whole) {
		go_to(next, stroke, piece, 1);
	} else {
		find_chord(next, stroke, piece, MEASURED_SHARE * rules->chord_error);
		mark_chord(move, piece, stroke->t == 0, next->t == 1);
	}
	if (piece_cuts(piece))
		action->kind = whole && piece->shape.kind == SHAPE_ARC ? ACTION_ARC : ACTION_LINE;
	move->from = stroke->joints;
	move->to = next->joints;
	if (travel_check(machine, action, alarm) ||
	    (piece->checks_zone && travel_check_zone(machine, action, alarm)))
		return STROKE_ALARM;
	for (int axis = 0; axis < MAX_AXES; axis++)
		if (piece->idle_axes & 1U << axis ||
		    fabs(move->to.at[axis] - stroke->at.at[axis]) < STILL_MM)
			move->to.at[axis] = stroke->at.at[axis];
	move->from = stroke->at;
	next->at = move->to;
	if (action->kind == ACTION_ARC) {
		set_arc_feed(action, piece, rules);
		return STROKE_ACTION;
	}
	minutes = minutes_for(stroke, next, piece, rules);
	if (piece->space.kind == SPACE_POLAR && piece_cuts(piece) &&
	    check_table_speed(piece, stroke, next, minutes, rules, alarm))
		return STROKE_ALARM;
	return finish_line(action, piece, machine, rules, minutes);
}

enum stroke_result stroke_next(struct stroke *stroke, const struct piece *piece,
			       const struct machine *machine, const struct contour_rules *rules,
			       struct action *action, struct alarm *alarm)
{
	enum stroke_result result;
	struct stroke next = { 0 };

	*action = piece->action;
	if (!piece_moves(piece))
		return STROKE_ACTION;
	if (!stroke_within_piece(stroke)) {
		stroke->point = piece->shape.from;
		stroke->joints = stroke->at;
		for (int axis = 0; axis < MAX_AXES; axis++)
			if (piece->idle_axes & 1U << axis)
				stroke->joints.at[axis] = stroke->point.at[axis];
	}
	result = make_move(&next, stroke, piece, machine, rules, action, alarm);
	if (next.t == 1)
		next.t = next.step = 0;
	*stroke = next;
	return result;
}
