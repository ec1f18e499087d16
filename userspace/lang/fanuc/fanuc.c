// SPDX-License-Identifier: GPL-2.0-only
/* The order of things within an NC block. */
#include "lang/fanuc/fanuc.h"

#include <assert.h>
#include <string.h>

#include "lang/fanuc/mcodes.h"

enum command_trait {
	TAKES_P = 1 << 0,
	STRAIGHT = 1 << 1, /* can take up a change of the tool length */
	RETRACTS = 1 << 2, /* a tool change in the block waits for the move */
	FIXED = 1 << 3,	   /* goes to or from a fixed place of the machine, where retrace ends */
	INDEXES = 1 << 4,  /* may name the index table */
};

/* What a block does with its axis words. */
struct command {
	int (*run)(struct fanuc *fanuc);
	enum g_number number;
	unsigned int traits;
};

/* G81 stands for every hole cycle. */
static const struct command commands[] = {
	{ straight_run, G_LINE, STRAIGHT | INDEXES },
	{ straight_run, G_RAPID, STRAIGHT | INDEXES },
	{ circle_run, G_ARC_CW, 0 },
	{ circle_run, G_ARC_CCW, 0 },
	{ hole_run, G_DRILL, TAKES_P | STRAIGHT },
	{ probe_dwell, G_DWELL, TAKES_P },
	{ high_speed_select, G_HIGH_SPEED, TAKES_P },
	{ high_speed_fine, G_CONTOUR, 0 },
	{ high_speed_look_ahead, G_LOOK_AHEAD, TAKES_P },
	{ data_begin, G_SET_DATA, TAKES_P | INDEXES },
	{ reference_check, G_CHECK_REFERENCE, STRAIGHT | FIXED },
	{ reference_go, G_TO_REFERENCE, STRAIGHT | RETRACTS | FIXED | INDEXES },
	{ reference_come_back, G_FROM_REFERENCE, STRAIGHT | FIXED },
	{ reference_go, G_TO_OTHER_REFERENCE, TAKES_P | STRAIGHT | RETRACTS | FIXED },
	{ reference_go, G_TO_FLOATING_REFERENCE, STRAIGHT | RETRACTS | FIXED },
	{ probe_skip, G_SKIP, TAKES_P | STRAIGHT },
	{ straight_thread, G_THREAD, 0 },
	{ probe_gauge, G_GAUGE, STRAIGHT },
	{ placement_mirror, G_MIRROR_OFF, INDEXES },
	{ placement_mirror, G_MIRROR_ON, INDEXES },
	{ placement_scale, G_SCALING_ON, TAKES_P | INDEXES },
	{ placement_turn, G_ROTATION_ON, 0 },
	{ copy_run, G_COPY_TURNED, TAKES_P },
	{ copy_run, G_COPY_SHIFTED, TAKES_P },
	{ compensation_pivot, G_PIVOT, 0 },
	{ involute_run, G_INVOLUTE_CW, 0 },
	{ involute_run, G_INVOLUTE_CCW, 0 },
	{ exponential_run, G_EXPONENTIAL_PLUS, 0 },
	{ exponential_run, G_EXPONENTIAL_MINUS, 0 },
	{ spline_run, G_NURBS, TAKES_P },
	{ spaces_idle_axis, G_IDLE_AXIS, 0 },
	{ spaces_cylinder, G_CYLINDER, INDEXES },
	{ offsets_set_local, G_LOCAL_ORIGIN, INDEXES },
	{ reference_machine_move, G_MACHINE_MOVE, STRAIGHT | RETRACTS | FIXED },
	{ straight_one_way, G_ONE_WAY, STRAIGHT },
	{ grind_run, G_PLUNGE_GRIND, TAKES_P },
	{ grind_run, G_GAUGED_GRIND, TAKES_P },
	{ grind_run, G_STEADY_GRIND, TAKES_P },
	{ grind_run, G_STEPPED_GRIND, TAKES_P },
	{ offsets_set_position, G_SET_POSITION, INDEXES },
	{ offsets_clear_shift, G_CLEAR_SHIFT, INDEXES },
};

