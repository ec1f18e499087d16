/* SPDX-License-Identifier: GPL-2.0-only */
/* The last step to the machine: from the space that a path is drawn in to the joints. */
#ifndef PATH_SPACE_H
#define PATH_SPACE_H

#include "path/shape.h"

enum space_kind {
	SPACE_PLAIN,
	SPACE_TILTED,	/* three axes are turned and shifted together */
	SPACE_CYLINDER, /* a rotary axis is drawn as the length around a cylinder */
	SPACE_POLAR,	/* a linear and a rotary axis are drawn as a plane */
};

/* joint = matrix * point + shift, over the three axes. */
struct tilt {
	int axis[3];
	double matrix[3][3];
	double shift[3];
};

/* joint = point / length_per_degree */
struct cylinder {
	int axis;
	double length_per_degree;
};

/* The tool enters on the first axis of the plane, on the @side (1 or -1) of the centre. */
struct polar {
	int axis[2]; /* linear, rotary */
	struct xy center;
	double side;
	double entry_degrees;
};

struct space {
	enum space_kind kind;
	union {
		struct tilt tilt;
		struct cylinder cylinder;
		struct polar polar;
	};
};

/* A tilt that changes nothing. */
void tilt_init(struct tilt *tilt, const int axis[3]);

/* Moves the origin to @origin, then turns right-handed about @direction, both in the old frame. */
void tilt_add(struct tilt *tilt, const double origin[3], const double direction[3], double degrees);

/* Makes @tilt work on coordinates whose zero lies at @origin. */
void tilt_about(struct tilt *tilt, const struct vec *origin);

/* Where @point is on the machine. A polar table takes the turn that is nearest to @near. */
struct vec space_to_joints(const struct space *space, const struct vec *point,
			   const struct vec *near);
struct vec space_from_joints(const struct space *space, const struct vec *joints);

/* Whether @shape is a line or an arc in the joints too. Then @arc is set for an arc. */
bool space_keeps(const struct space *space, const struct shape *shape, struct arc *arc);

/* The most that the work moves, in mm, for one unit of a joint at @joints; at least 1. */
double space_leverage(const struct space *space, const struct vec *joints);

#endif
