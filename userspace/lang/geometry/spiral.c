// SPDX-License-Identifier: GPL-2.0-only
/* G02 and G03 with Q, L or a height for each turn: spirals and cones. */
#include "lang/fanuc/fanuc.h"
#include "path/arc.h"

#define MAX_TURNS 1000
#define MAX_HEIGHT_AXES 2

/* The centre word that the plane does not use. */
static char height_address(const struct fanuc *fanuc)
{
	int code = geometry_plane_code(fanuc);

	return (char)('I' + ROLE_X + ROLE_Y + ROLE_Z - plane_role(code, 0) - plane_role(code, 1) -
		      ROLE_X);
}

/* Many posts write the third centre word of a plain arc, as zero. Beside R it means nothing. */
bool spiral_is_wanted(const struct fanuc *fanuc)
{
	const struct word *height = peek_word(fanuc, height_address(fanuc));

	return peek_word(fanuc, 'Q') || peek_word(fanuc, 'L') ||
	       (height && word_value(height) != 0 && !peek_word(fanuc, 'R'));
}

struct turns {
	double part; /* of a turn, from the start to the end: above 0, up to 1 */
	bool free;   /* an end lies on the centre, so any part will do */
};

/* The whole turns are those that bring @per_turn nearest to @total. */
static int turns_by_step(struct fanuc *fanuc, const struct turns *ends, double total,
			 double per_turn, const char *what, double *turns)
{
	double wanted = total / per_turn;

	*turns = ends->free ? wanted : ends->part + fmax(0, round(wanted - ends->part));
	if (wanted > 0 && fabs(*turns * per_turn - total) <= circle_tolerance(fanuc))
		return 0;
	return refuse_block(
		fanuc, FAULT_SPIRAL_END,
		"the %s changes by %.4f mm to the end point, but by %.4f mm in %.4f turns of %.4f mm",
		what, total, *turns * per_turn, *turns, per_turn);
}

/* Q outranks the height, and that outranks L. */
static int take_turns(struct fanuc *fanuc, const struct shape *shape, unsigned int heights,
		      const struct turns *ends, double *turns)
{
	int64_t growth = 0, rise = 0;
	int count = 0;

	if (take_length(fanuc, 'Q', &growth) || take_length(fanuc, height_address(fanuc), &rise) ||
	    take_whole(fanuc, 'L', &count))
		return -1;
	if (rise && !growth && __builtin_popcount(heights) != 1)
		return refuse_block(
			fanuc, FAULT_SPIRAL_END,
			"%c is the height of a turn, which needs exactly one axis outside the plane",
			height_address(fanuc));
	if (growth)
		return turns_by_step(fanuc, ends, shape_radius(shape, 1) - shape_radius(shape, 0),
				     nm_to_mm(growth), "radius", turns);
	if (rise)
		return turns_by_step(fanuc, ends,
				     vec_sub(shape->to, shape->from).at[__builtin_ctz(heights)],
				     nm_to_mm(rise), "height", turns);
	if (!count)
		return refuse_block(fanuc, FAULT_SPIRAL_END,
				    "a spiral needs a Q or an L that is not zero");
	*turns = count - 1 + ends->part;
	return 0;
}

static int check_block(struct fanuc *fanuc, const struct axis_words *words)
{
	if (peek_word(fanuc, 'R'))
		return refuse_block(fanuc, FAULT_ARC_CENTER,
				    "a spiral takes its centre from I, J and K, not from R");
	if (fanuc_mode(fanuc, GROUP_FEED_MODE) != G_PER_MINUTE || fanuc->state.modal.feed_is_digit)
		return geometry_refuse(fanuc, "a spiral", "G93, G95 or a one-digit F");
	return circle_check_axes(fanuc, words->named, MAX_HEIGHT_AXES);
}

/* Outside G05.1 Q1 a spiral starts and ends at rest. Retrace cannot follow it. */
static int send(struct fanuc *fanuc, struct draft draft)
{
	bool stops = fanuc->state.modal.contour != CONTOUR_FINE;
	struct move_style style = { .flags = ACTION_NO_REVERSE, .exact_stop = stops };

	if (stops)
		fanuc_dwell(fanuc, 0);
	draft.style = &style;
	return route_send(fanuc, &draft);
}

int spiral_run(struct fanuc *fanuc, const struct axis_words *words)
{
	bool counterclockwise = fanuc_mode(fanuc, GROUP_MOTION) == G_ARC_CCW;
	const int *plane = geometry_plane(fanuc);
	double center[2], from[2], to[2], turns;
	struct turns ends;
	struct point target;
	struct draft draft;

	if (check_block(fanuc, words) || circle_take_center(fanuc, center))
		return -1;
	target = route_target(fanuc, words);
	draft = route_draft(fanuc, ACTION_LINE, &target);
	draft.shape.kind = SHAPE_SPIRAL;
	draft.feed_along_all = true;
	fanuc->moves = true;
	for (int side = 0; side < 2; side++) {
		double start = (double)fanuc->position.nm[plane[side]];

		from[side] = -center[side];
		to[side] = (double)target.nm[plane[side]] - start - center[side];
		draft.shape.arc.center[side] = (start + center[side]) / NM_PER_MM;
	}
	if (hypot(from[0], from[1]) == 0 && hypot(to[0], to[1]) == 0)
		return refuse_block(
			fanuc, compensation_is_on(fanuc) ? FAULT_SPIRAL_CENTER : FAULT_ARC_CENTER,
			"the spiral starts and ends on its own centre");
	ends.free = hypot(from[0], from[1]) == 0 || hypot(to[0], to[1]) == 0;
	ends.part = ends.free ? 1 : fabs(arc_sweep(from, to, counterclockwise)) / (2 * M_PI);
	if (take_turns(fanuc, &draft.shape, words->named & ~(1U << plane[0] | 1U << plane[1]),
		       &ends, &turns))
		return -1;
	if (turns > MAX_TURNS)
		return refuse_block(fanuc, FAULT_GEOMETRY_VALUE,
				    "the spiral has %.0f turns; the limit is %d", ceil(turns),
				    MAX_TURNS);
	draft.shape.arc.sweep = (counterclockwise ? 2 : -2) * M_PI * turns;
	return send(fanuc, draft);
}
