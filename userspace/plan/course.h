/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The look-ahead. Elements that can share one set of caps form a span, and each span gets one ramp.
 * A span is settled, and its ramp final, once a stop follows it or half the buffer does. Speeds
 * always allow a stop at the end of what is known, so later input can only raise them.
 */
#ifndef PLAN_COURSE_H
#define PLAN_COURSE_H

#include <linux/swarf.h>

#include "plan/caps.h"

#define COURSE_ELEMENTS 8192

/* What the segments made from an element say about themselves. */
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
	struct element element;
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
	double ideal_time; /* if each element ran at its own cap */
	double best_acceleration;

	double exit_cap;
	double exit_speed; /* the most that may be; once settled, what is */
	bool stops;
	struct vec stop_at;
	double duration;
	struct ramp ramp;
};

/* Indexes run freely. Spans from first_span to settled are settled; the rest, to end_span, not. */
struct course {
	const struct machine *machine;
	uint64_t first_span, settled, end_span;
	uint64_t end_leg;
	double settled_speed;		 /* at the end of the settled spans */
	struct ramp axis_ramp[MAX_AXES]; /* of the one dog-leg that can be waiting */
	struct span spans[COURSE_ELEMENTS];
	struct leg legs[COURSE_ELEMENTS];
};

static inline const struct span *course_span(const struct course *course, uint64_t index)
{
	return &course->spans[index % COURSE_ELEMENTS];
}

static inline const struct leg *course_leg(const struct course *course, uint64_t index)
{
	return &course->legs[index % COURSE_ELEMENTS];
}

void course_clear(struct course *course, const struct machine *machine);

/* Whether all that one move can add still fits. */
bool course_has_room(const struct course *course);

/* @feed is along s, in mm/s. */
void course_add(struct course *course, const struct element *element, const struct label *label,
		double feed);

/* The speed at the end of the last element is to be no more than @speed. */
void course_limit_exit(struct course *course, double speed);

/* Settles the first half of what is not settled; false if that is less than one span. */
bool course_settle_half(struct course *course);

/* Settles everything, to end at rest at @position. */
void course_stop(struct course *course, const struct vec *position);

/* These start and end at rest. */
void course_add_dogleg(struct course *course, const struct element *line, const struct label *label,
		       const struct vec *to);
void course_add_pause(struct course *course, double seconds, const struct label *label,
		      const struct vec *position);

#endif
