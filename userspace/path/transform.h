/* SPDX-License-Identifier: GPL-2.0-only */
/* Mirrors, scales, turns and shifts, folded into one affine map over all axes. */
#ifndef PATH_TRANSFORM_H
#define PATH_TRANSFORM_H

#include "path/shape.h"

/* The inverse is built along with the map, step by step, so no matrix is ever inverted. */
struct transform {
	struct vec row[MAX_AXES];
	struct vec shift;
	struct vec inverse_column[MAX_AXES];
};

void transform_init(struct transform *transform);

/* Each of these adds a step after those that @transform has. A @factor of -1 is a mirror. */
void transform_shift(struct transform *transform, int axis, double distance);
void transform_scale(struct transform *transform, int axis, double center, double factor);
void transform_turn(struct transform *transform, const int axis[2], struct xy center,
		    double degrees);

struct vec transform_direction(const struct transform *transform, const struct vec *direction);
struct vec transform_point(const struct transform *transform, const struct vec *point);
struct vec transform_undo(const struct transform *transform, const struct vec *point);

/* What becomes of the figures in a plane. */
struct plane_image {
	bool kept;	 /* the plane maps onto itself, and nothing else does */
	bool mirrored;	 /* left and right change places */
	bool round;	 /* circles stay circles */
	double greatest; /* of the factors along its two axes */
};

struct plane_image transform_plane(const struct transform *transform, const int axis[2]);

/* Maps @shape, whose plane must be kept if it is round. Unequal factors leave its ends off it. */
void transform_shape(const struct transform *transform, struct shape *shape);

#endif
