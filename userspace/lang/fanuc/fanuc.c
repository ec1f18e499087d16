// SPDX-License-Identifier: GPL-2.0-only
/* The order of things within a block. */
#include "lang/fanuc/fanuc.h"

#include <assert.h>
#include <string.h>

void fanuc_init(struct fanuc *fanuc, const struct machine *machine, struct journal *journal)
{
	memset(fanuc, 0, sizeof(*fanuc));
	fanuc->machine = machine;
	fanuc->journal = journal;
	tape_init(&fanuc->tape);
	modal_power_on(&fanuc->state.modal, machine);
}

void fanuc_set_position(struct fanuc *fanuc, const struct vec *position)
{
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		fanuc->exact_position.at[axis] = position->at[axis];
		fanuc->position.nm[axis] = llround(position->at[axis] * NM_PER_MM);
	}
}

struct action *fanuc_emit(struct fanuc *fanuc, enum action_kind kind)
{
	struct action *action = &fanuc->actions[fanuc->action_count];

	assert(fanuc->action_count < FANUC_MAX_ACTIONS);
	fanuc->action_count++;
	*action = (struct action){
		.kind = kind,
		.block = fanuc->block_number,
		.place = fanuc->block.place,
	};
	return action;
}

static int run_dwell(struct fanuc *fanuc)
{
	const struct word *skip = peek_word(fanuc, 'Q');

	if (skip)
		return refuse_word(fanuc, FAULT_NOT_BUILT, skip,
				   "a dwell that a signal ends (G04 Q) is not built");
	return take_dwell(fanuc, &fanuc_emit(fanuc, ACTION_DWELL)->seconds);
}

/* The axis words of G50.1 name axes to mirror no longer; they are not a move. */
static int run_mirror_off(struct fanuc *fanuc)
{
	struct axis_words words;

	return take_axes(fanuc, &words);
}

/* What a block does with its axis words. */
struct command {
	int (*run)(struct fanuc *fanuc);
	enum g_number number;
	bool takes_p;
	bool straight; /* can take up a change of the tool length */
	bool retracts; /* a tool change in the block waits for the move */
};

static const struct command commands[] = {
	{ move_straight, G_LINE, .straight = true },
	{ move_straight, G_RAPID, .straight = true },
	{ .run = circle_run, G_ARC_CW },
	{ .run = circle_run, G_ARC_CCW },
	{ run_dwell, G_DWELL, .takes_p = true },
	{ offsets_set_data, G_SET_DATA, .takes_p = true },
	{ reference_check, G_CHECK_REFERENCE, .straight = true },
	{ reference_go, G_TO_REFERENCE, .straight = true, .retracts = true },
	{ reference_come_back, G_FROM_REFERENCE, .straight = true },
	{ reference_go, G_TO_OTHER_REFERENCE, .takes_p = true, .straight = true, .retracts = true },
	{ reference_go, G_TO_FLOATING_REFERENCE, .straight = true, .retracts = true },
	{ .run = run_mirror_off, G_MIRROR_OFF },
	{ .run = offsets_set_local, G_LOCAL_ORIGIN },
	{ reference_machine_move, G_MACHINE_MOVE, .straight = true, .retracts = true },
	{ .run = offsets_set_position, G_SET_POSITION },
	{ .run = offsets_clear_shift, G_CLEAR_SHIFT },
};

static int command_number(const struct fanuc *fanuc)
{
	int one_shot = block_g(&fanuc->block, GROUP_ONE_SHOT);

	/* The manual gives G53 no effect under G91, and G11 none outside a data input mode. */
	if (one_shot == G_END_DATA ||
	    (one_shot == G_MACHINE_MOVE && fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL))
		one_shot = G_NONE;
	if (one_shot != G_NONE)
		return one_shot;
	if (block_g(&fanuc->block, GROUP_MIRROR) == G_MIRROR_OFF)
		return G_MIRROR_OFF;
	return fanuc_mode(fanuc, GROUP_MOTION);
}

static const struct command *find_command(const struct fanuc *fanuc)
{
	int number = command_number(fanuc);
	size_t i = 0;

	while ((int)commands[i].number != number) {
		i++;
		assert(i < ARRAY_SIZE(commands));
	}
	return &commands[i];
}

static int check_repeats(struct fanuc *fanuc)
{
	const struct word *repeat = &fanuc->block.repeat;

	if (!repeat->address || !fanuc->machine->parameters.refuse_repeats)
		return 0;
	return refuse_word(fanuc, FAULT_REPEATED_WORD, repeat,
			   "%s would replace an earlier word of the block", word_name(repeat).text);
}

static void select_modes(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int feed_mode = modal->g[GROUP_FEED_MODE];

	for (uint32_t groups = fanuc->block.groups & ~(1U << GROUP_ONE_SHOT); groups;
	     groups &= groups - 1) {
		int group = __builtin_ctz(groups);

		modal->g[group] = fanuc->block.g[group].number;
	}
	/* An F means something else in each mode, so none is carried over. */
	if (modal->g[GROUP_FEED_MODE] != feed_mode)
		modal->feed_nm = 0;
}

static int check_p_is_free(struct fanuc *fanuc, const struct command *command)
{
	int system = block_g(&fanuc->block, GROUP_WORK_SYSTEM);
	const struct word *p = peek_word(fanuc, 'P');

	if (!p || !command->takes_p || (system != G_WORK_1 && system != G_WORK_EXTRA))
		return 0;
	return refuse_word(fanuc, FAULT_OFFSET_NUMBER, p,
			   "%s could belong to %s or to %s; give each a block of its own",
			   word_name(p).text, gcode_name(system).text,
			   gcode_name(command->number).text);
}

static int run_command(struct fanuc *fanuc, const struct command *command)
{
	int actions_before = fanuc->action_count;

	if (!command->straight && offsets_check_length_unchanged(fanuc))
		return -1;
	if (command->run(fanuc))
		return -1;
	if (fanuc->block.exact_stop && fanuc->action_count == actions_before)
		fanuc_emit(fanuc, ACTION_DWELL);
	return 0;
}

static int run_block(struct fanuc *fanuc)
{
	const struct command *command;
	bool move_first;

	if (check_repeats(fanuc) || auxiliary_check(fanuc))
		return -1;
	select_modes(fanuc);
	command = find_command(fanuc);
	if (check_p_is_free(fanuc, command) || circle_select_plane(fanuc) ||
	    offsets_select_system(fanuc) || offsets_select_length(fanuc) || feed_read(fanuc))
		return -1;

	/* "G91 G28 Z0 M06" means to leave the work first, and only then to change the tool. */
	move_first = command->retracts && auxiliary_changes_tool(fanuc);
	if (move_first && run_command(fanuc, command))
		return -1;
	if (auxiliary_before_move(fanuc))
		return -1;
	if (!move_first && run_command(fanuc, command))
		return -1;
	auxiliary_after_move(fanuc);
	return take_check_none_left(fanuc);
}

int fanuc_step(struct fanuc *fanuc, uint64_t block_number, struct alarm *alarm)
{
	int status = tape_read(&fanuc->tape, &fanuc->block, alarm);

	if (status <= 0)
		return status;
	fanuc->alarm = alarm;
	fanuc->block_number = block_number;
	fanuc->untaken = fanuc->block.addresses & ~(ADDRESS('N') | ADDRESS('O'));
	fanuc->state.modal.bytes_done = fanuc->tape.text.mark.offset;
	return run_block(fanuc) ? -1 : 1;
}
