/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The look-ahead. Pieces that can share one set of caps form a span, and each span gets one ramp.
 * A span is settled, and its ramp final, once a stop follows it or half the buffer does. Speeds
 * always allow a stop at the end of what is known, so later input can only raise them.
 */
#ifndef PLAN_ROUTE_H
#define PLAN_ROUTE_H

#include <linux/swarf.h>

#include "plan/caps.h"

#define ROUTE_PIECES 8192

/* What the segments made from a piece say about themselves. */
struct label {
	uint64_t block;
	unsigned int line;
	double feed; /* as programmed, in mm/s */
	enum swarf_class rate_class;
	uint32_t flags;
	uint32_t outputs_on, outputs_off;
	int32_t spindle_mrpm;
};

struct leg {
	struct piece piece;
	struct label label;
	double start;	 /* its s within the span */
	double end_time; /* likewise, once the span is settled */
};

enum span_kind {
	SPAN_PATH,
	SPAN_DOGLEG, /* one line, whose axes each have a ramp of their own */
	SPAN_PAUSE,
};

struct span {
	enum span_kind kind;
	uint64_t first_leg, end_leg;
	double length;
	struct bounds bounds;
	struct caps caps;
	double least_feed, most_feed;
	double ideal_time; /* if each piece ran at its own cap */
	double best_acceleration;

	double exit_speed; /* the most that may be; once settled, what is */
	bool stops;
	struct vec stop_at;
	double duration;
	struct ramp ramp;
};

/* Indexes run freely. Spans from first_span to settled are settled; the rest, to end_span, not. */
struct route {
	const struct machine *machine;
	uint64_t first_span, settled, end_span;
	uint64_t end_leg;
	double settled_speed;		 /* at the end of the settled spans */
	struct ramp axis_ramp[MAX_AXES]; /* of the one dog-leg that can be waiting */
	struct span spans[ROUTE_PIECES];
	struct leg legs[ROUTE_PIECES];
};

static inline const struct span *route_span(const struct route *route, uint64_t index)
{
	return &route->spans[index % ROUTE_PIECES];
}

static inline const struct leg *route_leg(const struct route *route, uint64_t index)
{
	return &route->legs[index % ROUTE_PIECES];
}

void route_clear(struct route *route, const struct machine *machine);

/* Whether all that one move can add still fits. */
bool route_has_room(const struct route *route);

/* @feed is along s, in mm/s. */
void route_add(struct route *route, const struct piece *piece, const struct label *label,
	       double feed);

/* Settles the first half of what is not settled; false if that is less than one span. */
bool route_settle_half(struct route *route);

/* Settles everything, to end at rest at @position. */
void route_stop(struct route *route, const struct vec *position);

/* These start and end at rest. */
void route_add_dogleg(struct route *route, const struct piece *line, const struct label *label,
		      const struct vec *to);
void route_add_pause(struct route *route, double seconds, const struct label *label,
		     const struct vec *position);

#endif
