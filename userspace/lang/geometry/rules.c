// SPDX-License-Identifier: GPL-2.0-only
/* From Fanuc's parameters to the rules of a contour. */
#include "lang/fanuc/fanuc.h"

#define MAX_CHORD_ERROR_MM 0.0005
#define MIN_CHORD_ERROR_MM 1e-6

static double thousandths(int count)
{
	return count / 1000.0;
}

static int first_set(int preferred, int other)
{
	return preferred ? preferred : other;
}

/* The planner ramps before it interpolates, so the parameters for that case come first. */
static void set_corner_rules(const struct fanuc *fanuc, struct contour_rules *rules)
{
	const struct geometry_parameters *parameters = &fanuc->machine->parameters.geometry;
	bool ahead = fanuc->state.modal.contour != CONTOUR_NORMAL;

	rules->by_speed_step = parameters->slows_by_step;
	rules->sharp_degrees =
		thousandths(ahead ? parameters->ahead_angle : parameters->sharp_angle);
	rules->corner_feed =
		first_set(ahead ? parameters->ahead_corner_feed : parameters->corner_feed,
			  parameters->release_feed);
	for (int axis = 0; axis < MAX_AXES; axis++)
		rules->max_speed_step[axis] =
			first_set(parameters->axis_speed_step[axis],
				  first_set(parameters->speed_step, parameters->late_speed_step));
}

void rules_update(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	const struct geometry_parameters *parameters = &machine->parameters.geometry;
	struct contour_rules *rules = &fanuc->geometry.contour.track.rules;

	*rules = (struct contour_rules){
		.chord_error = fmax(fmin(MAX_CHORD_ERROR_MM, machine->path_tolerance / 4),
				    MIN_CHORD_ERROR_MM),
		.max_feed = machine->parameters.max_feed,
		.starts_around = parameters->starts_around,
		.least_link = thousandths(parameters->least_link),
		.least_arc_ratio = parameters->least_arc_percent / 100.0,
		.inner_degrees = parameters->inner_angle,
		.inner_ratio = parameters->inner_percent / 100.0,
		.inner_before = thousandths(parameters->inner_before),
		.inner_after = thousandths(parameters->inner_after),
		.involute_acceleration = parameters->involute_acceleration * 60.0 * 60.0,
		.least_curve_feed = parameters->least_curve_feed,
		.least_involute_ratio = parameters->least_involute_percent / 100.0,
		.turn_feed = parameters->normal_feed,
		.least_turn_degrees = thousandths(parameters->normal_angle),
		.least_turn_move = thousandths(parameters->normal_move),
	};
	if (parameters->spiral_radius)
		rules->spiral_acceleration = (double)parameters->spiral_feed *
					     parameters->spiral_feed /
					     thousandths(parameters->spiral_radius);
	for (int axis = 0; axis < MAX_AXES; axis++)
		rules->max_axis_feed[axis] = machine->parameters.max_axis_feed[axis];
	set_corner_rules(fanuc, rules);
}

/* G62 */
int rules_check_inner_corners(struct fanuc *fanuc)
{
	const struct geometry_parameters *parameters = &fanuc->machine->parameters.geometry;

	if (parameters->inner_angle >= 2 && parameters->inner_angle <= 178 &&
	    parameters->inner_percent >= 1 && parameters->inner_percent <= 100)
		return 0;
	return refuse_block(
		fanuc, FAULT_INNER_CORNER_SETTING,
		"G62 needs 2 to 178 degrees in parameter 1711 and 1 to 100 percent in 1712; they hold %d and %d",
		parameters->inner_angle, parameters->inner_percent);
}
