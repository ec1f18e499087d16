// SPDX-License-Identifier: GPL-2.0-only
/* G75, G77, G78 and G79. A loop is two halves, each of an in-feed, a dwell and a stroke. */
#include <stdlib.h>
#include <string.h>

#include "lang/fanuc/fanuc.h"

enum phase {
	INFEED,
	DWELL,
	STROKE,
	PHASES_A_HALF,
	PHASES_A_LOOP = 2 * PHASES_A_HALF
};

static int cycle_of(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_MOTION);
}

void grind_select(struct fanuc *fanuc)
{
	int one_shot = block_g(&fanuc->block, GROUP_ONE_SHOT);
	struct grind_data *grind = &fanuc->state.modal.grind;

	if (cycle_of(fanuc) < G_PLUNGE_GRIND || (one_shot != G_NONE && one_shot != G_DWELL))
		memset(grind, 0, sizeof(*grind));
}

static int infeed_axis(const struct fanuc *fanuc)
{
	return machine_find_role(fanuc->machine,
				 cycle_of(fanuc) <= G_GAUGED_GRIND ? ROLE_Y : ROLE_Z);
}

/* I or J, cut down to what is left of K. */
static int64_t take_infeed(struct fanuc *fanuc, int half)
{
	const struct grind_data *grind = &fanuc->state.modal.grind;
	int64_t nm = grind->infeed_nm[half], left_nm = grind->total_nm - fanuc->run.depth_nm;

	if (nm * (double)left_nm >= 0 && llabs(nm) > llabs(left_nm))
		nm = left_nm;
	if (!left_nm)
		nm = 0;
	fanuc->run.depth_nm += nm;
	return nm;
}

static int stroke(struct fanuc *fanuc, int half, const struct move_style *style)
{
	const struct grind_data *grind = &fanuc->state.modal.grind;
	struct point target = move_here(fanuc);

	target.nm[grind->axis] = fanuc->run.at.nm[grind->axis] + (half ? 0 : grind->stroke_nm);
	if (cycle_of(fanuc) == G_STEADY_GRIND)
		target.nm[infeed_axis(fanuc)] += take_infeed(fanuc, half);
	if (fanuc->run.dressing_nm) {
		target.nm[machine_find_role(fanuc->machine, ROLE_Y)] += fanuc->run.dressing_nm;
		target.nm[machine_find_axis(fanuc->machine, 'V')] += 2 * fanuc->run.dressing_nm;
	}
	return move_line(fanuc, &target, style);
}

static int run_phase(struct fanuc *fanuc, enum phase phase, int half)
{
	const struct grind_data *grind = &fanuc->state.modal.grind;
	bool gauged = cycle_of(fanuc) == G_GAUGED_GRIND;
	struct move_style style = { .exact_stop = true };
	struct point target = move_here(fanuc);

	if (gauged)
		style.skip = (struct skip){ phase == STROKE ? SKIP_LATCH : SKIP_STOP, 1 };
	if (phase == STROKE) {
		style.flags = half ? ACTION_STEP_AFTER : 0;
		return stroke(fanuc, half, &style);
	}
	if (phase == DWELL && grind->dwell > 0) {
		fanuc_dwell(fanuc, grind->dwell)->skip = style.skip;
		fanuc->sensing = fanuc->barrier = gauged;
	}
	if (phase == DWELL || cycle_of(fanuc) == G_STEADY_GRIND)
		return 0;
	style.feed = grind->rate;
	target.nm[infeed_axis(fanuc)] += take_infeed(fanuc, half);
	return move_line(fanuc, &target, &style);
}

