/* SPDX-License-Identifier: GPL-2.0-only */
/* Points and directions in a plane. Left is counterclockwise, from x towards y. */
#ifndef PATH_XY_H
#define PATH_XY_H

#include "base/vec.h"

#define RADIANS_PER_DEGREE (M_PI / 180)

struct xy {
	double x, y;
};

static inline struct xy xy_of(const struct vec *point, const int axis[2])
{
	return (struct xy){ point->at[axis[0]], point->at[axis[1]] };
}

static inline void xy_store(struct vec *point, const int axis[2], struct xy a)
{
	point->at[axis[0]] = a.x;
	point->at[axis[1]] = a.y;
}

/* a + scale * b */
static inline struct xy xy_add_scaled(struct xy a, double scale, struct xy b)
{
	return (struct xy){ a.x + scale * b.x, a.y + scale * b.y };
}

static inline struct xy xy_sub(struct xy a, struct xy b)
{
	return (struct xy){ a.x - b.x, a.y - b.y };
}

static inline struct xy xy_scale(struct xy a, double scale)
{
	return (struct xy){ a.x * scale, a.y * scale };
}

static inline struct xy xy_left(struct xy a)
{
	return (struct xy){ -a.y, a.x };
}

static inline double xy_dot(struct xy a, struct xy b)
{
	return a.x * b.x + a.y * b.y;
}

static inline double xy_cross(struct xy a, struct xy b)
{
	return a.x * b.y - a.y * b.x;
}

static inline double xy_length(struct xy a)
{
	return sqrt(xy_dot(a, a));
}

static inline double xy_distance(struct xy a, struct xy b)
{
	return xy_length(xy_sub(a, b));
}

/* Zero stays zero. */
static inline struct xy xy_unit(struct xy a)
{
	double length = xy_length(a);

	return length > 0 ? (struct xy){ a.x / length, a.y / length } : a;
}

/* The turn from @a to @b, the short way round. */
static inline double xy_angle(struct xy a, struct xy b)
{
	return atan2(xy_cross(a, b), xy_dot(a, b));
}

static inline struct xy xy_turn(struct xy a, double radians)
{
	return xy_add_scaled(xy_scale(a, cos(radians)), sin(radians), xy_left(a));
}

/* The unit vector at an angle. Right angles are exact, so they leave other axes at rest. */
static inline struct xy xy_heading(double degrees)
{
	int quarters;
	double rest = remquo(degrees, 90, &quarters) * RADIANS_PER_DEGREE;
	struct xy heading = { cos(rest), sin(rest) };

	for (quarters &= 3; quarters; quarters--)
		heading = xy_left(heading);
	return heading;
}

#endif
