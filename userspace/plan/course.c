// SPDX-License-Identifier: GPL-2.0-only
#include "plan/course.h"

/* Small enough for half the buffer always to hold several spans. */
#define MOST_SPAN_LEGS (COURSE_ELEMENTS / 16)

/* A move adds the rest of the move before, a blend, and itself. */
#define LEGS_PER_MOVE 3

/* The share of the programmed feed, and of the time, that joining elements may cost. */
#define FEED_SPREAD 1.02
#define TIME_SPREAD 1.03

/* Timing a span within itself loses precision as it gets longer. */
#define MOST_SPAN_SECONDS 100

static struct span *span_at(struct course *course, uint64_t index)
{
	return &course->spans[index % COURSE_ELEMENTS];
}

void course_clear(struct course *course, const struct machine *machine)
{
	course->machine = machine;
	course->first_span = 0;
	course->settled = 0;
	course->end_span = 0;
	course->end_leg = 0;
	course->settled_speed = 0;
}

bool course_has_room(const struct course *course)
{
	return course->first_span == course->end_span ||
	       course->end_leg - course_span(course, course->first_span)->first_leg <=
		       COURSE_ELEMENTS - 2 * LEGS_PER_MOVE;
}

static struct vec vec_max(struct vec a, struct vec b)
{
	for (int i = 0; i < MAX_AXES; i++)
		a.at[i] = a.at[i] > b.at[i] ? a.at[i] : b.at[i];
	return a;
}

/*
 * The acceleration must be zero between spans, which costs about half a ramp. Joining is better
 * while the lower caps of the joined span cost less than that.
 */
static bool try_join(const struct machine *machine, struct span *span, const struct span *next)
{
	double least_feed = fmin(span->least_feed, next->least_feed);
	double most_feed = fmax(span->most_feed, next->most_feed);
	double best = fmax(span->best_acceleration, next->best_acceleration);
	double length = span->length + next->length, ideal = span->ideal_time + next->ideal_time;
	struct bounds bounds = { vec_max(span->bounds.d1, next->bounds.d1),
				 vec_max(span->bounds.d2, next->bounds.d2),
				 vec_max(span->bounds.d3, next->bounds.d3) };
	struct caps caps;
	double ramp, loss;

	if (span->end_leg - span->first_leg == MOST_SPAN_LEGS || ideal > MOST_SPAN_SECONDS ||
	    most_feed > FEED_SPREAD * least_feed || isfinite(span->exit_cap))
		return false;
	caps = caps_along(machine, &bounds, least_feed);
	ramp = ramp_time(&caps, caps.speed);
	loss = length / caps.speed - TIME_SPREAD * ideal;
	if (loss + fmin(ideal, ramp) * (1 - caps.acceleration / best) / 2 > ramp / 4)
		return false;
	span->end_leg = next->end_leg;
	span->length = length;
	span->bounds = bounds;
	span->caps = caps;
	span->least_feed = least_feed;
	span->most_feed = most_feed;
	span->ideal_time = ideal;
	span->best_acceleration = best;
	return true;
}

/* Prepares a span of one leg after the last; it counts once end_span has passed it. */
static struct span *new_span(struct course *course, enum span_kind kind, const struct label *label)
{
	struct span *span = span_at(course, course->end_span);
	struct leg *leg = &course->legs[course->end_leg % COURSE_ELEMENTS];

	leg->label = *label;
	leg->start = 0;
	span->kind = kind;
	span->first_leg = course->end_leg++;
	span->end_leg = course->end_leg;
	span->stops = false;
	span->exit_cap = INFINITY;
	return span;
}

void course_add(struct course *course, const struct element *element, const struct label *label,
		double feed)
{
	struct span *span = new_span(course, SPAN_PATH, label);
	struct span *last = span_at(course, course->end_span - 1);
	struct leg *leg = &course->legs[span->first_leg % COURSE_ELEMENTS];
	double start = last->length;

	leg->element = *element;
	span->length = element->length;
	span->bounds = element_bounds(element);
	span->caps = caps_along(course->machine, &span->bounds, feed);
	span->least_feed = feed;
	span->most_feed = feed;
	span->ideal_time = span->length / span->caps.speed;
	span->best_acceleration = span->caps.acceleration;
	if (course->end_span > course->settled && try_join(course->machine, last, span))
		leg->start = start;
	else
		course->end_span++;
}

void course_limit_exit(struct course *course, double speed)
{
	span_at(course, course->end_span - 1)->exit_cap = speed;
}

static void limit_exit_speeds(struct course *course)
{
	double speed = 0;

	for (uint64_t i = course->end_span; i-- > course->settled;) {
		struct span *span = span_at(course, i);

		span->exit_speed = fmin(fmin(speed, span->exit_cap), span->caps.speed);
		speed = ramp_reach(&span->caps, span->exit_speed, span->length);
	}
}

static void settle_next(struct course *course)
{
	struct span *span = span_at(course, course->settled++);
	double entry = course->settled_speed;

	span->exit_speed = fmin(span->exit_speed, ramp_reach(&span->caps, entry, span->length));
	ramp_plan(&span->ramp, &span->caps, entry, span->exit_speed, span->length);
	span->duration = span->ramp.duration;
	course->settled_speed = span->exit_speed;
	for (uint64_t i = span->first_leg; i < span->end_leg; i++) {
		struct leg *leg = &course->legs[i % COURSE_ELEMENTS];

		leg->end_time = i + 1 == span->end_leg ?
					span->duration :
					ramp_time_at(&span->ramp, leg->start + leg->element.length);
	}
}

bool course_settle_half(struct course *course)
{
	uint64_t before = course->settled;

	/* The last span may yet be joined and get lower caps, so no speed may count on it. */
	if (course->end_span - course->settled < 3)
		return false;
	course->end_span--;
	limit_exit_speeds(course);
	course->end_span++;
	while (course->end_leg - course_span(course, course->settled)->end_leg >=
	       COURSE_ELEMENTS / 2)
		settle_next(course);
	return course->settled > before;
}

void course_stop(struct course *course, const struct vec *position)
{
	struct span *last = span_at(course, course->end_span - 1);

	if (course->settled == course->end_span)
		return;
	limit_exit_speeds(course);
	while (course->settled < course->end_span)
		settle_next(course);
	last->stops = true;
	last->stop_at = *position;
}

static struct leg *add_settled(struct course *course, enum span_kind kind, double seconds,
			       const struct label *label, const struct vec *end)
{
	struct span *span = new_span(course, kind, label);
	struct leg *leg = &course->legs[span->first_leg % COURSE_ELEMENTS];

	span->duration = seconds;
	span->stops = true;
	span->stop_at = *end;
	leg->end_time = seconds;
	course->settled = ++course->end_span;
	return leg;
}

void course_add_dogleg(struct course *course, const struct element *line, const struct label *label,
		       const struct vec *to)
{
	double seconds = 0;

	for (int i = 0; i < course->machine->axis_count; i++) {
		struct caps caps = caps_of_axis(&course->machine->axis[i]);
		double distance = fabs(to->at[i] - line->c[0].at[i]);

		course->axis_ramp[i] = (struct ramp){ 0 };
		if (distance > 0)
			ramp_plan(&course->axis_ramp[i], &caps, 0, 0, distance);
		seconds = fmax(seconds, course->axis_ramp[i].duration);
	}
	add_settled(course, SPAN_DOGLEG, seconds, label, to)->element = *line;
}

void course_add_pause(struct course *course, double seconds, const struct label *label,
		      const struct vec *position)
{
	add_settled(course, SPAN_PAUSE, seconds, label, position);
}
