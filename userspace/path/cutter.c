// SPDX-License-Identifier: GPL-2.0-only
/* Decides which corner lies between the held move and the next. */
#include "path/cutter.h"

#include "base/fault.h"
#include "path/beside.h"

/* Corner points this close, in mm, differ only by the rounding of the program. */
#define SAME_POINT_MM 0.001

/* Inner corners sharper than this many degrees are not slowed. */
#define MIN_INNER_DEGREES 2

static bool has_aim(const struct piece *piece)
{
	return xy_length(piece->cutter.aim) > 0;
}

static struct joint joint_with(const struct cutter *cutter, const struct piece *next)
{
	const struct shape *held = &cutter->held.shape;
	struct joint joint = {
		.in = shape_bend(held, cutter->plane, 1),
		.offset = cutter->held.cutter.offset,
		.reach = shape_plane_length(held, cutter->plane),
	};

	if (next && has_aim(next)) {
		joint.out = (struct bend){ joint.in.point, xy_unit(next->cutter.aim), 0 };
	} else if (next) {
		joint.out = shape_bend(&next->shape, cutter->plane, 0);
		joint.reach = fmin(joint.reach, shape_plane_length(&next->shape, cutter->plane));
	}
	return joint;
}

/* Sends everything on; the held move ends at @point. */
static int stop_at(struct cutter *cutter, struct xy point, bool leaves, struct track *track,
		   struct alarm *alarm)
{
	struct cutter_end end = { .detour = detour_at(point), .leaves = leaves };

	if (cutter_settle(cutter, &end, track, alarm))
		return -1;
	cutter_send_riders(cutter, cutter->rider_count, track);
	return 0;
}

static int stop_square(struct cutter *cutter, bool leaves, struct track *track, struct alarm *alarm)
{
	struct joint joint;

	if (!cutter->holding)
		return 0;
	joint = joint_with(cutter, NULL);
	return stop_at(cutter, bend_beside(&joint.in, joint.offset), leaves, track, alarm);
}

int cutter_flush(struct cutter *cutter, struct track *track, struct alarm *alarm)
{
	return stop_square(cutter, false, track, alarm);
}

static void hold(struct cutter *cutter, const struct piece *piece, enum cutter_role role,
		 const struct cutter_end *before, const struct contour_rules *rules)
{
	bool long_arc = shape_is_round(&piece->shape) && fabs(piece->shape.arc.sweep) >= M_PI;

	cutter->after_start = cutter->role == HELD_START;
	cutter->held = *piece;
	cutter->role = role;
	cutter->start = before->detour;
	detour_thin(&cutter->start,
		    long_arc ? SHAPE_EPSILON : fmax(rules->least_link, SAME_POINT_MM));
	cutter->slow_start = before->slow;
	cutter->riders_before = cutter->rider_count;
	cutter->holding = true;
}

/* Nothing is held, so the move heads from wherever the tool is for its own end. */
static void hold_from_tool(struct cutter *cutter, const struct piece *piece, enum cutter_role role,
			   const struct contour_rules *rules)
{
	struct cutter_end before = { 0 };

	if (!cutter->displaced)
		cutter->tool = xy_of(&piece->shape.from, piece->plane);
	cutter->plane[0] = piece->plane[0];
	cutter->plane[1] = piece->plane[1];
	before.detour = detour_at(cutter->tool);
	if (shape_is_round(&piece->shape)) {
		struct bend bend = shape_bend(&piece->shape, piece->plane, 0);

		before.detour.point[before.detour.count++] =
			bend_beside(&bend, piece->cutter.offset);
	}
	cutter->start_radius = cutter->displaced ? fabs(piece->cutter.offset) : 0;
	hold(cutter, piece, role, &before, rules);
}

static int quadrant(const struct shape *arc, const struct vec *point)
{
	struct xy spoke = shape_spoke(arc, point);

	return spoke.y >= 0 ? spoke.x < 0 : 2 + (spoke.x >= 0);
}

static bool spans_opposite_quadrants(const struct shape *arc)
{
	return (quadrant(arc, &arc->from) ^ quadrant(arc, &arc->to)) == 2;
}

