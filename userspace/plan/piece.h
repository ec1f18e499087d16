/* SPDX-License-Identifier: GPL-2.0-only */
/* Geometry as a function of s, which is close to the distance along it and never less. */
#ifndef PLAN_PIECE_H
#define PLAN_PIECE_H

#include "path/action.h"

/* A position with its first two derivatives, by s or by time. */
struct jet {
	struct vec p, d1, d2;
};

/* The greatest size of the first three derivatives by s, for each axis. */
struct bounds {
	struct vec d1, d2, d3;
};

enum piece_kind {
	PIECE_LINE,
	PIECE_ARC,
	PIECE_BLEND,
};

struct piece {
	enum piece_kind kind;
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

/* From @from to the end of @action's move. A piece of no length has no other valid field. */
void piece_of_move(struct piece *piece, const struct action *action, const struct vec *from);

/* The quintic that has @start and @end as its ends. */
void piece_between(struct piece *piece, const struct jet *start, const struct jet *end,
		   double length);

/* Cuts @length off the start of a line or an arc. */
void piece_trim_start(struct piece *piece, double length);

struct jet piece_at(const struct piece *piece, double s);
struct bounds piece_bounds(const struct piece *piece);

/* The share of the speed along @piece that a programmed feed refers to. */
double piece_feed_share(const struct piece *piece);

#endif
