// SPDX-License-Identifier: GPL-2.0-only
/* G02.2 and G03.2 */
#include "lang/fanuc/fanuc.h"

#define MAX_TURNS 100
#define MAX_HELIX_AXES 4

/* A point may lie off the curve, or inside the base circle, by the rounding of the program. */
#define ROUNDING_MM 0.002

static int take_base_circle(struct fanuc *fanuc, const struct axis_words *words,
			    struct shape *shape)
{
	const int *axis = shape->arc.axis;
	double center[2];
	int64_t nm = 0;

	if (!(words->named & (1U << axis[0] | 1U << axis[1])) ||
	    !(fanuc->untaken & CENTER_ADDRESSES) || !peek_word(fanuc, 'R'))
		return refuse_block(
			fanuc, FAULT_INVOLUTE_WORDS,
			"an involute needs an end point, the centre of its base circle in I, J and K, and its radius R");
	if (circle_take_center(fanuc, center) || take_length(fanuc, 'R', &nm))
		return -1;
	if (nm <= 0 || (center[0] == 0 && center[1] == 0))
		return refuse_block(
			fanuc, FAULT_INVOLUTE_VALUE,
			"the base circle needs a radius above zero and a centre away from the start");
	shape->kind = SHAPE_INVOLUTE;
	shape->base_radius = nm_to_mm(nm);
	for (int side = 0; side < 2; side++)
		shape->arc.center[side] = shape->from.at[axis[side]] + center[side] / NM_PER_MM;
	return 0;
}

static int find_roll(struct fanuc *fanuc, const struct shape *shape, int end, double *roll)
{
	double radius = xy_length(shape_spoke(shape, end ? &shape->to : &shape->from));

	*roll = involute_roll(shape->base_radius, radius);
	if (radius < shape->base_radius - ROUNDING_MM)
		return refuse_block(
			fanuc, FAULT_INVOLUTE_VALUE,
			"the %s lies %.4f mm from the centre, inside the base circle of %.4f mm",
			end ? "end" : "start", radius, shape->base_radius);
	if (*roll > 2 * M_PI * MAX_TURNS)
		return refuse_block(fanuc, FAULT_INVOLUTE_VALUE,
				    "the %s lies %.1f turns from the base circle; the limit is %d",
				    end ? "end" : "start", *roll / (2 * M_PI), MAX_TURNS);
	return 0;
}

/* Two involutes of one circle lie its radius times the angle between them apart. */
static int find_sweep(struct fanuc *fanuc, struct shape *shape)
{
	double allowed =
		fmax(fanuc->machine->parameters.geometry.involute_error / 1e3, ROUNDING_MM);
	double first, last, sweep, miss;

	if (find_roll(fanuc, shape, 0, &first) || find_roll(fanuc, shape, 1, &last))
		return -1;
	sweep = copysign(involute_angle(last) - involute_angle(first),
			 fanuc_mode(fanuc, GROUP_MOTION) == G_INVOLUTE_CCW ? 1 : -1);
	miss = remainder(
		xy_angle(shape_spoke(shape, &shape->from), shape_spoke(shape, &shape->to)) - sweep,
		2 * M_PI);
	if (fabs(miss) * shape->base_radius > allowed)
		return refuse_block(fanuc, FAULT_INVOLUTE_END,
				    "the end point lies %.4f mm off the involute; it may by %.3f",
				    fabs(miss) * shape->base_radius, allowed);
	shape->arc.sweep = sweep + miss;
	/* So short a piece that the miss outweighs it is a line. */
	if (shape->arc.sweep * sweep <= 0)
		shape->kind = SHAPE_LINE;
	return 0;
}

int involute_run(struct fanuc *fanuc)
{
	struct axis_words words;
	struct point target;
	struct draft draft;

	if (take_axes(fanuc, &words))
		return -1;
	if (!words.named && !(fanuc->untaken & (CENTER_ADDRESSES | ADDRESS('R'))))
		return 0;
	if (circle_check_axes(fanuc, words.named, MAX_HELIX_AXES))
		return -1;
	target = route_target(fanuc, &words);
	draft = route_draft(fanuc, ACTION_LINE, &target);
	if (take_base_circle(fanuc, &words, &draft.shape) || find_sweep(fanuc, &draft.shape))
		return -1;
	return route_send(fanuc, &draft);
}