static bool slows(const struct cutter *cutter, const struct piece *next, const struct joint *joint,
		  const struct contour_rules *rules)
{
	const struct shape *in = &cutter->held.shape, *out = &next->shape;
	double degrees;

	if (!cutter->held.cutter.slow_corners || joint->offset == 0 || !joint_is_inner(joint) ||
	    in->kind > SHAPE_ARC || out->kind > SHAPE_ARC)
		return false;
	if (in->kind == SHAPE_ARC && out->kind == SHAPE_ARC &&
	    (spans_opposite_quadrants(in) || spans_opposite_quadrants(out)))
		return false;
	degrees = 180 - fabs(xy_angle(joint->in.tangent, joint->out.tangent)) / RADIANS_PER_DEGREE;
	return degrees >= MIN_INNER_DEGREES && degrees <= rules->inner_degrees + SHAPE_EPSILON;
}

static int find_corner(struct cutter *cutter, const struct piece *next, struct cutter_end *end,
		       const struct contour_rules *rules, struct alarm *alarm)
{
	struct joint joint = joint_with(cutter, next);
	double out_offset = copysign(joint.offset, next->cutter.offset);

	if (cutter->role == HELD_START) {
		joint.offset = out_offset;
		end->detour = detour_start(&joint, rules->starts_around);
	} else if (joint.offset * next->cutter.offset < 0) {
		end->may_wrap = true;
		end->detour.count = 1;
		if (!detour_crossing(&joint, out_offset, end->detour.point))
			end->detour = (struct detour){ { bend_beside(&joint.in, joint.offset),
							 bend_beside(&joint.out, out_offset) },
						       2 };
	} else if (detour_corner(&joint, &end->detour)) {
		end->slow = slows(cutter, next, &joint, rules);
	} else {
		return fault_raise(
			alarm, FAULT_CUTTER_NO_CORNER, cutter->held.action.place,
			"a tool of radius %.4f mm cannot touch both this move and that of line %u: their offset paths do not meet",
			fabs(joint.offset), next->action.place.line);
	}
	return 0;
}

/* Ends the held move beside its end and gives @pivot its arc; at an inner corner, none. */
static int swing(struct cutter *cutter, struct piece *pivot, const struct piece *next,
		 struct track *track, struct alarm *alarm)
{
	struct joint joint = joint_with(cutter, next);
	struct xy from = bend_beside(&joint.in, joint.offset);
	struct xy to = bend_beside(&joint.out, joint.offset);
	double angle = fabs(xy_angle(joint.in.tangent, joint.out.tangent));

	pivot->shape.kind = SHAPE_LINE;
	if (joint_is_inner(&joint)) {
		if (cutter->role == HELD_START || !detour_crossing(&joint, joint.offset, &from))
			from = to;
	} else if (xy_distance(from, to) > SHAPE_EPSILON) {
		pivot->shape.kind = SHAPE_ARC;
		pivot->shape.arc = (struct arc){ { cutter->plane[0], cutter->plane[1] },
						 { joint.in.point.x, joint.in.point.y },
						 -copysign(angle, joint.offset) };
		xy_store(&pivot->shape.from, cutter->plane, from);
		xy_store(&pivot->shape.to, cutter->plane, to);
	}
	return stop_at(cutter, from, false, track, alarm);
}

static struct piece *waiting_pivot(struct cutter *cutter)
{
	for (int i = cutter->riders_before; i < cutter->rider_count; i++)
		if (cutter->riders[i].cutter.pivots)
			return &cutter->riders[i];
	return NULL;
}

static int refuse_curve(const struct piece *piece, const char *what, struct alarm *alarm)
{
	return fault_raise(alarm, FAULT_CUTTER_ON_ARC, piece->action.place,
			   "the cutter offset can only be taken %s along a straight move", what);
}

static int go_on(struct cutter *cutter, const struct piece *piece, struct track *track,
		 struct alarm *alarm)
{
	struct piece *pivot = waiting_pivot(cutter);
	bool starts = !cutter->engaged && !piece->cutter.joins;
	struct cutter_end end = { 0 };

