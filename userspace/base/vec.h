/* SPDX-License-Identifier: GPL-2.0-only */
/* A point or direction over all axes of a path, in mm and degrees. Unused axes are zero. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include <math.h>

#define MAX_AXES 9

struct vec {
	double at[MAX_AXES];
};

/* a + scale * b */
static inline struct vec vec_add_scaled(struct vec a, double scale, struct vec b)
{
	for (int i = 0; i < MAX_AXES; i++)
		a.at[i] += scale * b.at[i];
	return a;
}

static inline struct vec vec_sub(struct vec a, struct vec b)
{
	return vec_add_scaled(a, -1, b);
}

static inline struct vec vec_scale(struct vec a, double scale)
{
	for (int i = 0; i < MAX_AXES; i++)
		a.at[i] *= scale;
	return a;
}

static inline double vec_dot(struct vec a, struct vec b)
{
	double sum = 0;

	for (int i = 0; i < MAX_AXES; i++)
		sum += a.at[i] * b.at[i];
	return sum;
}

static inline double vec_length(struct vec a)
{
	return sqrt(vec_dot(a, a));
}

#endif
