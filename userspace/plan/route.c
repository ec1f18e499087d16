// SPDX-License-Identifier: GPL-2.0-only
#include "plan/route.h"

/* Small enough for half the buffer always to hold several spans. */
#define MOST_SPAN_LEGS (ROUTE_PIECES / 16)

/* A move adds the rest of the move before, a blend, and itself. */
#define LEGS_PER_MOVE 3

/* The share of the programmed feed, and of the time, that joining pieces may cost. */
#define FEED_SPREAD 1.02
#define TIME_SPREAD 1.03

/* Timing a span within itself loses precision as it gets longer. */
#define MOST_SPAN_SECONDS 100

static struct span *span_at(struct route *route, uint64_t index)
{
	return &route->spans[index % ROUTE_PIECES];
}

void route_clear(struct route *route, const struct machine *machine)
{
	route->machine = machine;
	route->first_span = 0;
	route->settled = 0;
	route->end_span = 0;
	route->end_leg = 0;
	route->settled_speed = 0;
}

bool route_has_room(const struct route *route)
{
	return route->first_span == route->end_span ||
	       route->end_leg - route_span(route, route->first_span)->first_leg <=
		       ROUTE_PIECES - 2 * LEGS_PER_MOVE;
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
	    most_feed > FEED_SPREAD * least_feed)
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
static struct span *new_span(struct route *route, enum span_kind kind, const struct label *label)
{
	struct span *span = span_at(route, route->end_span);
	struct leg *leg = &route->legs[route->end_leg % ROUTE_PIECES];

	leg->label = *label;
	leg->start = 0;
	span->kind = kind;
	span->first_leg = route->end_leg++;
	span->end_leg = route->end_leg;
	span->stops = false;
	return span;
}

void route_add(struct route *route, const struct piece *piece, const struct label *label,
	       double feed)
{
	struct span *span = new_span(route, SPAN_PATH, label);
	struct span *last = span_at(route, route->end_span - 1);
	struct leg *leg = &route->legs[span->first_leg % ROUTE_PIECES];
	double start = last->length;

	leg->piece = *piece;
	span->length = piece->length;
	span->bounds = piece_bounds(piece);
	span->caps = caps_along(route->machine, &span->bounds, feed);
	span->least_feed = feed;
	span->most_feed = feed;
	span->ideal_time = span->length / span->caps.speed;
	span->best_acceleration = span->caps.acceleration;
	if (route->end_span > route->settled && try_join(route->machine, last, span))
		leg->start = start;
	else
		route->end_span++;
}

static void limit_exit_speeds(struct route *route)
{
	double speed = 0;

	for (uint64_t i = route->end_span; i-- > route->settled;) {
		struct span *span = span_at(route, i);

		span->exit_speed = fmin(speed, span->caps.speed);
		speed = ramp_reach(&span->caps, span->exit_speed, span->length);
	}
}

static void settle_next(struct route *route)
{
	struct span *span = span_at(route, route->settled++);
	double entry = route->settled_speed;

	span->exit_speed = fmin(span->exit_speed, ramp_reach(&span->caps, entry, span->length));
	ramp_plan(&span->ramp, &span->caps, entry, span->exit_speed, span->length);
	span->duration = span->ramp.duration;
	route->settled_speed = span->exit_speed;
	for (uint64_t i = span->first_leg; i < span->end_leg; i++) {
		struct leg *leg = &route->legs[i % ROUTE_PIECES];

		leg->end_time = i + 1 == span->end_leg ?
					span->duration :
					ramp_time_at(&span->ramp, leg->start + leg->piece.length);
	}
}

bool route_settle_half(struct route *route)
{
	uint64_t before = route->settled;

	/* The last span may yet be joined and get lower caps, so no speed may count on it. */
	if (route->end_span - route->settled < 3)
		return false;
	route->end_span--;
	limit_exit_speeds(route);
	route->end_span++;
	while (route->end_leg - route_span(route, route->settled)->end_leg >= ROUTE_PIECES / 2)
		settle_next(route);
	return route->settled > before;
}

void route_stop(struct route *route, const struct vec *position)
{
	struct span *last = span_at(route, route->end_span - 1);

	if (route->settled == route->end_span)
		return;
	limit_exit_speeds(route);
	while (route->settled < route->end_span)
		settle_next(route);
	last->stops = true;
	last->stop_at = *position;
}

static struct leg *add_settled(struct route *route, enum span_kind kind, double seconds,
			       const struct label *label, const struct vec *end)
{
	struct span *span = new_span(route, kind, label);
	struct leg *leg = &route->legs[span->first_leg % ROUTE_PIECES];

	span->duration = seconds;
	span->stops = true;
	span->stop_at = *end;
	leg->end_time = seconds;
	route->settled = ++route->end_span;
	return leg;
}

void route_add_dogleg(struct route *route, const struct piece *line, const struct label *label,
		      const struct vec *to)
{
	double seconds = 0;

	for (int i = 0; i < route->machine->axis_count; i++) {
		struct caps caps = caps_of_axis(&route->machine->axis[i]);
		double distance = fabs(to->at[i] - line->c[0].at[i]);

		route->axis_ramp[i] = (struct ramp){ 0 };
		if (distance > 0)
			ramp_plan(&route->axis_ramp[i], &caps, 0, 0, distance);
		seconds = fmax(seconds, route->axis_ramp[i].duration);
	}
	add_settled(route, SPAN_DOGLEG, seconds, label, to)->piece = *line;
}

void route_add_pause(struct route *route, double seconds, const struct label *label,
		     const struct vec *position)
{
	add_settled(route, SPAN_PAUSE, seconds, label, position);
}
