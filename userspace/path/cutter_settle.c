// SPDX-License-Identifier: GPL-2.0-only
/* From a held move with both its corners to the moves of the tool, with their feeds. */
#include <string.h>

#include "path/beside.h"
#include "path/cutter.h"

/* An arc that shrinks almost to a point must still end. */
#define MIN_ARC_RATIO 0.01

static double radius_of(const struct piece *piece)
{
	return fabs(piece->cutter.offset);
}

static void send_cut(struct cutter *cutter, const struct piece *piece, double radius,
		     struct track *track)
{
	cutter->tool = xy_of(&piece->shape.to, cutter->plane);
	if (radius > 0 && piece->shape.kind <= SHAPE_ARC) {
		struct segment segment = segment_of(&piece->shape, cutter->plane);

		clearance_add_cut(&cutter->clearance, &segment, radius, &piece->action,
				  &cutter->gouge);
	}
	track_add(track, piece);
}

void cutter_send_riders(struct cutter *cutter, int count, struct track *track)
{
	for (int i = 0; i < count; i++) {
		struct piece *rider = &cutter->riders[i];

		if (rider->cutter.pivots) {
			if (rider->shape.kind == SHAPE_ARC)
				send_cut(cutter, rider, radius_of(rider), track);
			continue;
		}
		if (piece_moves(rider)) {
			xy_store(&rider->shape.from, cutter->plane, cutter->tool);
			xy_store(&rider->shape.to, cutter->plane, cutter->tool);
		}
		track_add(track, rider);
	}
	cutter->rider_count -= count;
	cutter->riders_before = 0;
	memmove(cutter->riders, cutter->riders + count,
		cutter->rider_count * sizeof(cutter->riders[0]));
}

/*
 * The lines round a corner take the feed and the line number of the later move. They run before
 * the blocks that wait between the two, and so take the number of the first of those.
 */
static void send_links(struct cutter *cutter, struct track *track)
{
	struct piece link;

	if (cutter->start.count == 1)
		return;
	link = cutter->held;
	link.shape = (struct shape){ .from = link.shape.from, .to = link.shape.from };
	link.action.kind = piece_cuts(&link) ? ACTION_LINE : ACTION_RAPID;
	link.action.flags &= ~ACTION_STEP_AFTER;
	link.action.move.exact_stop &= !piece_cuts(&link);
	for (int i = cutter->riders_before - 1; i >= 0; i--) {
		link.action.block = cutter->riders[i].action.block;
		if (piece_moves(&cutter->riders[i]))
			link.shape.from = link.shape.to = cutter->riders[i].shape.from;
	}
	for (int i = 1; i < cutter->start.count; i++) {
		xy_store(&link.shape.from, cutter->plane, cutter->start.point[i - 1]);
		xy_store(&link.shape.to, cutter->plane, cutter->start.point[i]);
		send_cut(cutter, &link, cutter->start_radius, track);
	}
}

/* Splits @piece where an inner corner's slow stretch ends or begins. */
static void send_slowed(struct cutter *cutter, const struct piece *piece, bool slow_end,
			double radius, struct track *track)
{
	const struct contour_rules *rules = &track->rules;
	double length = fmax(shape_plane_length(&piece->shape, cutter->plane), SHAPE_EPSILON);
	double at[4] = { 0, cutter->slow_start ? rules->inner_after / length : 0,
			 slow_end ? 1 - rules->inner_before / length : 1, 1 };

	if (at[1] >= at[2])
		at[1] = at[2] = 1;
	for (int i = 0; i < 3; i++) {
		struct piece part;

		if (at[i] == at[i + 1])
			continue;
		part = *piece;
		part.shape = shape_part(&piece->shape, at[i], at[i + 1]);
		part.action.move.exact_stop &= at[i + 1] == 1;
		if (i != 1)
			move_set_feed(&part.action.move,
				      piece->action.move.feed * rules->inner_ratio);
		send_cut(cutter, &part, radius, track);
	}
}

