// SPDX-License-Identifier: GPL-2.0-only
/* What lies between program and machine coordinates: work systems, shifts, the offset memory. */
#include <stdlib.h>
#include <string.h>

#include "lang/fanuc/fanuc.h"

/* The L of a G10. */
enum data_kind {
	DATA_OLD_TOOL_WEAR = 1,
	DATA_WORK = 2,
	DATA_FIRST_TOOL = 10,
	DATA_EXTRA_WORK = 20,
};

#define ABSENT (-1)

/* The greatest offsets, in least input increments. */
#define MAX_WORK_OFFSET WORD_MAX
#define MAX_TOOL_GEOMETRY 999999
#define MAX_TOOL_WEAR 99999

static int find_extra_system(struct fanuc *fanuc, int number, int *system)
{
	if (number < 1 || number > WORK_EXTRA_COUNT)
		return refuse_block(fanuc, FAULT_OFFSET_NUMBER,
				    "the additional work systems are P1 to P%d, not P%d",
				    WORK_EXTRA_COUNT, number);
	*system = WORK_STANDARD_COUNT + number;
	return 0;
}

int offsets_select_system(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	int code = block_g(&fanuc->block, GROUP_WORK_SYSTEM);
	int number = 1;

	if (code == G_NONE)
		return 0;
	if (code != G_WORK_EXTRA && (code != G_WORK_1 || !peek_word(fanuc, 'P'))) {
		modal->work_system = 1 + (code - G_WORK_1) / (G_WORK_2 - G_WORK_1);
		return 0;
	}
	modal->g[GROUP_WORK_SYSTEM] = G_WORK_EXTRA;
	if (take_whole(fanuc, 'P', &number))
		return -1;
	return find_extra_system(fanuc, number, &modal->work_system);
}

static int store(struct fanuc *fanuc, int64_t *offset_nm, int64_t nm, int64_t max_nm)
{
	if (llabs(nm) > max_nm)
		return refuse_block(fanuc, FAULT_G10_VALUE,
				    "the offset would be %.4f mm; its size may be at most %.4f",
				    nm_to_mm(nm), nm_to_mm(max_nm));
	*offset_nm = nm;
	fanuc_record(fanuc, offset_nm);
	return 0;
}

int offsets_store_work(struct fanuc *fanuc, int system, int axis, int64_t nm)
{
	return store(fanuc, &fanuc->state.memory.work_nm[system][axis], nm,
		     (int64_t)MAX_WORK_OFFSET * length_increment_nm(fanuc));
}

/* Memory A keeps its one value as the length's wear; memory B has the length's geometry too. */
bool offsets_has_kind(const struct fanuc *fanuc, enum tool_offset_kind kind)
{
	enum offset_memory memory = fanuc->machine->offset_memory;

	return memory == OFFSET_MEMORY_C || kind == LENGTH_WEAR ||
	       (memory == OFFSET_MEMORY_B && kind == LENGTH_GEOMETRY);
}

int offsets_store_tool(struct fanuc *fanuc, int number, enum tool_offset_kind kind, int64_t nm)
{
	bool wear = (kind == LENGTH_WEAR || kind == RADIUS_WEAR) &&
		    fanuc->machine->offset_memory != OFFSET_MEMORY_A;
	int64_t max = wear ? MAX_TOOL_WEAR : MAX_TOOL_GEOMETRY;

	if (fanuc->machine->parameters.fine_increment)
		max = 10 * max + 9;
	return store(fanuc, &fanuc->state.memory.tool_nm[number][kind], nm,
		     max * length_increment_nm(fanuc));
}

/* Selects G20 or G21. An offset that is not converted counts as many of the new increment. */
void offsets_select_units(struct fanuc *fanuc, int units)
{
	int64_t old_nm = length_increment_nm(fanuc), new_nm;

	fanuc->state.modal.g[GROUP_UNITS] = (int16_t)units;
	new_nm = length_increment_nm(fanuc);
	if (new_nm == old_nm || fanuc->machine->parameters.converts_tool_offsets)
		return;
	for (int number = 1; number <= MAX_TOOL_OFFSET; number++) {
		int64_t *nm = fanuc->state.memory.tool_nm[number];

		for (int kind = 0; kind < TOOL_OFFSET_KINDS; kind++) {
			if (!nm[kind])
				continue;
			nm[kind] = llround((double)nm[kind] / (double)old_nm) * new_nm;
			fanuc_record(fanuc, &nm[kind]);
		}
	}
}

