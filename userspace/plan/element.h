/* SPDX-License-Identifier: GPL-2.0-only */
/* Geometry as a function of s, which is close to the distance along it and never less. */
#ifndef PLAN_ELEMENT_H
#define PLAN_ELEMENT_H

#include "path/action.h"

/* A position with its first two derivatives, by s or by time. */
struct jet {
	struct vec p, d1, d2;
};

/* The greatest size of the first three derivatives by s, for each axis. */
struct bounds {
	struct vec d1, d2, d3;
};

enum element_kind {
	ELEMENT_LINE,
	ELEMENT_ARC,
	ELEMENT_BLEND,
};

struct element {
	enum element_kind kind;
	double length;
	/* Powers of s. A line has two; so has an arc, for the axes outside its plane. */
	struct vec c[6];
	struct {
		int axis[2];
		double center[2];
		double radius, growth; /* at the start, and for each unit of s */
		double angle, turn;
	} arc;
};

/* From @from to the end of @action's move. An element of no length has no other valid field. */
void element_of_move(struct element *element, const struct action *action, const struct vec *from);

/* The quintic that has @start and @end as its ends. */
void element_between(struct element *element, const struct jet *start, const struct jet *end,
		     double length);

/* Cuts @length off the start of a line or an arc. */
void element_trim_start(struct element *element, double length);

struct jet element_at(const struct element *element, double s);
struct bounds element_bounds(const struct element *element);

/* The share of the speed along @element that a programmed feed refers to. */
double element_feed_share(const struct element *element);

#endif