	if (starts && piece->shape.kind != SHAPE_LINE)
		return refuse_curve(piece, "up", alarm);
	if (beside_check(piece, alarm) || (pivot && swing(cutter, pivot, piece, track, alarm)))
		return -1;
	cutter->engaged = true;
	if (!cutter->holding) {
		hold_from_tool(cutter, piece, starts ? HELD_START : HELD_WALL, &track->rules);
		if (starts)
			cutter->start_radius = 0;
		return 0;
	}
	if (find_corner(cutter, piece, &end, &track->rules, alarm) ||
	    cutter_settle(cutter, &end, track, alarm))
		return -1;
	cutter->start_radius = fabs(cutter->held.cutter.offset);
	/* On changing sides the tool crosses the contour, as it was told to. */
	if (end.may_wrap) {
		clearance_forget(&cutter->clearance, 0);
		cutter->start_radius = 0;
	}
	hold(cutter, piece, HELD_WALL, &end, &track->rules);
	return 0;
}

static struct cutter_end last_corner(const struct cutter *cutter, const struct piece *piece,
				     const struct contour_rules *rules)
{
	struct joint joint = joint_with(cutter, piece);
	struct cutter_end end = { .detour = detour_at(bend_beside(&joint.in, joint.offset)),
				  .leaves = true };
	struct detour ordinary;
	struct xy crossing;

	if (has_aim(piece)) {
		end.may_wrap = true;
		if (detour_crossing(&joint, joint.offset, &crossing))
			end.detour = detour_at(crossing);
	} else if (!shape_moves_in(&piece->shape, cutter->plane)) {
		return end;
	} else if (piece->cutter.use == CUTTER_OFF) {
		end.detour = detour_finish(&joint, rules->starts_around);
	} else if (piece->cutter.joins && detour_corner(&joint, &ordinary)) {
		end.detour = ordinary;
	}
	return end;
}

static void disengage(struct cutter *cutter)
{
	cutter->engaged = false;
	cutter->role = HELD_FINISH;
	clearance_forget(&cutter->clearance, 0);
}

/* @piece takes the offset out, and ends on its programmed point. */
static int finish(struct cutter *cutter, const struct piece *piece, struct track *track,
		  struct alarm *alarm)
{
	struct piece *pivot = waiting_pivot(cutter);
	struct cutter_end end = { 0 };

	if (piece->shape.kind != SHAPE_LINE)
		return refuse_curve(piece, "out", alarm);
	if (pivot && shape_moves_in(&piece->shape, cutter->plane) &&
	    swing(cutter, pivot, piece, track, alarm))
		return -1;
	end.detour = detour_at(cutter->tool);
	if (cutter->holding) {
		end = last_corner(cutter, piece, &track->rules);
		if (cutter_settle(cutter, &end, track, alarm))
			return -1;
	}
	hold(cutter, piece, HELD_FINISH, &end, &track->rules);
	if (stop_at(cutter, xy_of(&piece->shape.to, cutter->plane), true, track, alarm))
		return -1;
	disengage(cutter);
	return 0;
}

static int ride(struct cutter *cutter, const struct piece *piece, struct track *track,
		struct alarm *alarm)
{
	struct piece *rider = &cutter->riders[cutter->rider_count++];

	*rider = *piece;
	if (!cutter->holding) {
		if (!cutter->displaced && piece_moves(piece))
			cutter->tool = xy_of(&piece->shape.from, cutter->plane);
		cutter_send_riders(cutter, 1, track);
		return 0;
	}
	if (piece->cutter.pivots && has_aim(piece))
		return swing(cutter, rider, piece, track, alarm);
	return cutter->rider_count < CUTTER_RIDERS ? 0 : cutter_flush(cutter, track, alarm);
}

/* An end of the offset that does not move leaves the tool beside the contour for now. */
static int finish_in_place(struct cutter *cutter, const struct piece *piece, struct track *track,
			   struct alarm *alarm)
{
	if (cutter->holding) {
		struct cutter_end end = last_corner(cutter, piece, &track->rules);

		if (cutter_settle(cutter, &end, track, alarm))
			return -1;
		cutter_send_riders(cutter, cutter->rider_count, track);
	}
	disengage(cutter);
	return ride(cutter, piece, track, alarm);
}

