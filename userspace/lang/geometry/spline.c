// SPDX-License-Identifier: GPL-2.0-only
/* G06.2, NURBS, and G05.1 Q2, smooth interpolation. Both belong to the mode of G05 P10000. */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"

#define MAX_SPLINE_AXES 3

/* The first control point is the position, to within the rounding of the program. */
#define START_SLACK_NM 1500

static const char *const complaints[] = {
	[NURBS_FALLING_KNOT] = "the knot is less than the one before",
	[NURBS_LOOSE_END] =
		"the first knots must all be equal, and so must the last, as many as the rank",
	[NURBS_TORN] = "the knot repeats so often that the curve would break",
	[NURBS_FEW_POINTS] = "the curve has fewer control points than its rank",
	[NURBS_POINT_IN_TAIL] = "a control point follows a knot without one",
};

static bool is_open(const struct fanuc *fanuc)
{
	return fanuc->geometry.nurbs_axes;
}

/* A curve takes nothing but its own blocks until its last knot. */
int spline_check_block(struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;

	if (is_open(fanuc) && (block->groups || block->m_count || block->exact_stop ||
			       block->addresses & (ADDRESS('S') | ADDRESS('T') | ADDRESS('H'))))
		return refuse_block(
			fanuc, FAULT_NURBS_MODE,
			"the NURBS curve is not complete: it ends with %d blocks that hold only the last knot",
			fanuc->geometry.nurbs.order);
	if (fanuc_mode(fanuc, GROUP_MOTION) == G_NURBS && fanuc->command == G_HIGH_SPEED)
		return refuse_block(fanuc, FAULT_NURBS_MODE,
				    "G06.2 is still in force; end it with G00 to G03 before G05");
	return 0;
}

static int begin_curve(struct fanuc *fanuc, const struct axis_words *words,
		       const struct point *point)
{
	int order = NURBS_MAX_ORDER, axes = __builtin_popcount(words->named);

	if (fanuc->state.modal.contour != CONTOUR_PRECISE || compensation_is_on(fanuc) ||
	    fanuc->geometry.style == STYLE_WHEEL || fanuc->geometry.space.kind == SPACE_CYLINDER)
		return refuse_block(fanuc, FAULT_NURBS_MODE,
				    "G06.2 needs G05 P10000, and no tool compensation or G07.1");
	if (take_whole(fanuc, 'P', &order))
		return -1;
	if (order < NURBS_MIN_ORDER || order > NURBS_MAX_ORDER)
		return refuse_block(fanuc, FAULT_NURBS_FORMAT,
				    "the rank P must be %d to %d, not %d", NURBS_MIN_ORDER,
				    NURBS_MAX_ORDER, order);
	if (axes < 1 || axes > MAX_SPLINE_AXES)
		return refuse_block(fanuc, FAULT_NURBS_FORMAT,
				    "a NURBS curve names 1 to %d axes in its first block, not %d",
				    MAX_SPLINE_AXES, axes);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (llabs(point->nm[axis] - fanuc->position.nm[axis]) > START_SLACK_NM)
			return refuse_block(
				fanuc, FAULT_NURBS_START,
				"the first control point lies %.4f mm from the tool along %c",
				nm_to_mm(point->nm[axis] - fanuc->position.nm[axis]),
				fanuc->machine->axis[axis].name);
	geometry_route(fanuc);
	nurbs_begin(&fanuc->geometry.nurbs, order);
	fanuc->geometry.nurbs_axes = words->named;
	return 0;
}

/* The position follows the control points, which increments count from; the tool, the spans. */
static int add_knot(struct fanuc *fanuc, double knot, bool has_point, const struct point *point)
{
	const struct word *word = has_point ? take_word(fanuc, 'R') : NULL;
	struct draft draft = route_draft(fanuc, ACTION_LINE, point);
	double weight = word ? word_value(word) : 1;
	struct vec control = draft.shape.to;
	enum nurbs_result result;

	if (word && weight <= 0)
		return refuse_word(fanuc, FAULT_NURBS_FORMAT, word, "a weight must be above zero");
	result = nurbs_add(&fanuc->geometry.nurbs, knot, has_point ? &control : NULL, weight,
			   &draft.shape);
	if (result > NURBS_LAST_SPAN)
		return refuse_block(
			fanuc, result == NURBS_FALLING_KNOT ? FAULT_NURBS_MODE : FAULT_NURBS_FORMAT,
			"%s", complaints[result]);
	fanuc->position = *point;
	if (result == NURBS_MORE)
		return 0;
	draft.curve_goes_on = result == NURBS_SPAN;
	if (result == NURBS_LAST_SPAN)
		fanuc->geometry.nurbs_axes = 0;
	return route_send(fanuc, &draft);
}

