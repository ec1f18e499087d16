/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What lies between a programmed move and the machine. A point goes through these forms:
 *
 *	position	program coordinates plus the work offset and tool length, in whole
 *nanometres
 *	placed		after figure copy, mirror, scaling and rotation, which leave the offsets
 *alone piece		unrolled from a cylinder, and with the offset vectors that need no
 *look-ahead joints		after the contour: corners, compensation C, 3D conversion, polar
 *interpolation
 *
 * Only the first is added up from block to block, so nothing drifts. While no mode is on, all four
 * are the same and moves go past all this. Functions that return int return 0, or -1 with an alarm.
 */
#ifndef LANG_GEOMETRY_GEOMETRY_H
#define LANG_GEOMETRY_GEOMETRY_H

#include "lang/fanuc/move.h"
#include "lang/fanuc/state.h"
#include "path/contour.h"
#include "path/nurbs.h"
#include "path/transform.h"

struct fanuc;

/* One of G72.1 and one of G72.2. */
#define MAX_COPIES 2

#define RECENT_LINES 64

struct copy {
	int code;
	int depth, pass; /* of its call */
	int axis[2];
	struct xy center, shift;
	double degrees;
	int64_t start_nm[2]; /* the program position at the call, where each pass begins */
	int work_system, cutter, offset_number; /* which the figure may not change */
};

/* What G41 and G42 mean at present. */
enum offset_style {
	STYLE_NONE,
	STYLE_C,
	STYLE_B,
	STYLE_3D,
	STYLE_WHEEL,
};

/* A move in the first form, on its way. */
struct draft {
	enum action_kind kind;
	struct point target;
	struct shape shape;
	double radius; /* of an arc that is known only by that and the sign of its sweep */
	const struct move_style *style; /* NULL for the plain one */
	bool in_machine;		/* the shape is in its last form already */
	bool feed_along_all;		/* the feed counts the axes outside the plane too */
	bool curve_goes_on;
	double end_feed;
};

/* A reset clears all of this. */
struct geometry {
	struct contour contour;
	bool routing;				/* the moves of this block go through the contour */
	int drained;				/* actions of this step that have gone there */
	struct piece pieces[FANUC_MAX_ACTIONS]; /* for those actions that are moves */

	int cutter_before, normal_before; /* the codes that the block before left in force */
	bool transformed;
	struct transform transform;
	struct vec origin;    /* the work offset that the transform and the space were made for */
	struct vec image;     /* of the position; what is placed differs by rounding, or by a gap */
	bool gap;	      /* a pass of a copy starts away from the tool */
	bool remembers;	      /* no absolute move has followed G68 */
	struct xy remembered; /* from the position to the point that was programmed before G68 */
	struct copy copies[MAX_COPIES];
	int copy_count;

	struct space space;
	struct tilt tilt;
	unsigned int idle_axes, smooth_axes;
	struct vec idle_at;

	/* G16 */
	struct xy pole, polar_end;
	double polar_radius, polar_degrees;
	bool polar_known;

	/* G06.2 */
	struct nurbs nurbs;
	unsigned int nurbs_axes; /* 0 outside a curve */

	enum offset_style style;
	int offset_plane[2], offset_space[3];
	int wheel_center;  /* from 1; 0 while G40 holds the vector */
	struct vec vector; /* of compensation B, 3D compensation or wheel wear */
	struct vec gain;   /* of G45 to G48 */
	int still_blocks;
	bool suspended; /* a reference return or G53 has taken the offset of type C out */

	struct tape_mark
		recent[RECENT_LINES]; /* of moves, for an alarm that comes some blocks late */
	unsigned int recent_count;

	/* The block being run. */
	struct cutter_order order;
	struct vec vector_aim; /* its I, J and K */
	bool has_vector_aim;
	bool follows_corner;
	bool moved, moved_in_plane;
};

/* Under polar interpolation the word of the rotary axis is a length. */
static inline bool geometry_is_unwound(const struct geometry *geometry, int axis)
{
	return geometry->space.kind == SPACE_POLAR && geometry->space.polar.axis[1] == axis;
}

/* geometry.c */
void geometry_reset(struct fanuc *fanuc);
void geometry_forget(struct fanuc *fanuc);
void geometry_set_position(struct fanuc *fanuc, const struct vec *position);
void geometry_route(struct fanuc *fanuc);
void geometry_begin_step(struct fanuc *fanuc);
int geometry_end_step(struct fanuc *fanuc);
int geometry_read_words(struct fanuc *fanuc);
int geometry_change_origin(struct fanuc *fanuc, bool by_position);
struct vec geometry_machine_position(const struct fanuc *fanuc);
struct vec geometry_end_of(const struct fanuc *fanuc, const struct point *point);
struct point geometry_fixed_step(const struct fanuc *fanuc, int axis, int64_t nm);
int geometry_select_modes(struct fanuc *fanuc);
int geometry_end_block(struct fanuc *fanuc);
bool geometry_is_silent(const struct fanuc *fanuc);
int geometry_refuse(struct fanuc *fanuc, const char *what, const char *mode);
const int *geometry_plane(const struct fanuc *fanuc);
int geometry_plane_code(const struct fanuc *fanuc);
struct vec geometry_offset(const struct fanuc *fanuc, bool with_length);

