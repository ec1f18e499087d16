// SPDX-License-Identifier: GPL-2.0-only
/* What all hole cycles have in common: their data, the way to each hole, and the way out. */
#include "lang/cycle/hole.h"

#include <stdlib.h>
#include <string.h>

static int cycle_of(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_CYCLE);
}

static bool is_tapping(int cycle)
{
	return cycle == G_TAP || cycle == G_TAP_LEFT || cycle == G_RIGID_TAP ||
	       cycle == G_RIGID_TAP_LEFT;
}

/* Comes before the block's codes replace the modes. */
int hole_check_plane(struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;
	int plane = block_g(block, GROUP_PLANE), code = block_g(block, GROUP_CYCLE);
	bool leaves = code == G_NONE ? block_g(block, GROUP_MOTION) != G_NONE : !is_tapping(code);

	if (fanuc->state.modal.hole.rigid != RIGID_TAPPING || leaves || plane == G_NONE ||
	    plane == fanuc_mode(fanuc, GROUP_PLANE))
		return 0;
	return refuse_block(fanuc, FAULT_RIGID_AXIS,
			    "the plane cannot change in rigid tapping; cancel it with G80 first");
}

/* Of a cycle code and a code of group 01 in one block, the later counts. */
void hole_select(struct fanuc *fanuc, int before)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	const struct block *block = &fanuc->block;
	int code = block_g(block, GROUP_CYCLE);

	if (block_g(block, GROUP_MOTION) != G_NONE &&
	    (code == G_NONE || block->g[GROUP_MOTION].column > block->g[GROUP_CYCLE].column))
		modal->g[GROUP_CYCLE] = G_CYCLE_OFF;
	if (cycle_of(fanuc) == G_CYCLE_OFF && (before != G_CYCLE_OFF || code == G_CYCLE_OFF))
		memset(&modal->hole, 0, sizeof(modal->hole));
	else if (modal->hole.rigid == RIGID_TAPPING && !is_tapping(cycle_of(fanuc)))
		modal->hole.rigid = RIGID_OFF;
}

/* The data of a cycle that is cancelled in its own block are dropped with it. */
void hole_drop_data(struct fanuc *fanuc)
{
	if (block_g(&fanuc->block, GROUP_CYCLE) != G_NONE && cycle_of(fanuc) == G_CYCLE_OFF)
		take_ignore(fanuc, "KLPQR", "the hole cycle is cancelled");
}

/* M29 */
int hole_arm_rigid(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	if (is_tapping(cycle_of(fanuc)) && block_g(&fanuc->block, GROUP_CYCLE) == G_NONE)
		return refuse_block(
			fanuc, FAULT_RIGID_ORDER,
			"M29 stands within a tapping cycle; it belongs before G84 or G74, or beside it");
	modal->hole.rigid = RIGID_ARMED;
	if (modal->spindle != SPINDLE_STOP)
		spindle_set(fanuc, SPINDLE_STOP);
	return 0;
}

static struct point at_level(const struct fanuc *fanuc, int64_t level_nm)
{
	struct point point = fanuc->run.at;

	point.nm[fanuc->state.modal.hole.axis] = level_nm;
	return point;
}

int hole_rapid(struct fanuc *fanuc, int64_t level_nm)
{
	struct move_style tilted = { .feed = fanuc->machine->parameters.max_feed,
				     .exact_stop = true };
	struct point target = at_level(fanuc, level_nm);

	/* Under 3D conversion the rapids within a hole run at the highest cutting feed. */
	if (fanuc->geometry.space.kind == SPACE_TILTED && tilted.feed > 0)
		return move_line(fanuc, &target, &tilted);
	return move_rapid(fanuc, &target, NULL);
}

int hole_feed(struct fanuc *fanuc, int64_t level_nm, const struct move_style *style)
{
	struct move_style stopping = style ? *style : (struct move_style){ 0 };
	struct point target = at_level(fanuc, level_nm);

	stopping.exact_stop = true;
	return move_line(fanuc, &target, &stopping);
}

void hole_dwell(struct fanuc *fanuc)
{
	if (fanuc->state.modal.hole.dwell > 0)
		fanuc_dwell(fanuc, fanuc->state.modal.hole.dwell);
}

/* The programmed distance along the hole that the machine moves as @nm, whatever the scale. */
static int64_t unscaled(const struct fanuc *fanuc, int64_t nm)
{
	int axis = fanuc->state.modal.hole.axis;

	return geometry_fixed_step(fanuc, axis, nm).nm[axis];
}

