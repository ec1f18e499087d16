// SPDX-License-Identifier: GPL-2.0-only
/* S, M03 to M05, M19, constant surface speed, and the watch on the speed. */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"
#include "lang/fanuc/mcodes.h"

#define MAX_SPEED_WORD 99999
#define MM_PER_FOOT 304.8

static bool is_surface_mode(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_SURFACE_SPEED) == G_SURFACE_SPEED;
}

static struct surface_speed surface_of(const struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	double max_rpm = fanuc->machine->spindle.max_rpm;

	return (struct surface_speed){
		.speed = modal->speed *
			 (fanuc_mode(fanuc, GROUP_UNITS) == G_INCH ? MM_PER_FOOT : 1000),
		.center = nm_to_mm(state_offset_nm(&fanuc->state, modal->surface_axis)),
		.max_rpm = modal->surface_max_rpm ? fmin(max_rpm, modal->surface_max_rpm) : max_rpm,
		.axis = modal->surface_axis,
	};
}

static double rpm_at(const struct fanuc *fanuc, const struct point *machine_point)
{
	struct surface_speed surface;
	double circle;

	if (!is_surface_mode(fanuc))
		return fmin(fanuc->state.modal.speed, fanuc->machine->spindle.max_rpm);
	surface = surface_of(fanuc);
	circle = 2 * M_PI * fabs(nm_to_mm(machine_point->nm[surface.axis]) - surface.center);
	if (surface.speed == 0)
		return 0;
	return surface.speed >= surface.max_rpm * circle ? surface.max_rpm : surface.speed / circle;
}

void spindle_run_at(struct fanuc *fanuc, enum spindle_state state, double rpm)
{
	struct action *action = fanuc_emit(fanuc, ACTION_SPINDLE);

	fanuc->state.modal.spindle = state;
	fanuc->state.modal.rpm = fmin(rpm, fanuc->machine->spindle.max_rpm);
	action->spindle.state = state;
	if (state != SPINDLE_STOP)
		action->spindle.rpm = fanuc->state.modal.rpm;
}

void spindle_set(struct fanuc *fanuc, enum spindle_state state)
{
	spindle_run_at(fanuc, state, rpm_at(fanuc, &fanuc->position));
}

void spindle_orient(struct fanuc *fanuc)
{
	fanuc->state.modal.spindle = SPINDLE_STOP;
	fanuc_emit(fanuc, ACTION_ORIENT);
}

/* Under G96 a @cut carries the rule, and a rapid, which has none, the speed of its end. */
void spindle_follow(struct fanuc *fanuc, const struct point *machine_target, struct move *cut)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	double rpm;

	if (!is_surface_mode(fanuc) || modal->spindle == SPINDLE_STOP)
		return;
	rpm = rpm_at(fanuc, machine_target);
	if (cut) {
		cut->surface = surface_of(fanuc);
		modal->rpm = rpm;
	} else if (rpm != modal->rpm) {
		spindle_run_at(fanuc, modal->spindle, rpm);
	}
}

static int select_surface(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int number = 0;

	if (take_whole(fanuc, 'P', &number))
		return -1;
	if (!number)
		number = fanuc->machine->parameters.surface_axis;
	if (number > fanuc->machine->axis_count)
		return refuse_block(fanuc, FAULT_SURFACE_AXIS,
				    "G96 names axis %d, and the machine has %d", number,
				    fanuc->machine->axis_count);
	modal->surface_axis = number ? number - 1 : 0;
	modal->speed = modal->surface_speed;
	return 0;
}

static int select_watch(struct fanuc *fanuc, bool on)
{
	int *watch = fanuc->state.modal.watch;
	struct action *action;

	for (int i = 0; on && i < 3; i++)
		if (take_whole(fanuc, (char)('P' + i), &watch[i]))
			return -1;
	if (watch[1] > 100 || watch[2] > 100)
		return refuse_block(fanuc, FAULT_RANGE, "Q and R of G26 are percentages up to 100");
	action = fanuc_emit(fanuc, ACTION_SPINDLE_WATCH);
	action->watch.on = on;
	action->watch.delay_ms = watch[0];
	action->watch.arrived_percent = watch[1];
	action->watch.alarm_percent = watch[2];
	action->watch.least_rpm = fanuc->machine->parameters.least_fluctuation;
	return 0;
}

/* G25, G26, G96 and G97. Comes before the block's codes replace the modes. */
int spindle_select_mode(struct fanuc *fanuc)
{
	int speed_mode = block_g(&fanuc->block, GROUP_SURFACE_SPEED);
	int watch_mode = block_g(&fanuc->block, GROUP_FLUCTUATION);

	if (speed_mode == G_RPM && is_surface_mode(fanuc))
		fanuc->state.modal.speed = (int)lround(fanuc->state.modal.rpm);
	if (speed_mode == G_SURFACE_SPEED && select_surface(fanuc))
		return -1;
	if (watch_mode == G_FLUCTUATION_ON ||
	    (watch_mode != G_NONE && watch_mode != fanuc_mode(fanuc, GROUP_FLUCTUATION)))
		return select_watch(fanuc, watch_mode == G_FLUCTUATION_ON);
	return 0;
}

static int take_speed(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	bool is_limit = block_g(&fanuc->block, GROUP_ONE_SHOT) == G_SET_POSITION;
	int *speed = is_limit ? &modal->surface_max_rpm : &modal->speed;

	if (modal->hole.rigid == RIGID_ARMED && !(fanuc->m_roles & M_ROLE(M_RIGID)) &&
	    block_g(&fanuc->block, GROUP_CYCLE) == G_NONE)
		return refuse_block(
			fanuc, FAULT_RIGID_ORDER,
			"an S stands between M29 and its G84 or G74; put it beside M29");
	if (take_whole(fanuc, 'S', speed))
		return -1;
	if (*speed > MAX_SPEED_WORD)
		return refuse_block(fanuc, FAULT_TOO_MANY_DIGITS, "S%d has more than 5 digits",
				    *speed);
	if (is_surface_mode(fanuc))
		modal->surface_speed = modal->speed;
	return 0;
}

int spindle_read(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	bool changes =
		peek_word(fanuc, 'S') || block_g(&fanuc->block, GROUP_SURFACE_SPEED) != G_NONE;
	uint32_t roles = fanuc->m_roles;

	if (peek_word(fanuc, 'S') && take_speed(fanuc))
		return -1;
	if (roles & M_ROLE(M_RIGID))
		return hole_arm_rigid(fanuc);
	if (roles & (M_ROLE(M_SPINDLE_CW) | M_ROLE(M_SPINDLE_CCW)))
		spindle_set(fanuc, roles & M_ROLE(M_SPINDLE_CW) ? SPINDLE_CW : SPINDLE_CCW);
	else if (changes && modal->spindle != SPINDLE_STOP && !(roles & M_ROLE(M_SPINDLE_STOP)) &&
		 rpm_at(fanuc, &fanuc->position) != modal->rpm)
		spindle_set(fanuc, modal->spindle);
	return 0;
}