/* Inside an arc the edge of the tool keeps the feed, not its centre. */
static double arc_ratio(const struct shape *programmed, const struct shape *path,
			const struct contour_rules *rules)
{
	double ratio = shape_radius(path, 0.5) / shape_radius(programmed, 0.5);

	return fmin(1, fmax(ratio, fmax(rules->least_arc_ratio, MIN_ARC_RATIO)));
}

static bool leaves_plane(const struct piece *piece)
{
	struct vec step = vec_sub(piece->shape.to, piece->shape.from);

	xy_store(&step, piece->plane, (struct xy){ 0, 0 });
	return piece_moves(piece) && vec_length(step) > SHAPE_EPSILON;
}

void cutter_note_wall(struct cutter *cutter, const struct piece *piece)
{
	struct segment wall;

	if (radius_of(piece) == 0 || piece->shape.kind > SHAPE_ARC)
		return;
	wall = segment_of(&piece->shape, cutter->plane);
	clearance_add_wall(&cutter->clearance, &wall, radius_of(piece), piece->action.place.line,
			   &cutter->gouge);
}

/* An arc that curls away from the part next to the first or last move leads in or out, in the air.
 */
static bool is_lead(const struct cutter *cutter, bool leaves)
{
	const struct piece *held = &cutter->held;

	return held->shape.kind == SHAPE_ARC && (cutter->after_start || leaves) &&
	       (held->shape.arc.sweep * held->cutter.offset > 0) != held->cutter.undersize &&
	       fabs(held->shape.arc.sweep) <= M_PI + SHAPE_EPSILON;
}

/*
 * Returns the distance that the tool must keep along the held move. Walls at another depth are not
 * in its way, apart from the one that it is leaving.
 */
static double note_held(struct cutter *cutter, bool leaves)
{
	const struct piece *held = &cutter->held;
	bool new_depth = leaves_plane(held);

	for (int i = 0; i < cutter->riders_before; i++)
		new_depth |= leaves_plane(&cutter->riders[i]);
	if (new_depth)
		clearance_forget(&cutter->clearance, 1);
	if (!is_lead(cutter, leaves))
		cutter_note_wall(cutter, held);
	else if (held->cutter.undersize)
		return 0;
	return fmin(cutter->start_radius, radius_of(held));
}

int cutter_settle(struct cutter *cutter, struct cutter_end *end, struct track *track,
		  struct alarm *alarm)
{
	const struct piece *held = &cutter->held;
	struct piece path = *held;
	struct arc *arc = &path.shape.arc;
	double radius = 0;

	if (cutter->role == HELD_WALL) {
		if (beside_fit(held, &cutter->start, &end->detour, &path.shape, alarm))
			return -1;
		radius = note_held(cutter, end->leaves);
	} else {
		shape_move_ends(&path.shape, cutter->plane,
				cutter->start.point[cutter->start.count - 1], end->detour.point[0]);
	}
	if (path.shape.kind == SHAPE_ARC) {
		if (end->may_wrap && (fabs(arc->sweep) - 2 * M_PI) * shape_radius(&path.shape, 1) >
					     CLEARANCE_SLACK_MM) {
			arc->sweep = fmod(arc->sweep, 2 * M_PI);
			cutter->cut_short = held->action.place;
		}
		move_set_feed(&path.action.move,
			      held->action.move.feed *
				      arc_ratio(&held->shape, &path.shape, &track->rules));
	}
	send_links(cutter, track);
	cutter_send_riders(cutter, cutter->riders_before, track);
	if ((cutter->slow_start || end->slow) && piece_cuts(held))
		send_slowed(cutter, &path, end->slow, radius, track);
	else
		send_cut(cutter, &path, radius, track);
	cutter->holding = false;
	cutter->displaced = xy_distance(cutter->tool, xy_of(&held->shape.to, cutter->plane)) > 0;
	return 0;
}
