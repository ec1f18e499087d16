// SPDX-License-Identifier: GPL-2.0-only
/* G31, G37 and G04: what a signal can end. The rest of a probing block runs once the result is in.
 */
#include <stdlib.h>

#include "lang/fanuc/fanuc.h"

#define ABSENT (-1)
#define CONTINUOUS 90
#define FIRST_INPUT 1U

static struct point latched_point(const struct fanuc *fanuc)
{
	struct vec at = fanuc->skipped ? fanuc->live.latch : geometry_machine_position(fanuc);
	struct point point = { 0 };

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		point.nm[axis] = llround(at.at[axis] * NM_PER_MM);
	return point;
}

static int keep_latch(struct fanuc *fanuc)
{
	struct point latch = latched_point(fanuc);

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		fanuc->state.memory.skip_nm[axis] =
			latch.nm[axis] - state_origin_nm(&fanuc->state, axis);
	fanuc_record(fanuc, &fanuc->state.memory.skip_nm);
	return 0;
}

/* A stage without inputs of its own has the input of its number. */
static int find_stage(struct fanuc *fanuc, char address, int stage, unsigned int *inputs)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	if (stage < 1 || stage > (int)ARRAY_SIZE(parameters->stage_inputs))
		return refuse_block(fanuc, FAULT_RANGE,
				    "the stages of a skip are %c1 to %c4, not %c%d", address,
				    address, address, stage);
	*inputs = parameters->stage_inputs[stage - 1] ?
			  (unsigned int)parameters->stage_inputs[stage - 1] :
			  FIRST_INPUT << (stage - 1);
	return 0;
}

int probe_skip(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct move_style style = { .skip.mode = SKIP_STOP };
	struct axis_words words;
	struct point target;
	int stage = 1;

	if (take_whole(fanuc, 'P', &stage) || move_take_target(fanuc, &words, &target))
		return -1;
	if (stage == CONTINUOUS) {
		if (__builtin_popcount(words.named) != 1)
			return refuse_block(fanuc, FAULT_SKIP_AXES,
					    "G31 P90 moves exactly one axis");
		style.skip.mode = parameters->latch_both_edges ? SKIP_LATCH_EDGES : SKIP_LATCH;
		style.skip.inputs = parameters->latch_inputs ?
					    (unsigned int)parameters->latch_inputs :
					    FIRST_INPUT;
	} else if (find_stage(fanuc, 'P', stage, &style.skip.inputs)) {
		return -1;
	}
	if (!parameters->skip_overridable && fanuc_mode(fanuc, GROUP_FEED_MODE) != G_PER_TURN)
		style.flags = ACTION_NO_OVERRIDE;
	length_warn_dropped(fanuc, words.named);
	fanuc->skipped = false;
	fanuc->resume = keep_latch;
	return move_line(fanuc, &target, &style);
}

static int keep_gauged_length(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int axis = __builtin_ctz(fanuc->run.words.named);
	int64_t window_nm = (int64_t)fanuc->machine->parameters.gauge_window * NM_PER_UM;
	int64_t error_nm = latched_point(fanuc).nm[axis] -
			   llround(geometry_end_of(fanuc, &fanuc->run.at).at[axis] * NM_PER_MM);
	int64_t wear_nm = fanuc->state.memory.tool_nm[modal->h][LENGTH_WEAR];

	if (fanuc->read_live && !fanuc->skipped)
		return refuse_block(
			fanuc, FAULT_GAUGE_SIGNAL,
			"the gauge gave no signal up to %.3f mm past the commanded point",
			nm_to_mm(window_nm));
	if (llabs(error_nm) > window_nm)
		return refuse_block(
			fanuc, FAULT_GAUGE_SIGNAL,
			"the gauge signalled %.3f mm from the commanded point; at most %.3f is allowed",
			nm_to_mm(llabs(error_nm)), nm_to_mm(window_nm));
	if (modal->g[GROUP_LENGTH] != G_LENGTH_OFF && !modal->length_dropped &&
	    axis == modal->length_axis)
		modal->length_nm[axis] += error_nm;
	return offsets_store_tool(
		fanuc, modal->h, LENGTH_WEAR,
		wear_nm + (modal->g[GROUP_LENGTH] == G_LENGTH_MINUS ? -error_nm : error_nm));
}

