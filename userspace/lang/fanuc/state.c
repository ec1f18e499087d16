// SPDX-License-Identifier: GPL-2.0-only
#include "lang/fanuc/state.h"

#include <string.h>

/* A clearing reset restores these. It leaves G20/G21 and G22/G23 alone. */
static const enum g_number initial_codes[] = {
	G_RAPID,      G_PLANE_XY,	 G_ABSOLUTE,	    G_PER_MINUTE,      G_CUTTER_OFF,
	G_CYCLE_OFF,  G_RETURN_TO_START, G_SCALING_OFF,	    G_MACRO_OFF,       G_RPM,
	G_WORK_1,     G_BLEND_MODE,	 G_ROTATION_OFF,    G_POLAR_INPUT_OFF, G_NORMAL_OFF,
	G_INFEED_OFF, G_MIRROR_OFF,	 G_FLUCTUATION_OFF, G_POLAR_PATH_OFF,
};

enum axis_role plane_role(int plane, int side)
{
	static const enum axis_role xy[] = { ROLE_X, ROLE_Y };
	static const enum axis_role zx[] = { ROLE_Z, ROLE_X };
	static const enum axis_role yz[] = { ROLE_Y, ROLE_Z };

	if (plane == G_PLANE_XY)
		return xy[side];
	return plane == G_PLANE_ZX ? zx[side] : yz[side];
}

static void select_code(struct fanuc_modal *modal, enum g_number number)
{
	modal->g[gcode_find(number)->group] = number;
}

static void clear_modes(struct fanuc_modal *modal, const struct machine *machine)
{
	const struct parameters *parameters = &machine->parameters;

	for (size_t i = 0; i < ARRAY_SIZE(initial_codes); i++)
		select_code(modal, initial_codes[i]);
	if (parameters->start_in_g01)
		select_code(modal, G_LINE);
	if (parameters->start_in_g18)
		select_code(modal, G_PLANE_ZX);
	if (parameters->start_in_g19)
		select_code(modal, G_PLANE_YZ);
	if (parameters->start_in_g91)
		select_code(modal, G_INCREMENTAL);
	for (int side = 0; side < 2; side++)
		modal->plane_axis[side] =
			machine_find_role(machine, plane_role(modal->g[GROUP_PLANE], side));
	modal->work_system = 1;
	modal->feed_nm = modal->lead_nm = 0;
	modal->feed_is_rapid = modal->feed_is_digit = false;
	modal->d = 0;
}

void modal_power_on(struct fanuc_modal *modal, const struct machine *machine)
{
	memset(modal, 0, sizeof(*modal));
	clear_modes(modal, machine);
	select_code(modal, G_MM);
	select_code(modal, machine->parameters.start_in_g23 ? G_ZONE_OFF : G_ZONE_ON);
	modal->length_axis = -1;
	modal->run = 1;
	select_code(modal, G_LENGTH_OFF);
}

/* What was begun by one run must not act in the next. */
static void end_operations(struct fanuc_modal *modal)
{
	select_code(modal, G_CYCLE_OFF);
	select_code(modal, G_MACRO_OFF);
	select_code(modal, G_INFEED_OFF);
	select_code(modal, G_CUTTER_OFF);
	select_code(modal, G_POLAR_PATH_OFF);
	memset(&modal->hole, 0, sizeof(modal->hole));
	memset(&modal->grind, 0, sizeof(modal->grind));
	modal->locks[LOCKS_BLOCK] = modal->locks[LOCKS_FEED] = 0;
	modal->contour = CONTOUR_NORMAL;
	modal->precision = 0;
	modal->data_mode = DATA_OFF;
	modal->interruptible = modal->interrupted = false;
	modal->mid_block = modal->mid_contour = modal->finished = false;
	modal->run++;
}

void modal_reset(struct fanuc_modal *modal, const struct machine *machine)
{
	const struct parameters *parameters = &machine->parameters;

	if (modal->g[GROUP_MOTION] == G_NURBS)
		clear_modes(modal, machine);
	if (parameters->reset_clears_modes && modal->g[GROUP_SURFACE_SPEED] == G_SURFACE_SPEED)
		modal->speed = (int)lround(modal->rpm);
	if (parameters->reset_clears_modes)
		clear_modes(modal, machine);
	if (parameters->reset_clears_modes || parameters->reset_clears_local)
		memset(modal->local_nm, 0, sizeof(modal->local_nm));
	if (!parameters->reset_keeps_length)
		memset(modal->length_nm, 0, sizeof(modal->length_nm));
	if (!parameters->reset_keeps_length && parameters->reset_clears_modes) {
		select_code(modal, G_LENGTH_OFF);
		modal->h = 0;
	}
	modal->spindle = SPINDLE_STOP;
	modal->mist = modal->flood = false;
	if (!parameters->reset_keeps_length)
		modal->length_dropped = modal->g[GROUP_LENGTH] != G_LENGTH_OFF;
	end_operations(modal);
}
