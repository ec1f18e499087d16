// SPDX-License-Identifier: GPL-2.0-only
/* Tool life: groups of tools that stand in for each other. */
#include <string.h>

#include "lang/fanuc/fanuc.h"

#define ABSENT (-1)
#define OFFSET_OF_TOOL 99
#define MAX_USES 9999
#define MAX_MINUTES 4300
#define TICK_SECONDS 4

enum {
	ENTRY_ADD = 1,
	ENTRY_DELETE = 2
};
enum {
	LIFE_IN_USES = 1,
	LIFE_IN_MINUTES = 2
};

static int group_count(const struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	return LIFE_GROUPS / 8 << (2 * parameters->life_groups_x4 + parameters->life_groups_x2);
}

static struct life_group *group_of(struct fanuc *fanuc, int group)
{
	return &fanuc->state.memory.life_groups[group - 1];
}

/* The remainder keeps a group within the table even after the parameters have changed its size. */
static struct life_tool *tool_of(struct fanuc *fanuc, int group, int index)
{
	return &fanuc->state.memory
			.life_tools[((group - 1) * (LIFE_TOOLS / group_count(fanuc)) + index) %
				    LIFE_TOOLS];
}

static void clear_group(struct fanuc *fanuc, int group)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	memset(group_of(fanuc, group), 0, sizeof(struct life_group));
	fanuc_record(fanuc, group_of(fanuc, group));
	if (modal->life_now.group == group)
		modal->life_now.group = 0;
	if (modal->life_next.group == group)
		modal->life_next.group = 0;
}

/* G10 L3 */
int life_begin_data(struct fanuc *fanuc)
{
	int entry = ABSENT;

	if (take_whole(fanuc, 'P', &entry))
		return -1;
	if (entry != ABSENT && entry != ENTRY_ADD && entry != ENTRY_DELETE)
		return refuse_block(fanuc, FAULT_LIFE_FORMAT, "G10 L3 takes P1, P2 or no P");
	for (int group = 1; entry == ABSENT && group <= LIFE_GROUPS; group++)
		clear_group(fanuc, group);
	fanuc->state.modal.data_mode = entry == ENTRY_DELETE ? DATA_LIFE_DELETE : DATA_LIFE;
	fanuc->state.modal.data_group = 0;
	return 0;
}

static int check_group_number(struct fanuc *fanuc, int group)
{
	if (group >= 1 && group <= group_count(fanuc))
		return 0;
	return refuse_block(fanuc, FAULT_LIFE_GROUP, "the tool groups are 1 to %d, not %d",
			    group_count(fanuc), group);
}

static int open_group(struct fanuc *fanuc)
{
	int unit = fanuc->machine->parameters.life_in_minutes ? LIFE_IN_MINUTES : LIFE_IN_USES;
	int number = 0, life = ABSENT;
	struct life_group *group;

	if (take_whole(fanuc, 'P', &number) || check_group_number(fanuc, number))
		return -1;
	clear_group(fanuc, number);
	if (fanuc->state.modal.data_mode == DATA_LIFE_DELETE)
		return 0;
	if (take_whole(fanuc, 'L', &life) || take_whole(fanuc, 'Q', &unit))
		return -1;
	if (life == ABSENT)
		return refuse_block(fanuc, FAULT_LIFE_NO_HEAD, "group %d needs an L, its life",
				    number);
	if (unit != LIFE_IN_USES && unit != LIFE_IN_MINUTES)
		return refuse_block(fanuc, FAULT_LIFE_FORMAT,
				    "Q1 counts uses and Q2 minutes; Q%d is neither", unit);
	if (life < 1 || life > (unit == LIFE_IN_USES ? MAX_USES : MAX_MINUTES))
		return refuse_block(fanuc, FAULT_LIFE_VALUE,
				    "a life is 1 to %d uses or 1 to %d minutes, not %d", MAX_USES,
				    MAX_MINUTES, life);
	group = group_of(fanuc, number);
	group->timed = unit == LIFE_IN_MINUTES;
	group->life = group->timed ? life * 60 : life;
	fanuc_record(fanuc, group);
	fanuc->state.modal.data_group = number;
	return 0;
}

static int add_tool(struct fanuc *fanuc)
{
	int number = fanuc->state.modal.data_group;
	struct life_tool tool = { .number = ABSENT }, *slot;
	struct life_group *group;

	if (!number)
		return refuse_block(fanuc, FAULT_LIFE_NO_HEAD,
				    "a group begins with P, its number, and L, its life");
	if (take_whole(fanuc, 'T', &tool.number) || take_whole(fanuc, 'H', &tool.h) ||
	    take_whole(fanuc, 'D', &tool.d))
		return -1;
	if (tool.number == ABSENT)
		return refuse_block(fanuc, FAULT_LIFE_NO_TOOL, "a tool of a group needs a T");
	if (tool.h > MAX_TOOL_OFFSET || tool.d > MAX_TOOL_OFFSET)
		return refuse_block(fanuc, FAULT_OFFSET_NUMBER,
				    "the tool offsets are numbered up to %d", MAX_TOOL_OFFSET);
	group = group_of(fanuc, number);
	if (group->count == LIFE_TOOLS / group_count(fanuc))
		return refuse_block(fanuc, FAULT_LIFE_FULL, "group %d is full with %d tools",
				    number, group->count);
	slot = tool_of(fanuc, number, group->count++);
	*slot = tool;
	fanuc_record(fanuc, slot);
	fanuc_record(fanuc, group);
	return 0;
}