int64_t hole_next_depth(const struct fanuc *fanuc)
{
	const struct cycle_run *run = &fanuc->run;
	int64_t q_nm = llabs(unscaled(fanuc, fanuc->state.modal.hole.q_nm));

	return q_nm && q_nm < llabs(run->bottom_nm - run->depth_nm) ?
		       run->depth_nm + run->sense * q_nm :
		       run->bottom_nm;
}

int64_t hole_above_depth(const struct fanuc *fanuc, int distance_um)
{
	const struct cycle_run *run = &fanuc->run;
	int64_t nm = llabs(unscaled(fanuc, (int64_t)distance_um * NM_PER_UM));

	return nm < llabs(run->depth_nm - run->r_nm) ? run->depth_nm - run->sense * nm : run->r_nm;
}

/* If the cycle brought a new tool length, the initial level is the safer of its two readings. */
static int64_t out_level(const struct fanuc *fanuc)
{
	const struct hole_data *hole = &fanuc->state.modal.hole;
	bool back = cycle_of(fanuc) == G_BACK_BORE;
	int inwards = back ? -fanuc->run.sense : fanuc->run.sense;

	if (!back && fanuc_mode(fanuc, GROUP_CYCLE_RETURN) == G_RETURN_TO_R)
		return fanuc->run.r_nm;
	return (hole->entry_nm - hole->initial_nm) * inwards < 0 ? hole->entry_nm :
								   hole->initial_nm;
}

int hole_out(struct fanuc *fanuc)
{
	return hole_rapid(fanuc, out_level(fanuc));
}

static void step_after_last_action(struct fanuc *fanuc)
{
	if (fanuc->action_count)
		fanuc->actions[fanuc->action_count - 1].flags |= ACTION_STEP_AFTER;
}

int hole_approach(struct fanuc *fanuc)
{
	int before = fanuc->action_count;

	if (hole_rapid(fanuc, fanuc->run.r_nm))
		return -1;
	if (fanuc->action_count > before)
		step_after_last_action(fanuc);
	return 0;
}

/* At the height where the tool is: a new length waits for the move to R. */
static int position(struct fanuc *fanuc)
{
	struct cycle_run *run = &fanuc->run;
	int axis = fanuc->state.modal.hole.axis;
	struct point target = move_target(fanuc, &run->words);

	run->at = target;
	target.nm[axis] -= unscaled(fanuc, fanuc->length_change_nm[axis]);
	if (block_g(&fanuc->block, GROUP_ONE_SHOT) == G_ONE_WAY)
		return straight_approach(fanuc, &target, run->words.named);
	return move_rapid(fanuc, &target, NULL);
}

static int begin_hole(struct fanuc *fanuc)
{
	struct cycle_run *run = &fanuc->run;
	int64_t levels[] = { run->r_nm, run->bottom_nm, out_level(fanuc) };
	int cycle = cycle_of(fanuc), before = fanuc->action_count;

	if (position(fanuc))
		return -1;
	if (fanuc->action_count > before)
		step_after_last_action(fanuc);
	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		struct point point = at_level(fanuc, levels[i]);

		if (move_check(fanuc, &point))
			return -1;
	}
	run->depth_nm = run->r_nm;
	run->spindle = fanuc->state.modal.spindle;
	if (is_tapping(cycle))
		return tap_begin(fanuc);
	if (cycle == G_DEEP_DRILL && fanuc->state.modal.hole.small)
		return drill_small_begin(fanuc);
	return cycle == G_FINE_BORE || cycle >= G_BORE ? bore_begin(fanuc) : drill_begin(fanuc);
}

int hole_next(struct fanuc *fanuc)
{
	if (--fanuc->run.repeats) {
		step_after_last_action(fanuc);
		fanuc->resume = begin_hole;
	}
	return 0;
}

/* A parallel axis drills if it is named beside the cycle code. */
static int find_axis(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	const struct hole_data *hole = &fanuc->state.modal.hole;
	int plane =
		machine->parameters.drill_by_plane ? fanuc_mode(fanuc, GROUP_PLANE) : G_PLANE_XY;
	int role = plane == G_PLANE_XY ? ROLE_Z : plane == G_PLANE_ZX ? ROLE_Y : ROLE_X;
	int basic = machine_find_role(machine, role),
	    parallel = machine_find_role(machine, role + ROLE_PARALLEL);

	if (hole->begun && machine->parameters.axis_role[hole->axis] % ROLE_PARALLEL == role)
		return hole->axis;
	if (parallel >= 0 && machine->parameters.drill_by_plane &&
	    peek_word(fanuc, machine->axis[parallel].name) &&
	    (basic < 0 || !peek_word(fanuc, machine->axis[basic].name)))
		return parallel;
	return basic;
}

