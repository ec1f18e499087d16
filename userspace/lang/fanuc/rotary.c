// SPDX-License-Identifier: GPL-2.0-only
/* Rotary axes whose coordinates wrap, and the index table. Machine positions never wrap. */
#include "lang/fanuc/fanuc.h"
#include "lang/fanuc/mcodes.h"

#define FULL_TURN 360000

static int64_t turn_nm(const struct fanuc *fanuc, int axis)
{
	int turn = fanuc->machine->parameters.turn[axis];

	return (int64_t)(turn ? turn : FULL_TURN) * NM_PER_UM;
}

int rotary_index_axis(const struct fanuc *fanuc)
{
	return fanuc->machine->parameters.index_step ? machine_find_axis(fanuc->machine, 'B') : -1;
}

static bool wraps(const struct fanuc *fanuc, int axis)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	if (!fanuc->machine->axis[axis].rotary || geometry_is_unwound(&fanuc->geometry, axis))
		return false;
	return axis == rotary_index_axis(fanuc) ? parameters->index_wraps :
						  parameters->rolls_over[axis];
}

static int64_t within_turn(int64_t nm, int64_t turn)
{
	return (nm % turn + turn) % turn;
}

/* Less than a turn in the direction of @sense, or the short way if that is 0. */
static int64_t way_to(int64_t distance, int64_t turn, int sense)
{
	int64_t forward = within_turn(distance, turn);

	return forward && (sense ? sense < 0 : 2 * forward > turn) ? forward - turn : forward;
}

int64_t rotary_wrap(const struct fanuc *fanuc, int axis, int64_t nm)
{
	return wraps(fanuc, axis) ? within_turn(nm, turn_nm(fanuc, axis)) : nm;
}

int64_t rotary_nearest(const struct fanuc *fanuc, int axis, int64_t from, int64_t to)
{
	return wraps(fanuc, axis) ? from + way_to(to - from, turn_nm(fanuc, axis), 0) : to;
}

/* Where the absolute word @to leads. */
int64_t rotary_target(const struct fanuc *fanuc, int axis, int64_t from, int64_t to)
{
	if (!wraps(fanuc, axis) || !fanuc->machine->parameters.rolls_by_sign[axis])
		return rotary_nearest(fanuc, axis, from, to);
	return from + way_to((to < 0 ? -to : to) - from, turn_nm(fanuc, axis), to < 0 ? -1 : 1);
}

/* The M code gives the angle its sign; without it the table never turns back. */
static int64_t directed_way(const struct fanuc *fanuc, int64_t angle, int64_t turn, int sense)
{
	if (fanuc->machine->parameters.index_wraps)
		angle %= turn;
	if (sense < 0)
		return angle < 0 ? angle : -angle;
	return angle < 0 ? within_turn(angle, turn) : angle;
}

static int64_t index_way(const struct fanuc *fanuc, int axis, int64_t from, int64_t word_nm)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	bool absolute =
		parameters->index_is_absolute || fanuc_mode(fanuc, GROUP_DISTANCE) == G_ABSOLUTE;
	int sense = fanuc->m_roles & M_ROLE(M_INDEX_MINUS) ? -1 : 1;
	int64_t turn = turn_nm(fanuc, axis);

	if (!absolute)
		return parameters->index_minus_m && word_nm > 0 ? sense * word_nm : word_nm;
	if (parameters->index_minus_m)
		return directed_way(fanuc, word_nm - rotary_wrap(fanuc, axis, from), turn, sense);
	if (parameters->index_short_way)
		return way_to(word_nm - from, turn, 0);
	return parameters->index_wraps ? word_nm % turn - within_turn(from, turn) : word_nm - from;
}

void rotary_clamp(struct fanuc *fanuc, bool clamp)
{
	fanuc_emit(fanuc, ACTION_HANDSHAKE)->handshake =
		clamp ? HANDSHAKE_CLAMP : HANDSHAKE_UNCLAMP;
}

int rotary_index(struct fanuc *fanuc, int axis, const struct axis_words *words)
{
	int64_t step_nm = (int64_t)fanuc->machine->parameters.index_step * NM_PER_UM;
	struct point target = move_here(fanuc);
	int64_t way;

	if (words->named != 1U << axis)
		return refuse_block(fanuc, FAULT_INDEX_ALONE,
				    "the index table B must move in a block of its own");
	if (words->nm[axis] % step_nm)
		return refuse_block(fanuc, FAULT_INDEX_ANGLE,
				    "B%.3f is not a multiple of the table's %.3f degrees",
				    nm_to_mm(words->nm[axis]), nm_to_mm(step_nm));
	if (length_check_unchanged(fanuc))
		return -1;
	way = index_way(fanuc, axis, target.nm[axis], words->nm[axis]);
	if (!way)
		return 0;
	target.nm[axis] += way;
	rotary_clamp(fanuc, false);
	if (move_rapid(fanuc, &target, NULL))
		return -1;
	rotary_clamp(fanuc, true);
	return 0;
}