/* An offset left over from another plane goes out with the first move in the new one. */
static bool leaves_old_plane(const struct cutter *cutter, const struct piece *piece)
{
	return cutter->displaced && !cutter->holding && piece_moves(piece) &&
	       piece->cutter.use == CUTTER_ON && !piece->cutter.pivots &&
	       (piece->plane[0] != cutter->plane[0] || piece->plane[1] != cutter->plane[1]);
}

int cutter_put(struct cutter *cutter, const struct piece *piece, struct track *track,
	       struct alarm *alarm)
{
	const struct cutter_order *order = &piece->cutter;
	struct piece own;

	if (leaves_old_plane(cutter, piece)) {
		own = *piece;
		xy_store(&own.shape.from, cutter->plane, cutter->tool);
		cutter->displaced = false;
		piece = &own;
	}
	if (cutter_is_idle(cutter) && !order->pivots &&
	    (order->use != CUTTER_ON || !piece_moves(piece) ||
	     !shape_moves_in(&piece->shape, piece->plane))) {
		track_add(track, piece);
		return 0;
	}
	if (!piece_moves(piece) || order->pivots)
		return ride(cutter, piece, track, alarm);
	if (order->use == CUTTER_ON) {
		if (!shape_moves_in(&piece->shape, piece->plane))
			return ride(cutter, piece, track, alarm);
		if (!go_on(cutter, piece, track, alarm))
			return 0;
		cutter->refused = *piece;
		return -1;
	}
	if (order->use == CUTTER_BYPASS || shape_moves_in(&piece->shape, cutter->plane) ||
	    piece->shape.kind != SHAPE_LINE || (order->names_plane && !cutter->engaged))
		return finish(cutter, piece, track, alarm);
	return finish_in_place(cutter, piece, track, alarm);
}

int cutter_drop(struct cutter *cutter, struct track *track, struct alarm *alarm)
{
	bool on_wall = cutter->role == HELD_WALL;
	struct piece back;

	if (!cutter->holding)
		return 0;
	back = cutter->held;
	if (back.shape.kind == SHAPE_LINE) {
		cutter->role = HELD_FINISH;
	} else {
		struct joint joint = joint_with(cutter, NULL);
		struct cutter_end end = { .detour =
						  detour_at(bend_beside(&joint.in, joint.offset)) };

		if (cutter_settle(cutter, &end, track, alarm))
			return -1;
		back.shape = (struct shape){ .from = back.shape.to, .to = back.shape.to };
		hold(cutter, &back, HELD_FINISH, &end, &track->rules);
		cutter->riders_before = 0;
	}
	if (on_wall)
		cutter->gouge = (struct gouge){ fabs(back.cutter.offset), back.action.place,
						back.action.place.line, back.action.block };
	clearance_forget(&cutter->clearance, 0);
	return stop_at(cutter, xy_of(&back.shape.to, cutter->plane), true, track, alarm);
}

uint64_t cutter_first_block(const struct cutter *cutter)
{
	if (!cutter->holding)
		return UINT64_MAX;
	return cutter->riders_before ? cutter->riders[0].action.block : cutter->held.action.block;
}

/* The way into a slot that is too narrow already cuts its far wall, which is only now in sight. */
uint64_t cutter_abandon(struct cutter *cutter)
{
	uint64_t block = cutter_first_block(cutter);

	if (cutter->holding && cutter->role == HELD_WALL) {
		cutter_note_wall(cutter, &cutter->held);
		if (cutter->refused.cutter.offset * cutter->held.cutter.offset > 0)
			cutter_note_wall(cutter, &cutter->refused);
	}
	if (cutter->gouge.depth > 0 && cutter->gouge.first_block < block)
		block = cutter->gouge.first_block;
	cutter->gouge.depth = 0;
	cutter->holding = false;
	cutter->rider_count = 0;
	cutter->riders_before = 0;
	return block;
}