static int begin_cycle(struct fanuc *fanuc)
{
	struct hole_data *hole = &fanuc->state.modal.hole;
	int axis = find_axis(fanuc), cycle = cycle_of(fanuc);

	if (axis < 0)
		return refuse_block(fanuc, FAULT_CONFLICT,
				    "the machine has no axis for %s to drill along",
				    gcode_name(cycle).text);
	if (hole->begun && axis != hole->axis)
		return refuse_block(
			fanuc, hole->rigid ? FAULT_RIGID_AXIS : FAULT_CONFLICT,
			"the drilling axis cannot change within a cycle; cancel it with G80 first");
	if (is_tapping(cycle) &&
	    (hole->rigid || cycle == G_RIGID_TAP || cycle == G_RIGID_TAP_LEFT ||
	     fanuc->machine->parameters.always_rigid))
		hole->rigid = RIGID_TAPPING;
	if (hole->begun)
		return 0;
	hole->begun = true;
	hole->axis = axis;
	hole->initial_nm = move_here(fanuc).nm[axis];
	hole->entry_nm = hole->initial_nm - unscaled(fanuc, fanuc->length_change_nm[axis]);
	return 0;
}

static int take_repeats(struct fanuc *fanuc)
{
	fanuc->run.repeats = 1;
	if (take_whole(fanuc,
		       fanuc->machine->parameters.fs15_format || !peek_word(fanuc, 'K') ? 'L' : 'K',
		       &fanuc->run.repeats))
		return -1;
	return subprogram_check_passes(fanuc, fanuc->run.repeats, 0);
}

/* Q and P are kept only from a block that drills. */
static int take_data(struct fanuc *fanuc)
{
	struct hole_data *hole = &fanuc->state.modal.hole, given = *hole;
	struct axis_words *words = &fanuc->run.words;
	bool incremental = fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL;
	bool has_r = peek_word(fanuc, 'R');

	/* The small-hole cycle dwells only in the block that has the P. */
	if (hole->small && cycle_of(fanuc) == G_DEEP_DRILL)
		given.dwell = 0;
	if (take_axes(fanuc, words) || take_length(fanuc, 'R', &given.r.nm) ||
	    take_length(fanuc, 'Q', &given.q_nm) || take_time(fanuc, &given.dwell) ||
	    take_repeats(fanuc) || (hole->small && feed_take_rate(fanuc, 'I', &given.travel_feed)))
		return -1;
	fanuc->moves = words->named || has_r;
	if (!fanuc->moves)
		return 0;
	if (has_r)
		given.r = (struct level){ given.r.nm, true, incremental };
	if (words->named & 1U << hole->axis)
		given.bottom = (struct level){ words->nm[hole->axis], true, incremental };
	given.q_nm = llabs(given.q_nm);
	*hole = given;
	words->named &= ~(1U << hole->axis);
	return 0;
}

static int run_external(struct fanuc *fanuc)
{
	bool signals = peek_word(fanuc, 'X') || peek_word(fanuc, 'Y');
	struct axis_words words;
	struct point target;

	if (move_take_target(fanuc, &words, &target) || move_rapid(fanuc, &target, NULL))
		return -1;
	if (signals)
		fanuc_emit(fanuc, ACTION_HANDSHAKE)->handshake = HANDSHAKE_EXTERNAL_OPERATION;
	return 0;
}

/* A level that was never given is an increment of zero. */
static int64_t resolve(const struct level *level, int64_t base_nm)
{
	return level->nm + (level->incremental || !level->given ? base_nm : 0);
}

int hole_run(struct fanuc *fanuc)
{
	const struct hole_data *hole = &fanuc->state.modal.hole;
	struct cycle_run *run = &fanuc->run;

	if (cycle_of(fanuc) == G_DRILL && fanuc->machine->parameters.g81_is_external)
		return run_external(fanuc);
	if (begin_cycle(fanuc) || take_data(fanuc))
		return -1;
	if (!fanuc->moves)
		return 0;
	if (!run->repeats) {
		fanuc->moves = run->words.named;
		return position(fanuc);
	}
	if (!hole->bottom.given)
		fanuc_warn(fanuc, FAULT_NO_DEPTH, 0, "%s has no %c, so the hole has no depth",
			   gcode_name(cycle_of(fanuc)).text, fanuc->machine->axis[hole->axis].name);
	run->r_nm = resolve(&hole->r, hole->initial_nm);
	run->bottom_nm = resolve(&hole->bottom, run->r_nm);
	run->sense = run->bottom_nm > run->r_nm ? 1 : -1;
	length_warn_dropped(fanuc, 1U << hole->axis);
	return begin_hole(fanuc);
}
