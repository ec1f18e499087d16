/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turns a NURBS curve of any length into rational cubics, span by span, as its knots arrive. Each
 * knot but the last @order comes with a control point; the first and last knots repeat @order
 * times.
 */
#ifndef PATH_NURBS_H
#define PATH_NURBS_H

#include "path/shape.h"

#define NURBS_MIN_ORDER 2
#define NURBS_MAX_ORDER 4
#define NURBS_WINDOW (2 * NURBS_MAX_ORDER)

struct nurbs {
	int order;
	uint64_t knots, points; /* so far; the arrays hold the latest */
	int repeats;		/* of the latest knot */
	double knot[NURBS_WINDOW];
	double weight[NURBS_WINDOW];
	struct vec point[NURBS_WINDOW];
};

enum nurbs_result {
	NURBS_MORE,	     /* nothing is complete yet */
	NURBS_SPAN,	     /* the shape is set */
	NURBS_LAST_SPAN,     /* the shape is set, and ends the curve */
	NURBS_FALLING_KNOT,  /* the rest are faults */
	NURBS_LOOSE_END,     /* the first or last knots differ */
	NURBS_TORN,	     /* a knot repeats so often that the curve would jump */
	NURBS_FEW_POINTS,    /* fewer than the order */
	NURBS_POINT_IN_TAIL, /* a point after a knot without one */
};

void nurbs_begin(struct nurbs *nurbs, int order);

/* @point is NULL for the closing knots. @weight is above zero. */
enum nurbs_result nurbs_add(struct nurbs *nurbs, double knot, const struct vec *point,
			    double weight, struct shape *span);

#endif
