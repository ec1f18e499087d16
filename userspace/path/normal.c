// SPDX-License-Identifier: GPL-2.0-only
#include "path/normal.h"

/* Less than this is the rounding of a tangent joint. */
#define NO_TURN_DEGREES 1e-6

static bool is_followed(const struct piece *piece, const struct contour_rules *rules)
{
	const struct shape *shape = &piece->shape;

	if (!shape_moves_in(shape, piece->plane))
		return false;
	if (shape_is_round(shape))
		return 2 * shape_radius(shape, 0.5) >= rules->least_turn_move;
	return shape_plane_length(shape, piece->plane) >= rules->least_turn_move;
}

/* From @degrees to a right angle with the start of @piece, the short way round. */
static double turn_needed(const struct piece *piece, double degrees)
{
	struct xy tangent = shape_bend(&piece->shape, piece->plane, 0).tangent;
	double heading = atan2(tangent.y, tangent.x) / RADIANS_PER_DEGREE;

	return remainder(piece->normal.zero_degrees + heading + 90 * piece->normal.side - degrees,
			 360);
}

static void make_turn(const struct piece *piece, const struct contour_rules *rules, double by,
		      struct piece *turn)
{
	*turn = *piece;
	turn->shape = (struct shape){ .from = piece->shape.from, .to = piece->shape.from };
	turn->shape.to.at[piece->normal.axis] += by;
	turn->feed_in_plane = false;
	turn->curve_goes_on = false;
	turn->slows_at_corner = false;
	turn->end_feed = 0;
	turn->action.flags &= ~ACTION_STEP_AFTER;
	turn->action.skip.mode = SKIP_NONE;
	if (piece_cuts(piece)) {
		turn->action.kind = ACTION_LINE;
		turn->action.move.sync = SYNC_NONE;
		if (rules->turn_feed > 0)
			turn->action.move.feed = rules->turn_feed;
	}
}

/* A turn that is left out stays in the difference, and so adds to the next. */
bool normal_follow(struct piece *piece, const struct contour_rules *rules, double *degrees,
		   struct piece *turn)
{
	double *from = &piece->shape.from.at[piece->normal.axis];
	double *to = &piece->shape.to.at[piece->normal.axis];
	bool turns;
	double by;

	*from = *to = *degrees;
	if (!is_followed(piece, rules))
		return false;
	by = turn_needed(piece, *degrees);
	turns = fabs(by) >= fmax(rules->least_turn_degrees, NO_TURN_DEGREES);
	if (turns) {
		make_turn(piece, rules, by, turn);
		*from = *to = *degrees + by;
	}
	if (shape_is_round(&piece->shape))
		*to += piece->shape.arc.sweep / RADIANS_PER_DEGREE;
	*degrees = *to;
	return turns;
}
