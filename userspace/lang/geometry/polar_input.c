// SPDX-License-Identifier: GPL-2.0-only
/* G16: the first axis of the plane gives a radius, the second an angle. */
#include "lang/fanuc/fanuc.h"

/* The same position, as far as whole nanometres can tell. */
#define SAME_MM 2e-6

/* The word was taken as a length. Its digits mean the same angle under G20 as under G21. */
static double microdegrees_of(const struct fanuc *fanuc, const struct axis_words *words, int axis)
{
	const struct word *word = &fanuc->block.words[fanuc->machine->axis[axis].name - 'A'];
	bool whole_units = fanuc_is_in_units(fanuc, word);

	if (fanuc_mode(fanuc, GROUP_UNITS) != G_INCH || fanuc->machine->axis[axis].rotary)
		return (double)words->nm[axis];
	return round((double)words->nm[axis] / MM_PER_INCH * (whole_units ? 1 : 10));
}

void polar_input_apply(struct fanuc *fanuc, const struct axis_words *words, struct point *target)
{
	bool incremental = fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL;
	struct geometry *geometry = &fanuc->geometry;
	const int *axis = geometry_plane(fanuc);
	struct point position = move_here(fanuc);
	struct xy here;
	bool has_radius, has_angle;

	if (axis[0] < 0 || axis[1] < 0)
		return;
	has_radius = words->named & 1U << axis[0];
	has_angle = words->named & 1U << axis[1];
	if (!has_radius && !has_angle)
		return;
	here = (struct xy){ nm_to_mm(position.nm[axis[0]]), nm_to_mm(position.nm[axis[1]]) };
	/* Unless the last polar block brought the tool here, it is seen from the origin. */
	if (!geometry->polar_known || xy_distance(here, geometry->polar_end) > SAME_MM) {
		geometry->pole = (struct xy){ 0, 0 };
		geometry->polar_radius = xy_length(here);
		geometry->polar_degrees =
			incremental && has_radius ? 0 : atan2(here.y, here.x) / RADIANS_PER_DEGREE;
	}
	if (has_radius) {
		geometry->pole = incremental ? here : (struct xy){ 0, 0 };
		geometry->polar_radius = nm_to_mm(words->nm[axis[0]]);
	}
	/* Summed in microdegrees, which are whole, so that steps round a circle do not drift. */
	if (has_angle)
		geometry->polar_degrees =
			fmod((incremental ? round(geometry->polar_degrees * 1e6) : 0) +
				     microdegrees_of(fanuc, words, axis[1]),
			     360e6) /
			1e6;
	geometry->polar_end = xy_add_scaled(geometry->pole, geometry->polar_radius,
					    xy_heading(geometry->polar_degrees));
	geometry->polar_known = true;
	target->nm[axis[0]] = llround(geometry->polar_end.x * NM_PER_MM);
	target->nm[axis[1]] = llround(geometry->polar_end.y * NM_PER_MM);
}