static int command_number(const struct fanuc *fanuc)
{
	int one_shot = block_g(&fanuc->block, GROUP_ONE_SHOT);
	bool drills = fanuc_mode(fanuc, GROUP_CYCLE) != G_CYCLE_OFF;

	/* The manual gives G53 no effect under G91, and G11 none outside a data input mode. */
	if (one_shot == G_END_DATA || (one_shot >= G_LONGER && one_shot <= G_TWICE_SHORTER) ||
	    (one_shot == G_ONE_WAY && drills) ||
	    (one_shot == G_MACHINE_MOVE && fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL))
		one_shot = G_NONE;
	if (one_shot != G_NONE)
		return one_shot;
	if (block_g(&fanuc->block, GROUP_MIRROR) != G_NONE)
		return block_g(&fanuc->block, GROUP_MIRROR);
	if (block_g(&fanuc->block, GROUP_SCALING) == G_SCALING_ON)
		return G_SCALING_ON;
	if (block_g(&fanuc->block, GROUP_ROTATION) == G_ROTATION_ON)
		return G_ROTATION_ON;
	return drills ? G_DRILL : fanuc_mode(fanuc, GROUP_MOTION);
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

/* Beside a call, an L could count holes or passes. */
static bool leaves_p_to_call(const struct fanuc *fanuc, int code)
{
	return fanuc->m_roles & M_ROLE(M_CALL) && !(fanuc->block.addresses & ADDRESS('L')) &&
	       (code == G_CHIP_BREAK || code == G_DRILL || code == G_DEEP_DRILL || code == G_BORE ||
		code == G_BORE_STOP);
}

static int check_p_is_free(struct fanuc *fanuc, const struct command *command)
{
	int system = block_g(&fanuc->block, GROUP_WORK_SYSTEM);
	/* M98 cannot do without its P, and G54 can. */
	bool selects = system == G_WORK_EXTRA ||
		       (system == G_WORK_1 && !(fanuc->m_roles & M_ROLE(M_CALL)));
	bool calls = fanuc->m_roles & (M_ROLE(M_CALL) | M_ROLE(M_RETURN) | M_ROLE(M_INTERRUPT_ON));
	int code = command->number == G_DRILL ? block_g(&fanuc->block, GROUP_CYCLE) :
						(int)command->number;
	bool takes = command->traits & TAKES_P && code != G_NONE && !leaves_p_to_call(fanuc, code);

	if (!(fanuc->block.addresses & ADDRESS('P')) || selects + calls + takes < 2)
		return 0;
	return refuse_word(fanuc, selects ? FAULT_OFFSET_NUMBER : FAULT_CONFLICT,
			   &fanuc->block.words['P' - 'A'],
			   "the P could belong to %s or to %s; give each a block of its own",
			   gcode_name(selects ? system : code).text,
			   calls ? "the M code" : gcode_name(code).text);
}

static int check_command(struct fanuc *fanuc, const struct command *command)
{
	int index_axis = rotary_index_axis(fanuc);

	if (command->traits & FIXED && command->number != G_MACHINE_MOVE &&
	    fanuc_mode(fanuc, GROUP_CYCLE) != G_CYCLE_OFF)
		return refuse_block(fanuc, FAULT_REFERENCE_IN_CYCLE,
				    "%s stands in the cycle %s; cancel that with G80 first",
				    gcode_name(command->number).text,
				    gcode_name(fanuc_mode(fanuc, GROUP_CYCLE)).text);
	if (index_axis >= 0 && peek_word(fanuc, 'B') && !(command->traits & INDEXES))
		return refuse_block(fanuc, FAULT_INDEX_ALONE,
				    "only G00, G01 and G28 can move the index table B");
	if (fanuc_mode(fanuc, GROUP_INFEED) == G_INFEED_ON && command->number > G_ARC_CCW)
		return refuse_block(fanuc, FAULT_CONFLICT,
				    "the profile of G161 is made of G01, G02 and G03 only");
	return check_p_is_free(fanuc, command);
}

static int run_command(struct fanuc *fanuc, const struct command *command)
{
	int actions_before = fanuc->action_count;

	if (!(command->traits & STRAIGHT) && length_check_unchanged(fanuc))
		return -1;
	if (command->run(fanuc))
		return -1;
	if (fanuc->moves && fanuc->state.modal.hole.rigid == RIGID_ARMED &&
	    !(fanuc->m_roles & M_ROLE(M_RIGID) && command->number == G_RAPID))
		return refuse_block(fanuc, FAULT_RIGID_MOVE,
				    "an axis moves between M29 and its G84 or G74; position first");
	if (fanuc->block.exact_stop && fanuc->action_count == actions_before)
		fanuc_dwell(fanuc, 0);
	return 0;
}

static int run_words(struct fanuc *fanuc)
{
	const struct command *command;
	bool move_first;

	if (modes_select(fanuc))
		return -1;
	command = find_command(fanuc);
	fanuc->command = command->number;
	if (command->traits & FIXED)
		fanuc->flags |= ACTION_NO_REVERSE;
	if (check_command(fanuc, command) || circle_select_plane(fanuc) ||
	    offsets_select_system(fanuc) || geometry_select_modes(fanuc) ||
	    length_select(fanuc, (command->traits & (STRAIGHT | FIXED)) == STRAIGHT) ||
	    feed_read(fanuc) || geometry_read_words(fanuc))
		return -1;

	/* "G91 G28 Z0 M06" means to leave the work first, and only then to change the tool. */
	move_first = command->traits & RETRACTS && fanuc->m_roles & M_ROLE(M_TOOL_CHANGE);
	if (move_first && run_command(fanuc, command))
		return -1;
	if (auxiliary_before_move(fanuc))
		return -1;
	if (command->number == G_DRILL)
		auxiliary_builder_codes(fanuc);
	return move_first ? 0 : run_command(fanuc, command);
}

/* A word is left over. That is an alarm unless it cannot stand for a G code that is missing. */
static int check_spare_words(struct fanuc *fanuc)
{
	for (const char *address = "IJK"; *address; address++)
		if (peek_word(fanuc, *address) && word_value(peek_word(fanuc, *address)) == 0)
			take_word(fanuc, *address);
	hole_drop_data(fanuc);
	if (!fanuc->moves && fanuc->m_roles & (M_ROLE(M_BUILDER) | M_ROLE(M_ORIENT)))
		take_ignore(fanuc, "LPQR", "an M code takes no arguments unless it calls a macro");
	return take_check_none_left(fanuc);
}

/* Does nothing while the block has steps left. */
int fanuc_finish_block(struct fanuc *fanuc)
{
	if (fanuc->resume)
		return 0;
	memset(fanuc->length_change_nm, 0, sizeof(fanuc->length_change_nm));
	life_count_time(fanuc);
	auxiliary_after_move(fanuc);
	if (fanuc->geometry.routing && geometry_end_block(fanuc))
		return -1;
	return fanuc->state.modal.finished ? 0 : subprogram_transfer(fanuc);
}

static bool is_bare_transfer(const struct fanuc *fanuc)
{
	return !fanuc->untaken && !fanuc->block.groups &&
	       (!fanuc->block.m_count || (fanuc->block.m_count == 1 && fanuc->transfer.kind));
}

static bool has_g_word(const struct block *block)
{
	for (int i = 0; i < block->word_count; i++)
		if (block->list[i].address == 'G')
			return true;
	return false;
}

int fanuc_run_block(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int called;

	if (modal->data_mode != DATA_OFF)
		return block_sort(fanuc) ? -1 : data_run_block(fanuc);
	if (fanuc->block.label >= 0)
		modal->label = fanuc->block.label;
	if (modal->contour == CONTOUR_FAST_LINES && !has_g_word(&fanuc->block))
		return block_sort(fanuc) ? -1 : high_speed_line(fanuc);
	called = call_macro(fanuc);
	if (called > 0 && fanuc->block.corner.address)
		return refuse_word(fanuc, FAULT_STRAY_WORD, &fanuc->block.corner,
				   "a macro call takes no chamfer or corner radius");
	if (called)
		return called < 0 ? -1 : 0;
	fanuc->moves = false;
	if (block_sort(fanuc) || auxiliary_check(fanuc) || subprogram_prepare(fanuc))
		return -1;
	if (fanuc->cut_into && !is_bare_transfer(fanuc))
		interrupt_settle(fanuc, false);
	if (run_words(fanuc) || (fanuc->untaken && check_spare_words(fanuc)))
		return -1;
	return fanuc_finish_block(fanuc);
}
