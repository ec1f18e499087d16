// SPDX-License-Identifier: GPL-2.0-only
#include "path/track.h"

#include <assert.h>

#include "path/normal.h"
#include "path/slowdown.h"

/* An arc counts as over a full turn from here on. */
#define OVER_A_TURN (2 * M_PI + 1e-9)

/*
 * The whole turns of a polar table are only seen by following the path round the centre. The
 * steps are short where the path is near it, so that none can pass it on the wrong side.
 */
static void follow_turns(struct track *track, const struct piece *piece)
{
	const struct polar *polar = &piece->space.polar;
	double most = shape_max_step(&piece->shape), step = most;
	struct xy at = xy_of(&piece->shape.from, polar->axis);

	for (double t = 0; t < 1;) {
		struct vec point = shape_point(&piece->shape, t + step);
		struct xy next = xy_of(&point, polar->axis);

		if (xy_distance(at, next) >
		    fmax(xy_distance(at, polar->center), SHAPE_EPSILON) / 2) {
			step /= 2;
			continue;
		}
		track->joints = space_to_joints(&piece->space, &point, &track->joints);
		at = next;
		t += step;
		step = fmin(2 * step, most);
	}
}

static void append(struct track *track, const struct piece *piece)
{
	struct piece *last = track->tail > track->head ? track_at(track, track->tail - 1) : NULL;

	assert(track->tail - track->head < TRACK_PIECES);
	if (last && last->slows_at_corner && piece->slows_at_corner)
		last->action.move.exit_feed = slowdown_corner(last, piece, &track->rules);
	*track_at(track, track->tail++) = *piece;
	if (!piece_moves(piece))
		return;
	if (piece->space.kind == SPACE_POLAR)
		follow_turns(track, piece);
	track->end = piece->shape.to;
	track->joints = space_to_joints(&piece->space, &track->end, &track->joints);
}

void track_add(struct track *track, const struct piece *piece)
{
	struct piece own = *piece, other;

	if (piece_moves(piece) && piece->normal.side) {
		double degrees = track->end.at[piece->normal.axis];

		if (normal_follow(&own, &track->rules, &degrees, &other))
			append(track, &other);
	}
	/* Whoever reads only the ends of such an arc would take it for the small excess. */
	if (piece_moves(piece) && own.shape.kind == SHAPE_ARC &&
	    fabs(own.shape.arc.sweep) > OVER_A_TURN) {
		other = own;
		other.shape = shape_part(&own.shape, 0, 0.5);
		other.action.move.exact_stop = false;
		own.shape = shape_part(&own.shape, 0.5, 1);
		append(track, &other);
	}
	append(track, &own);
}

void track_cut(struct track *track, uint64_t block)
{
	while (track->tail > track->head && track_at(track, track->tail - 1)->action.block >= block)
		track->tail--;
}