static int check_gauge(struct fanuc *fanuc, unsigned int named)
{
	if (fanuc->geometry.space.kind != SPACE_PLAIN ||
	    fanuc_mode(fanuc, GROUP_SCALING) != G_SCALING_OFF)
		return geometry_refuse(fanuc, "G37", "scaling or a 3D conversion");
	if (fanuc->block.addresses & ADDRESS('H'))
		return refuse_block(fanuc, FAULT_GAUGE_H, "give the H in a block before G37");
	if (!fanuc->state.modal.h)
		return refuse_block(fanuc, FAULT_GAUGE_NO_H,
				    "G37 needs an earlier H, the offset to correct");
	if (fanuc_mode(fanuc, GROUP_DISTANCE) != G_ABSOLUTE || __builtin_popcount(named) != 1)
		return refuse_block(fanuc, FAULT_GAUGE_AXIS,
				    "G37 takes the absolute position of the gauge on one axis");
	if (!fanuc->machine->parameters.gauge_feed)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "the measuring feed of G37, parameter 6241, is zero");
	return 0;
}

int probe_gauge(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct move_style style = { .feed = parameters->gauge_feed,
				    .flags = ACTION_NO_OVERRIDE,
				    .skip.mode = SKIP_GAUGE };
	struct cycle_run *run = &fanuc->run;
	struct point slow, end;
	int64_t way, slow_nm;
	int axis, sense;

	if (move_take_target(fanuc, &run->words, &run->at) || check_gauge(fanuc, run->words.named))
		return -1;
	axis = __builtin_ctz(run->words.named);
	way = run->at.nm[axis] - move_here(fanuc).nm[axis];
	if (!way)
		return refuse_block(fanuc, FAULT_GAUGE_AXIS,
				    "the tool is at the gauge already, so G37 has no direction");
	sense = way < 0 ? -1 : 1;
	/* The rapid must not enter the window, where contact is to be expected. */
	slow_nm = (int64_t)fmax(parameters->gauge_approach, parameters->gauge_window) * NM_PER_UM;
	slow = end = run->at;
	slow.nm[axis] -= sense * (slow_nm && slow_nm < llabs(way) ? slow_nm : llabs(way));
	/* Without a machine, the contact is taken to come at the commanded point. */
	if (fanuc->read_live)
		end.nm[axis] += sense * (int64_t)parameters->gauge_window * NM_PER_UM;
	fanuc->resume = keep_gauged_length;
	return move_rapid(fanuc, &slow, NULL) ? -1 : move_line(fanuc, &end, &style);
}

int probe_dwell(struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;
	unsigned int inputs = fanuc->machine->parameters.dwell_inputs;
	int stage = ABSENT;
	double time;

	if (take_dwell(fanuc, &time) || take_whole(fanuc, 'Q', &stage) ||
	    (stage != ABSENT && find_stage(fanuc, 'Q', stage, &inputs)))
		return -1;
	if (time > 0 && fanuc->machine->parameters.dwell_in_turns &&
	    modal->g[GROUP_FEED_MODE] == G_PER_TURN) {
		if (modal->spindle == SPINDLE_STOP || modal->rpm == 0)
			return refuse_block(
				fanuc, FAULT_CONFLICT,
				"the dwell counts turns of the spindle, which is not turning");
		time *= 60 / modal->rpm;
	}
	fanuc_dwell(fanuc, time)->skip = (struct skip){ inputs ? SKIP_STOP : SKIP_NONE, inputs };
	return 0;
}