/* G06.2 */
int spline_run(struct fanuc *fanuc)
{
	bool begins = block_g(&fanuc->block, GROUP_MOTION) == G_NURBS;
	const struct word *knot = take_word(fanuc, 'K');
	struct axis_words words;
	struct point point;

	if (take_axes(fanuc, &words))
		return -1;
	if (!begins && !knot && !words.named && !peek_word(fanuc, 'R'))
		return 0;
	if (!knot || (!begins && !is_open(fanuc)))
		return refuse_block(
			fanuc, FAULT_NURBS_FORMAT,
			"a NURBS curve starts with G06.2, and each of its blocks has a knot K");
	point = route_target(fanuc, &words);
	fanuc->moves = false;
	if (begins && begin_curve(fanuc, &words, &point))
		return -1;
	if (words.named & ~fanuc->geometry.nurbs_axes)
		return refuse_block(
			fanuc, FAULT_NURBS_FORMAT,
			"%c is not among the axes that the first block of the curve names",
			fanuc->machine
				->axis[__builtin_ctz(words.named & ~fanuc->geometry.nurbs_axes)]
				.name);
	return add_knot(fanuc, word_value(knot), words.named || peek_word(fanuc, 'R'), &point);
}

/* G05.1 Q2: the axis words only name axes. */
int spline_smooth_on(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	struct axis_words words;

	if (take_axes(fanuc, &words))
		return -1;
	if (!machine->parameters.geometry.smooths || fanuc->state.modal.contour != CONTOUR_PRECISE)
		return refuse_block(fanuc, FAULT_SMOOTH,
				    "G05.1 Q2 needs G05 P10000, and parameter 8485#5 set to 1");
	if (!words.named || __builtin_popcount(words.named) > MAX_SPLINE_AXES)
		return refuse_block(fanuc, FAULT_SMOOTH, "G05.1 Q2 names 1 to %d axes, as X0 Y0 Z0",
				    MAX_SPLINE_AXES);
	for (int axis = 0; axis < machine->axis_count; axis++)
		if (words.named & 1U << axis && (words.nm[axis] || machine->axis[axis].rotary))
			return refuse_block(
				fanuc, FAULT_SMOOTH,
				"G05.1 Q2 takes only linear axes, each with 0; not this %c",
				machine->axis[axis].name);
	fanuc->geometry.smooth_axes = words.named;
	return 0;
}

bool spline_smooths(const struct fanuc *fanuc, const struct piece *piece)
{
	const struct geometry *geometry = &fanuc->geometry;
	struct vec step = vec_sub(piece->shape.to, piece->shape.from);

	if (!geometry->smooth_axes || fanuc->command != G_LINE || fanuc->block.exact_stop ||
	    fanuc->block.corner.address || geometry->space.kind == SPACE_POLAR ||
	    (compensation_is_on(fanuc) && geometry->style != STYLE_3D) ||
	    !cutter_is_idle(&geometry->contour.cutter) || piece->normal.side ||
	    fanuc_mode(fanuc, GROUP_POLAR_INPUT) != G_POLAR_INPUT_OFF ||
	    fanuc_mode(fanuc, GROUP_CORNER) != G_BLEND_MODE ||
	    fanuc_mode(fanuc, GROUP_FEED_MODE) != G_PER_MINUTE)
		return false;
	for (int axis = 0; axis < MAX_AXES; axis++)
		if (step.at[axis] != 0 && !(geometry->smooth_axes & 1U << axis))
			return false;
	return vec_length(step) > 0 &&
	       vec_length(step) < fanuc->machine->parameters.geometry.smooth_length / 1000.0;
}
