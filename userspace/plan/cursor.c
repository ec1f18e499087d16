// SPDX-License-Identifier: GPL-2.0-only
#include "plan/cursor.h"

/* Segments last whole nanoseconds, so one that aims at a boundary ends up to that much early. */
#define EARLY 2e-9

/* The servo core judges a hold by the peaks of whole segments: keep them short in a ramp. */
#define MOST_RAMP_SECONDS 0.025
#define MOST_STEADY_SECONDS 0.25
#define MOST_RADIANS 0.25

bool cursor_can_go(const struct cursor *cursor, const struct course *course, double seconds)
{
	double ahead = -cursor->time;

	for (uint64_t i = cursor->span; i < course->settled; i++) {
		ahead += course_span(course, i)->duration;
		if (course_span(course, i)->stops || ahead > seconds + 2 * EARLY)
			return true;
	}
	return false;
}

struct cursor cursor_after(const struct cursor *cursor, const struct course *course, double seconds)
{
	struct cursor next = { cursor->span, cursor->leg, cursor->time + seconds };
	const struct span *span = course_span(course, next.span);

	while (!span->stops && next.time >= span->duration - EARLY) {
		next.time -= span->duration;
		span = course_span(course, ++next.span);
		next.leg = span->first_leg;
	}
	while (next.leg + 1 < span->end_leg &&
	       next.time >= course_leg(course, next.leg)->end_time - EARLY)
		next.leg++;
	return next;
}

bool cursor_at_stop(const struct cursor *cursor, const struct course *course)
{
	const struct span *span = course_span(course, cursor->span);

	return span->stops && cursor->time >= span->duration - EARLY;
}

static struct jet dogleg_motion(const struct cursor *cursor, const struct course *course)
{
	const struct element *line = &course_leg(course, cursor->leg)->element;
	struct jet motion = { .p = course_span(course, cursor->span)->stop_at };

	for (int i = 0; i < course->machine->axis_count; i++) {
		double sign = copysign(1, line->c[1].at[i]);
		struct ramp_point point;

		if (cursor->time >= course->axis_ramp[i].duration - EARLY)
			continue;
		point = ramp_at(&course->axis_ramp[i], cursor->time);
		motion.p.at[i] = line->c[0].at[i] + sign * point.s;
		motion.d1.at[i] = sign * point.speed;
		motion.d2.at[i] = sign * point.acceleration;
	}
	return motion;
}

struct jet cursor_motion(const struct cursor *cursor, const struct course *course)
{
	const struct span *span = course_span(course, cursor->span);
	const struct leg *leg = course_leg(course, cursor->leg);
	struct ramp_point point;
	struct jet shape;

	if (span->kind == SPAN_PAUSE || cursor_at_stop(cursor, course))
		return (struct jet){ .p = span->stop_at };
	if (span->kind == SPAN_DOGLEG)
		return dogleg_motion(cursor, course);
	point = ramp_at(&span->ramp, cursor->time);
	shape = element_at(&leg->element, point.s - leg->start);
	return (struct jet){
		.p = shape.p,
		.d1 = vec_scale(shape.d1, point.speed),
		.d2 = vec_add_scaled(vec_scale(shape.d1, point.acceleration),
				     point.speed * point.speed, shape.d2),
	};
}

/* Splits @seconds evenly, so that no sliver is left over. */
static double first_part(double seconds, double most)
{
	return seconds > most ? seconds / ceil(seconds / most) : seconds;
}

static double ramp_smooth_for(const struct ramp *ramp, double time, double end, double most)
{
	const struct ramp_phase *phase = ramp_phase_at(ramp, time + EARLY);

	if (phase != &ramp->phase[RAMP_CRUISE])
		most = fmin(most, MOST_RAMP_SECONDS);
	return first_part(fmin(phase->end, end) - time, most);
}

double cursor_smooth_for(const struct cursor *cursor, const struct course *course)
{
	const struct span *span = course_span(course, cursor->span);
	const struct leg *leg = course_leg(course, cursor->leg);
	double most = MOST_STEADY_SECONDS, time = cursor->time;

	if (span->kind == SPAN_PAUSE)
		return first_part(span->duration - time, SWARF_MAX_DURATION_NS * 1e-9 / 2);
	if (span->kind == SPAN_PATH) {
		if (leg->element.kind == ELEMENT_ARC)
			most = fmin(most,
				    MOST_RADIANS / fabs(leg->element.arc.turn * span->caps.speed));
		return ramp_smooth_for(&span->ramp, time, leg->end_time, most);
	}
	for (int i = 0; i < course->machine->axis_count; i++)
		if (time < course->axis_ramp[i].duration - EARLY)
			most = ramp_smooth_for(&course->axis_ramp[i], time, INFINITY, most);
	return fmin(most, span->duration - time);
}
