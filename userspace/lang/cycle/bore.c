// SPDX-License-Identifier: GPL-2.0-only
/* G76 and G85 to G89. A spindle that a cycle stops starts again the way it turned before. */
#include <stdlib.h>

#include "lang/cycle/hole.h"

static void restart_spindle(struct fanuc *fanuc)
{
	if (fanuc->run.spindle != SPINDLE_STOP)
		spindle_set(fanuc, fanuc->run.spindle);
}

/* Moves the tool off the wall by Q (@sense 1) or back to the centre (-1), at its present level. */
static int move_aside(struct fanuc *fanuc, int sense)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	const struct hole_data *hole = &fanuc->state.modal.hole;
	int drilling = parameters->axis_role[hole->axis] % ROLE_PARALLEL - ROLE_X;
	int role = ROLE_X + (drilling + 1 + parameters->shift_on_second) % 3;
	int number = parameters->shift_axis[hole->axis];
	int axis = number ? abs(number) - 1 : machine_find_role(fanuc->machine, role);
	struct point step;
	bool negative = number ? number < 0 : parameters->shift_is_negative;

	if (axis < 0 || axis >= fanuc->machine->axis_count || axis == hole->axis)
		return refuse_block(
			fanuc, FAULT_CONFLICT,
			"the parameters name no axis across the hole for the cycle to shift along");
	if (!hole->q_nm)
		return refuse_block(fanuc, FAULT_MISSING_WORD,
				    "%s needs Q, the shift that clears the tool",
				    gcode_name(fanuc_mode(fanuc, GROUP_CYCLE)).text);
	/* The spindle is oriented in the machine, so no transform may turn or scale the shift. */
	step = geometry_fixed_step(fanuc, axis, (negative ? -sense : sense) * hole->q_nm);
	for (int i = 0; i < MAX_AXES; i++)
		fanuc->run.at.nm[i] += step.nm[i];
	return hole_rapid(fanuc, move_here(fanuc).nm[hole->axis]);
}

static int leave_shifted(struct fanuc *fanuc)
{
	hole_dwell(fanuc);
	spindle_orient(fanuc);
	if (move_aside(fanuc, 1) || hole_out(fanuc) || move_aside(fanuc, -1))
		return -1;
	restart_spindle(fanuc);
	return hole_next(fanuc);
}

static int back_bore(struct fanuc *fanuc)
{
	spindle_orient(fanuc);
	if (move_aside(fanuc, 1) || hole_approach(fanuc) || move_aside(fanuc, -1))
		return -1;
	restart_spindle(fanuc);
	return hole_feed(fanuc, fanuc->run.bottom_nm, NULL) ? -1 : leave_shifted(fanuc);
}

/* From wherever the operator has left the tool: along the axis first, and only then across. */
static int after_hand_retraction(struct fanuc *fanuc)
{
	struct point centre = fanuc->run.at;

	fanuc->run.at = move_here(fanuc);
	if ((fanuc->run.at.nm[fanuc->state.modal.hole.axis] - fanuc->run.r_nm) * fanuc->run.sense >
		    0 &&
	    hole_rapid(fanuc, fanuc->run.r_nm))
		return -1;
	restart_spindle(fanuc);
	if (hole_out(fanuc))
		return -1;
	fanuc->run.at = centre;
	return hole_out(fanuc) ? -1 : hole_next(fanuc);
}

int bore_begin(struct fanuc *fanuc)
{
	int cycle = fanuc_mode(fanuc, GROUP_CYCLE);
	const struct cycle_run *run = &fanuc->run;

	if (cycle == G_BACK_BORE)
		return back_bore(fanuc);
	if (hole_approach(fanuc) || hole_feed(fanuc, run->bottom_nm, NULL))
		return -1;
	if (cycle == G_FINE_BORE)
		return leave_shifted(fanuc);
	if (cycle == G_BORE_BY_HAND || cycle == G_BORE_DWELL)
		hole_dwell(fanuc);
	if (cycle == G_BORE || cycle == G_BORE_DWELL)
		return hole_feed(fanuc, run->r_nm, NULL) || hole_out(fanuc) ? -1 : hole_next(fanuc);
	spindle_set(fanuc, SPINDLE_STOP);
	if (cycle == G_BORE_BY_HAND) {
		fanuc_emit(fanuc, ACTION_HANDSHAKE)->handshake = HANDSHAKE_MANUAL_RETRACT;
		fanuc->sensing = fanuc->barrier = true;
		fanuc->resume = after_hand_retraction;
		return 0;
	}
	if (hole_out(fanuc))
		return -1;
	restart_spindle(fanuc);
	return hole_next(fanuc);
}
