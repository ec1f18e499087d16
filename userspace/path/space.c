// SPDX-License-Identifier: GPL-2.0-only
#include "path/space.h"

#include <string.h>

/* An entry of a turn below this is rounding. */
#define NO_SHARE 1e-14

void tilt_init(struct tilt *tilt, const int axis[3])
{
	memset(tilt, 0, sizeof(*tilt));
	for (int i = 0; i < 3; i++) {
		tilt->axis[i] = axis[i];
		tilt->matrix[i][i] = 1;
	}
}

/* Rodrigues: with n the unit axis, turn = cos I + sin [n x] + (1 - cos) n n'. */
static void make_turn(double turn[3][3], const double direction[3], double degrees)
{
	double length = hypot(hypot(direction[0], direction[1]), direction[2]);
	struct xy angle = xy_heading(degrees);

	for (int i = 0; i < 3; i++)
		for (int j = 0; j < 3; j++)
			turn[i][j] = (1 - angle.x) * direction[i] / length * direction[j] / length;
	for (int i = 0; i < 3; i++) {
		turn[i][i] += angle.x;
		turn[(i + 2) % 3][(i + 1) % 3] += angle.y * direction[i] / length;
		turn[(i + 1) % 3][(i + 2) % 3] -= angle.y * direction[i] / length;
	}
}

void tilt_add(struct tilt *tilt, const double origin[3], const double direction[3], double degrees)
{
	double turn[3][3];

	make_turn(turn, direction, degrees);
	for (int i = 0; i < 3; i++) {
		double row[3] = { 0 };

		for (int k = 0; k < 3; k++) {
			tilt->shift[i] += tilt->matrix[i][k] * origin[k];
			for (int j = 0; j < 3; j++)
				row[j] += tilt->matrix[i][k] * turn[k][j];
		}
		for (int j = 0; j < 3; j++)
			tilt->matrix[i][j] = fabs(row[j]) < NO_SHARE ? 0 : row[j];
	}
}

void tilt_about(struct tilt *tilt, const struct vec *origin)
{
	for (int i = 0; i < 3; i++) {
		tilt->shift[i] += origin->at[tilt->axis[i]];
		for (int j = 0; j < 3; j++)
			tilt->shift[i] -= tilt->matrix[i][j] * origin->at[tilt->axis[j]];
	}
}

static struct vec tilt_apply(const struct tilt *tilt, const struct vec *point)
{
	struct vec joints = *point;

	for (int i = 0; i < 3; i++) {
		double sum = tilt->shift[i];

		for (int j = 0; j < 3; j++)
			sum += tilt->matrix[i][j] * point->at[tilt->axis[j]];
		joints.at[tilt->axis[i]] = sum;
	}
	return joints;
}

static struct vec polar_apply(const struct polar *polar, const struct vec *point,
			      const struct vec *near)
{
	struct xy spoke = xy_scale(xy_sub(xy_of(point, polar->axis), polar->center), polar->side);
	double radius = xy_length(spoke), degrees = near->at[polar->axis[1]];
	struct vec joints = *point;

	if (radius > SHAPE_EPSILON) {
		double wanted = polar->entry_degrees + atan2(spoke.y, spoke.x) / RADIANS_PER_DEGREE;

		degrees = wanted + 360 * round((degrees - wanted) / 360);
	}
	xy_store(&joints, polar->axis,
		 (struct xy){ polar->center.x + polar->side * radius, degrees });
	return joints;
}

struct vec space_to_joints(const struct space *space, const struct vec *point,
			   const struct vec *near)
{
	struct vec joints = *point;

	if (space->kind == SPACE_TILTED)
		return tilt_apply(&space->tilt, point);
	if (space->kind == SPACE_POLAR)
		return polar_apply(&space->polar, point, near);
	if (space->kind == SPACE_CYLINDER)
		joints.at[space->cylinder.axis] /= space->cylinder.length_per_degree;
	return joints;
}

struct vec space_from_joints(const struct space *space, const struct vec *joints)
{
	const struct polar *polar = &space->polar;
	const struct tilt *tilt = &space->tilt;
	struct vec point = *joints;

	if (space->kind == SPACE_CYLINDER)
		point.at[space->cylinder.axis] *= space->cylinder.length_per_degree;
	if (space->kind == SPACE_POLAR) {
		struct xy at = xy_of(joints, polar->axis);

		xy_store(&point, polar->axis,
			 xy_add_scaled(polar->center, at.x - polar->center.x,
				       xy_heading(at.y - polar->entry_degrees)));
	}
	for (int j = 0; j < 3 && space->kind == SPACE_TILTED; j++) {
		double sum = 0;

		for (int i = 0; i < 3; i++)
			sum += tilt->matrix[i][j] * (joints->at[tilt->axis[i]] - tilt->shift[i]);
		point.at[tilt->axis[j]] = sum;
	}
	return point;
}

static bool in_plane(const struct arc *arc, int axis)
{
	return arc->axis[0] == axis || arc->axis[1] == axis;
}

/* A circle stays in a plane of two joints if its normal is turned onto the third. */
static bool tilt_keeps(const struct tilt *tilt, const struct shape *shape, struct arc *arc)
{
	struct vec center = shape->from;
	int normal = 0, shared = 0, image = -1;

	for (int i = 0; i < 3; i++) {
		if (in_plane(arc, tilt->axis[i]))
			shared++;
		else
			normal = i;
	}
	if (shared < 2)
		return !shared;
	for (int i = 0; i < 3; i++)
		if (tilt->matrix[(i + 1) % 3][normal] == 0 &&
		    tilt->matrix[(i + 2) % 3][normal] == 0)
			image = i;
	if (image < 0)
		return false;
	if ((tilt->matrix[image][normal] < 0) != (arc->axis[0] != tilt->axis[(normal + 1) % 3]))
		arc->sweep = -arc->sweep;
	xy_store(&center, arc->axis, shape_center(shape));
	center = tilt_apply(tilt, &center);
	for (int side = 0; side < 2; side++) {
		arc->axis[side] = tilt->axis[(image + 1 + side) % 3];
		arc->center[side] = center.at[arc->axis[side]];
	}
	return true;
}

bool space_keeps(const struct space *space, const struct shape *shape, struct arc *arc)
{
	if (shape->kind == SHAPE_LINE)
		return space->kind != SPACE_POLAR || !shape_moves_in(shape, space->polar.axis);
	if (shape->kind != SHAPE_ARC)
		return false;
	*arc = shape->arc;
	if (space->kind == SPACE_TILTED)
		return tilt_keeps(&space->tilt, shape, arc);
	if (space->kind == SPACE_CYLINDER)
		return !in_plane(arc, space->cylinder.axis);
	return space->kind == SPACE_PLAIN;
}

double space_leverage(const struct space *space, const struct vec *joints)
{
	if (space->kind == SPACE_CYLINDER)
		return fmax(1, space->cylinder.length_per_degree);
	if (space->kind == SPACE_POLAR)
		return fmax(1, fabs(joints->at[space->polar.axis[0]] - space->polar.center.x) *
				       RADIANS_PER_DEGREE);
	return 1;
}