/* A step runs a whole loop, unless a phase has to wait for the gauge. */
static int grind_step(struct fanuc *fanuc)
{
	struct cycle_run *run = &fanuc->run;
	int axis = fanuc->state.modal.grind.axis;

	if (fanuc->skipped) {
		struct point start = move_here(fanuc);

		start.nm[axis] = run->at.nm[axis];
		return move_line(fanuc, &start, &(struct move_style){ .exact_stop = true });
	}
	if (run->phase == PHASES_A_LOOP && run->depth_nm == fanuc->state.modal.grind.total_nm)
		return 0;
	fanuc->resume = grind_step;
	for (run->phase %= PHASES_A_LOOP; run->phase < PHASES_A_LOOP && !fanuc->barrier;
	     run->phase++)
		if (run_phase(fanuc, run->phase % PHASES_A_HALF, run->phase / PHASES_A_HALF))
			return -1;
	return 0;
}

static int take_data(struct fanuc *fanuc, int *dressing)
{
	struct grind_data *grind = &fanuc->state.modal.grind;
	bool steps_alike = cycle_of(fanuc) == G_STEADY_GRIND && !peek_word(fanuc, 'J');
	struct axis_words words;

	if (take_axes(fanuc, &words) || take_length(fanuc, 'I', &grind->infeed_nm[0]) ||
	    take_length(fanuc, 'J', &grind->infeed_nm[1]) ||
	    take_length(fanuc, 'K', &grind->total_nm) || feed_take_rate(fanuc, 'R', &grind->rate) ||
	    take_time(fanuc, &grind->dwell) || take_whole(fanuc, 'L', dressing))
		return -1;
	if (steps_alike)
		grind->infeed_nm[1] = grind->infeed_nm[0];
	if (__builtin_popcount(words.named) > 1)
		return refuse_block(fanuc, FAULT_CONFLICT,
				    "a grinding cycle strokes along one axis");
	if (words.named) {
		grind->axis = __builtin_ctz(words.named);
		grind->stroke_nm = words.nm[grind->axis];
	}
	return 0;
}

static int check_data(struct fanuc *fanuc, int dressing)
{
	const struct grind_data *grind = &fanuc->state.modal.grind;
	double progress =
		(double)(grind->infeed_nm[0] + grind->infeed_nm[1]) * (double)grind->total_nm;

	if (!grind->stroke_nm ||
	    (grind->rate == 0 && grind->total_nm && cycle_of(fanuc) != G_STEADY_GRIND))
		return refuse_block(
			fanuc, FAULT_MISSING_WORD,
			"a grinding cycle needs a stroke in X or Z, and R, the feed of its in-feeds");
	if (infeed_axis(fanuc) < 0 || infeed_axis(fanuc) == grind->axis)
		return refuse_block(
			fanuc, FAULT_CONFLICT,
			"the cycle needs an in-feed axis apart from that of its stroke");
	if (grind->total_nm && progress <= 0)
		return refuse_block(fanuc, FAULT_RANGE,
				    "I and J together must lead towards the total depth K");
	if (dressing > MAX_TOOL_OFFSET)
		return refuse_block(fanuc, FAULT_OFFSET_NUMBER,
				    "L%d: the offsets are numbered up to %d", dressing,
				    MAX_TOOL_OFFSET);
	if (dressing && (machine_find_axis(fanuc->machine, 'V') < 0 ||
			 machine_find_role(fanuc->machine, ROLE_Y) < 0))
		return refuse_block(fanuc, FAULT_CONFLICT,
				    "continuous dressing needs the axes Y and V");
	return 0;
}

int grind_run(struct fanuc *fanuc)
{
	uint32_t before = fanuc->untaken;
	int dressing = 0;

	if (take_data(fanuc, &dressing))
		return -1;
	fanuc->moves = (before ^ fanuc->untaken) & ~(ADDRESS('R') | ADDRESS('P') | ADDRESS('L'));
	if (!fanuc->moves)
		return 0;
	if (check_data(fanuc, dressing))
		return -1;
	fanuc->run = (struct cycle_run){ .at = move_here(fanuc),
					 .dressing_nm = length_stored_nm(fanuc, dressing) };
	fanuc->skipped = false;
	return grind_step(fanuc);
}