/* rules.c */
void rules_update(struct fanuc *fanuc);
int rules_check_inner_corners(struct fanuc *fanuc);

/* route.c */
struct draft route_draft(const struct fanuc *fanuc, enum action_kind kind,
			 const struct point *target);
int route_send(struct fanuc *fanuc, struct draft *draft);
int route_emit(struct fanuc *fanuc, const struct draft *draft, const struct shape *shape);
struct point route_target(struct fanuc *fanuc, const struct axis_words *words);
bool route_distorts(const struct fanuc *fanuc);
struct vec route_unroll(const struct fanuc *fanuc, struct vec point);

/* fixed.c */
int fixed_move(struct fanuc *fanuc, unsigned int axes, const struct point *target);

/* handover.c */
void handover_take_position(struct fanuc *fanuc);
int handover_take_axis(struct fanuc *fanuc, int axis);
int handover_drain(struct fanuc *fanuc);
int handover_flush(struct fanuc *fanuc);
int handover_drop_offset(struct fanuc *fanuc);
int handover_locate(struct fanuc *fanuc);

/* placement.c */
struct vec placement_image(const struct fanuc *fanuc, const struct point *point);
void placement_rebuild(struct fanuc *fanuc);
void placement_rebase(struct fanuc *fanuc);
int placement_select_modes(struct fanuc *fanuc);
void placement_recall(struct fanuc *fanuc, unsigned int named, struct point *target);
int placement_mirror(struct fanuc *fanuc);
int placement_scale(struct fanuc *fanuc);
int placement_turn(struct fanuc *fanuc);
void placement_restore(struct fanuc *fanuc, const struct placement *before);

/* copy.c */
struct point copy_position(const struct fanuc *fanuc);
int copy_run(struct fanuc *fanuc);
int copy_check_block(struct fanuc *fanuc);
void copy_follow(struct fanuc *fanuc);
void copy_add_steps(const struct geometry *geometry, struct transform *transform);

/* spaces.c */
int spaces_take_axes(struct fanuc *fanuc, unsigned int named, int axis[3]);
int spaces_tilt(struct fanuc *fanuc);
int spaces_set_tilt(struct fanuc *fanuc);
int spaces_cylinder(struct fanuc *fanuc);
int spaces_idle_axis(struct fanuc *fanuc);
int spaces_select_modes(struct fanuc *fanuc);

/* polar_input.c */
void polar_input_apply(struct fanuc *fanuc, const struct axis_words *words, struct point *target);

/* compensation.c */
int compensation_number(const struct fanuc *fanuc);
double compensation_radius(const struct fanuc *fanuc, int number);
void compensation_resume(struct fanuc *fanuc);
int compensation_read(struct fanuc *fanuc);
int compensation_pivot(struct fanuc *fanuc);
int compensation_end_block(struct fanuc *fanuc);
bool compensation_is_on(const struct fanuc *fanuc);
int compensation_take_aim(struct fanuc *fanuc, struct xy *aim);

/* vectors.c */
int vectors_read(struct fanuc *fanuc, bool straight);
int vectors_apply(struct fanuc *fanuc, struct shape *shape);
int vectors_pivot(struct fanuc *fanuc);

/* gain.c */
int gain_multiple(const struct fanuc *fanuc);
int gain_apply(struct fanuc *fanuc, struct shape *shape);

/* chamfer.c */
int chamfer_end_block(struct fanuc *fanuc);
int chamfer_check_block(struct fanuc *fanuc);
int chamfer_order(struct fanuc *fanuc, const struct shape *shape, struct corner_order *order);

/* spiral.c, involute.c, exponential.c, spline.c */
bool spiral_is_wanted(const struct fanuc *fanuc);
int spiral_run(struct fanuc *fanuc, const struct axis_words *words);
int involute_run(struct fanuc *fanuc);
int exponential_run(struct fanuc *fanuc);
int spline_run(struct fanuc *fanuc);
int spline_check_block(struct fanuc *fanuc);
int spline_smooth_on(struct fanuc *fanuc);
bool spline_smooths(const struct fanuc *fanuc, const struct piece *piece);

#endif