/* G10 adds under G91. */
static int64_t base_nm(const struct fanuc *fanuc, int64_t stored_nm)
{
	return fanuc_mode(fanuc, GROUP_DISTANCE) == G_INCREMENTAL ? stored_nm : 0;
}

static int set_work_offset(struct fanuc *fanuc, int system)
{
	const int64_t *offset_nm = fanuc->state.memory.work_nm[system];
	struct axis_words words;

	if (take_axes(fanuc, &words))
		return -1;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (words.named & 1U << axis &&
		    offsets_store_work(fanuc, system, axis,
				       base_nm(fanuc, offset_nm[axis]) + words.nm[axis]))
			return -1;
	return 0;
}

static int set_tool_offset(struct fanuc *fanuc, enum tool_offset_kind kind, int number)
{
	int64_t nm = 0;

	if (number < 1 || number > MAX_TOOL_OFFSET)
		return refuse_block(fanuc, FAULT_G10_NUMBER,
				    "the tool offsets are P1 to P%d, not P%d", MAX_TOOL_OFFSET,
				    number);
	if (!offsets_has_kind(fanuc, kind))
		return refuse_block(fanuc, FAULT_G10_NUMBER,
				    "the offset memory of this machine has no L%d",
				    DATA_FIRST_TOOL + kind);
	if (!peek_word(fanuc, 'R'))
		return refuse_block(fanuc, FAULT_MISSING_WORD,
				    "G10 needs an R, the value of the tool offset");
	if (take_length(fanuc, 'R', &nm))
		return -1;
	return offsets_store_tool(fanuc, number, kind,
				  base_nm(fanuc, fanuc->state.memory.tool_nm[number][kind]) + nm);
}

/* G10, whose L is @kind. */
int offsets_set_data(struct fanuc *fanuc, int kind)
{
	int number = ABSENT;
	bool tool;

	if (kind == DATA_OLD_TOOL_WEAR)
		kind = DATA_FIRST_TOOL + LENGTH_WEAR;
	tool = kind >= DATA_FIRST_TOOL && kind < DATA_FIRST_TOOL + TOOL_OFFSET_KINDS;
	if (!tool && kind != DATA_WORK && kind != DATA_EXTRA_WORK)
		return refuse_block(
			fanuc, FAULT_NOT_BUILT,
			"G10 L%d is not built; L1 to L3, L10 to L13, L20, L50, L52 and L85 are",
			kind);
	if (take_whole(fanuc, 'P', &number))
		return -1;
	if (number == ABSENT)
		return refuse_block(fanuc, FAULT_G10_NUMBER,
				    "G10 needs a P, the number of the offset");
	if (tool)
		return set_tool_offset(fanuc, kind - DATA_FIRST_TOOL, number);
	if (kind == DATA_WORK && number > WORK_STANDARD_COUNT)
		return refuse_block(fanuc, FAULT_G10_NUMBER, "G10 L2 takes P0 to P%d, not P%d",
				    WORK_STANDARD_COUNT, number);
	if (kind == DATA_EXTRA_WORK && find_extra_system(fanuc, number, &number))
		return -1;
	return set_work_offset(fanuc, number);
}

/* G52 */
int offsets_set_local(struct fanuc *fanuc)
{
	struct axis_words words;

	if (take_axes(fanuc, &words) || (words.named && geometry_change_origin(fanuc, false)))
		return -1;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (words.named & 1U << axis)
			fanuc->state.modal.local_nm[axis] = words.nm[axis];
	return 0;
}

/* G92 */
int offsets_set_position(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct axis_words words;

	if (take_axes(fanuc, &words) || (words.named && geometry_change_origin(fanuc, true)))
		return -1;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (!(words.named & 1U << axis))
			continue;
		modal->local_nm[axis] = 0;
		modal->shift_nm[axis] += fanuc->position.nm[axis] -
					 state_offset_nm(&fanuc->state, axis) - words.nm[axis];
	}
	return 0;
}

/* G92.1 */
int offsets_clear_shift(struct fanuc *fanuc)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct axis_words words;

	if (take_axes(fanuc, &words) || (words.named && geometry_change_origin(fanuc, true)))
		return -1;
	if (!words.named)
		return refuse_block(fanuc, FAULT_MISSING_WORD,
				    "G92.1 acts only on the axes that it names, as in G92.1 X0 Y0");
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		if (words.nm[axis])
			return refuse_block(fanuc, FAULT_STRAY_WORD,
					    "G92.1 takes %c0 and no other value",
					    fanuc->machine->axis[axis].name);
		if (words.named & 1U << axis)
			modal->shift_nm[axis] = modal->local_nm[axis] = 0;
	}
	return 0;
}
