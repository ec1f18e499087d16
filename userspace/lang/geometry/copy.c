// SPDX-License-Identifier: GPL-2.0-only
/* G72.1 and G72.2: the passes of a subprogram, each turned or shifted a step further. */
#include "lang/fanuc/fanuc.h"

/* Innermost first. */
void copy_add_steps(const struct geometry *geometry, struct transform *transform)
{
	for (int i = geometry->copy_count - 1; i >= 0; i--) {
		const struct copy *copy = &geometry->copies[i];

		transform_turn(transform, copy->axis, copy->center, copy->pass * copy->degrees);
		transform_shift(transform, copy->axis[0], copy->pass * copy->shift.x);
		transform_shift(transform, copy->axis[1], copy->pass * copy->shift.y);
	}
}

/* The block end position, as macros read it. */
struct point copy_position(const struct fanuc *fanuc)
{
	struct point here = move_here(fanuc);
	struct transform transform;
	struct vec point = { 0 };

	if (!fanuc->geometry.copy_count)
		return here;
	transform_init(&transform);
	copy_add_steps(&fanuc->geometry, &transform);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		point.at[axis] = nm_to_mm(here.nm[axis]);
	point = transform_point(&transform, &point);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		here.nm[axis] = llround(point.at[axis] * NM_PER_MM);
	return here;
}

static int take_turn(struct fanuc *fanuc, struct copy *copy)
{
	unsigned int both = 1U << copy->axis[0] | 1U << copy->axis[1];
	struct axis_words words;

	if (take_axes(fanuc, &words))
		return -1;
	if ((words.named & both) != both || !peek_word(fanuc, 'R'))
		return refuse_block(
			fanuc, FAULT_MISSING_WORD,
			"G72.1 needs the centre on both axes of the plane, and the angle R");
	copy->center =
		(struct xy){ nm_to_mm(words.nm[copy->axis[0]]), nm_to_mm(words.nm[copy->axis[1]]) };
	return take_angle(fanuc, 'R', &copy->degrees);
}

static int take_shift(struct fanuc *fanuc, struct copy *copy)
{
	double shift[2];

	if (!(fanuc->untaken & CENTER_ADDRESSES))
		return refuse_block(fanuc, FAULT_MISSING_WORD,
				    "G72.2 needs the shift in I, J and K");
	if (circle_take_center(fanuc, shift))
		return -1;
	copy->shift = (struct xy){ shift[0] / NM_PER_MM, shift[1] / NM_PER_MM };
	for (const char *address = "IJK"; *address; address++) {
		const struct word *word = peek_word(fanuc, *address);

		if (word && word_value(word) != 0)
			return refuse_word(fanuc, FAULT_GEOMETRY_VALUE, word,
					   "%s lies outside the plane that the figure is copied in",
					   word_name(word).text);
	}
	return 0;
}

/* The call itself is planned already, and is made when the block ends. */
int copy_run(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	const int *axis = geometry_plane(fanuc);
	bool turns = fanuc->command == G_COPY_TURNED;
	struct copy copy = {
		.code = fanuc->command,
		.depth = fanuc->state.flow.depth + 1,
		.axis = { axis[0], axis[1] },
		.work_system = fanuc->state.modal.work_system,
		.cutter = fanuc_mode(fanuc, GROUP_CUTTER),
		.offset_number = compensation_number(fanuc),
	};

	for (int i = 0; i < geometry->copy_count; i++)
		if (geometry->copies[i].code == copy.code)
			return refuse_block(
				fanuc, turns ? FAULT_COPY_TURN_NESTED : FAULT_COPY_SHIFT_NESTED,
				"%s stands in a figure that it is already copying",
				gcode_name(copy.code).text);
	if (geometry->follows_corner || fanuc_mode(fanuc, GROUP_POLAR_INPUT) != G_POLAR_INPUT_OFF)
		return geometry_refuse(fanuc, gcode_name(copy.code).text,
				       "G16, or within a corner");
	if (circle_check_axes(fanuc, 0, 0) ||
	    (turns ? take_turn(fanuc, &copy) : take_shift(fanuc, &copy)))
		return -1;
	/* The manual has any other word of such a block ignored. */
	fanuc->untaken = 0;
	if (fanuc->transfer.kind != TRANSFER_CALL)
		return 0;
	for (int side = 0; side < 2; side++)
		copy.start_nm[side] = move_here(fanuc).nm[axis[side]];
	geometry->copies[geometry->copy_count++] = copy;
	placement_rebuild(fanuc);
	return 0;
}

static const char *find_barred(const struct fanuc *fanuc, const struct copy *copy)
{
	const int *plane = geometry_plane(fanuc);
	int command = fanuc->command;

	if (plane[0] != copy->axis[0] || plane[1] != copy->axis[1])
		return "a change of the plane";
	if (fanuc->state.modal.work_system != copy->work_system)
		return "a change of the work system";
	if (fanuc_mode(fanuc, GROUP_CUTTER) != copy->cutter ||
	    (copy->cutter != G_CUTTER_OFF && compensation_number(fanuc) != copy->offset_number))
		return "a change of the cutter compensation";
	if (fanuc_mode(fanuc, GROUP_POLAR_INPUT) != G_POLAR_INPUT_OFF)
		return "G16";
	if (command >= G_CHECK_REFERENCE && command <= G_TO_FLOATING_REFERENCE)
		return "a reference return";
	if (command == G_MIRROR_ON || command == G_SCALING_ON || command == G_ROTATION_ON)
		return "mirror, scaling or rotation";
	return NULL;
}

int copy_check_block(struct fanuc *fanuc)
{
	const struct geometry *geometry = &fanuc->geometry;
	const char *barred = geometry->copy_count ? find_barred(fanuc, geometry->copies) : NULL;

	return barred ? geometry_refuse(fanuc, barred, "figure copy (G72.1, G72.2)") : 0;
}

/* After an M99. Each pass is programmed from the point where the first began. */
void copy_follow(struct fanuc *fanuc)
{
	struct geometry *geometry = &fanuc->geometry;
	const struct flow *flow = &fanuc->state.flow;
	struct copy *copy;

	if (!geometry->copy_count)
		return;
	copy = &geometry->copies[geometry->copy_count - 1];
	if (flow->depth < copy->depth) {
		geometry->copy_count--;
		placement_rebuild(fanuc);
		placement_rebase(fanuc);
	} else if (flow->frames[copy->depth].pass != copy->pass) {
		copy->pass = flow->frames[copy->depth].pass;
		placement_rebuild(fanuc);
		for (int side = 0; side < 2; side++)
			fanuc->position.nm[copy->axis[side]] =
				copy->start_nm[side] +
				state_offset_nm(&fanuc->state, copy->axis[side]);
		geometry->image = placement_image(fanuc, &fanuc->position);
		geometry->gap = true;
		geometry->remembers = false;
	}
}