int life_run_data(struct fanuc *fanuc)
{
	if (peek_word(fanuc, 'P') && open_group(fanuc))
		return -1;
	return fanuc->untaken ? add_tool(fanuc) : 0;
}

/* Within one run a group that counts uses stays with its tool. */
static int choose(struct fanuc *fanuc, int number)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct life_group *group;
	int tried = 0;

	if (check_group_number(fanuc, number))
		return -1;
	group = group_of(fanuc, number);
	if (!group->count)
		return refuse_block(fanuc, FAULT_LIFE_UNKNOWN, "tool group %d is not registered",
				    number);
	if (group->timed || group->counted_in_run != modal->run)
		while (tried < group->count &&
		       tool_of(fanuc, number, (group->current + tried) % group->count)->used >=
			       group->life)
			tried++;
	if (tried == group->count)
		fanuc_signal(fanuc, SIGNAL_TOOLS_SPENT, true);
	group->current =
		tried == group->count ? tried - 1 : (group->current + tried) % group->count;
	fanuc_record(fanuc, group);
	modal->life_next = (struct life_choice){ number, group->current };
	modal->next_tool = tool_of(fanuc, number, group->current)->number;
	return 0;
}

static void wear(struct fanuc *fanuc, int amount)
{
	const struct life_choice *now = &fanuc->state.modal.life_now;
	struct life_tool *tool = tool_of(fanuc, now->group, now->index);

	tool->used = (int)fmin((double)tool->used + amount, WORD_MAX);
	fanuc_record(fanuc, &tool->used);
}

static void load(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct life_group *group;

	modal->tool = modal->next_tool;
	modal->life_now = modal->life_next;
	modal->life_seconds = 0;
	if (!modal->life_now.group)
		return;
	group = group_of(fanuc, modal->life_now.group);
	if (!group->timed && group->counted_in_run != modal->run)
		wear(fanuc, 1);
	group->counted_in_run = modal->run;
	fanuc_record(fanuc, group);
}

/* A T word, or -1, and whether M06 stands beside it. Sets the next tool and that in the spindle. */
int life_select(struct fanuc *fanuc, int t, bool changes)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct fanuc_modal *modal = &fanuc->state.modal;
	int group =
		parameters->life_base && t > parameters->life_base ? t - parameters->life_base : 0;

	if (t == ABSENT && parameters->life_base && parameters->life_t_is_now)
		return refuse_block(fanuc, FAULT_LIFE_NO_TOOL,
				    "under tool change type D, M06 needs a T in its block");
	if (group && changes && !parameters->life_t_is_now) {
		if (!parameters->life_t_is_next && group != modal->life_now.group)
			return refuse_block(
				fanuc, FAULT_LIFE_WRONG_GROUP,
				"T%d beside M06 must name the group of the outgoing tool; select the new one in an earlier block",
				t);
		load(fanuc);
		return parameters->life_t_is_next ? choose(fanuc, group) : 0;
	}
	if (group && choose(fanuc, group))
		return -1;
	if (!group && t != ABSENT) {
		modal->next_tool = t;
		modal->life_next.group = 0;
	}
	if (changes)
		load(fanuc);
	return 0;
}

/* H99 and D99 stand for the offsets of the tool in the spindle. */
int life_offset(struct fanuc *fanuc, char address, int *number)
{
	const struct life_choice *now = &fanuc->state.modal.life_now;
	const struct life_tool *tool;

	if (*number != OFFSET_OF_TOOL || !fanuc->machine->parameters.life_base)
		return 0;
	if (!now->group)
		return refuse_block(fanuc, FAULT_LIFE_NO_GROUP,
				    "%c99 needs a tool of a group in the spindle, after its M06",
				    address);
	tool = tool_of(fanuc, now->group, now->index);
	*number = address == 'H' ? tool->h : tool->d;
	return 0;
}

void life_count_time(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	double seconds;

	if (modal->life_seconds < TICK_SECONDS)
		return;
	seconds = floor(modal->life_seconds / TICK_SECONDS) * TICK_SECONDS;
	modal->life_seconds -= seconds;
	if (modal->life_now.group && group_of(fanuc, modal->life_now.group)->timed)
		wear(fanuc, (int)fmin(seconds, WORD_MAX));
}
