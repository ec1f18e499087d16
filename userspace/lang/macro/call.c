// SPDX-License-Identifier: GPL-2.0-only
/* G65, G66, G66.1, and the G and M codes that call macros. Nothing in such a block is executed. */
#include <string.h>

#include "lang/macro/macro.h"

#define ABSENT (-1)
#define IJK_SETS 10
#define G_PROGRAMS 9010
#define M_PROGRAMS 9020

/* The variable of each letter. G, L, N and P are arguments only in a block that G66.1 catches. */
static const uint8_t variable_of['Z' - 'A' + 1] = {
	1,  2, 3,  7,  8,  9,  10, 11, 4,  5,  6,  12, 13,
	14, 0, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26,
};

struct arguments {
	double values[LOCAL_COUNT];
	int number, passes; /* P and L */
};

static double argument_value(const struct fanuc *fanuc, const struct word *word)
{
	if (fanuc_is_in_units(fanuc, word))
		return word_value(word);
	return word_value(word) / pow(10, address_decimals(fanuc, word->address));
}

static int read_control(struct fanuc *fanuc, const struct word *word, struct arguments *arguments,
			bool takes_p)
{
	if (word_is_vacant(word))
		return 0;
	if (word->address != 'L' && (word->address != 'P' || !takes_p))
		return refuse_word(fanuc, FAULT_CALL_ADDRESS, word,
				   "%s: G, L, N, O and P cannot be arguments",
				   word_name(word).text);
	*(word->address == 'L' ? &arguments->passes : &arguments->number) = word->digits;
	return word_check_whole(&fanuc->block, word, fanuc->alarm);
}

/* From word @first on. A new set of I J K starts with a letter that does not follow the last. */
static int read_arguments(struct fanuc *fanuc, int first, const char *controls,
			  struct arguments *arguments)
{
	bool takes_p = arguments->number == ABSENT;
	char last = '\0';
	int set = 0;

	for (int i = 0; i < LOCAL_COUNT; i++)
		arguments->values[i] = VACANT;
	for (int i = first; i < fanuc->block.word_count; i++) {
		const struct word *word = &fanuc->block.list[i];
		int variable = variable_of[word->address - 'A'];

		if (strchr(controls, word->address)) {
			if (read_control(fanuc, word, arguments, takes_p))
				return -1;
			continue;
		}
		if (word->address >= 'I' && word->address <= 'K') {
			set += word->address <= last;
			last = word->address;
			variable += 3 * set;
		}
		if (set == IJK_SETS)
			return refuse_word(fanuc, FAULT_CALL_ADDRESS, word,
					   "a call takes at most %d sets of I J K", IJK_SETS);
		if (!word_is_vacant(word))
			arguments->values[variable - 1] = argument_value(fanuc, word);
	}
	return subprogram_check_passes(fanuc, arguments->passes, 0);
}

static void set_locals(struct fanuc *fanuc, int set, const struct arguments *arguments)
{
	memcpy(fanuc->state.memory.locals[set], arguments->values, sizeof(arguments->values));
	fanuc_record(fanuc, &fanuc->state.memory.locals[set]);
}

/* The newest modal call that is not running, if @code made it; else -1. */
int call_due_modal(struct fanuc *fanuc, int code)
{
	const struct modal_calls *calls = &fanuc->state.flow.modal_calls;

	for (int i = calls->count - 1; i >= 0; i--)
		if (!(flow_frame(fanuc)->call.busy_modals & 1U << i))
			return calls->at[i].code == code ? i : -1;
	return -1;
}

static int modal_locals(const struct fanuc *fanuc, int index)
{
	return LOCALS_MODAL + index + (fanuc->state.modal.interrupted ? MAX_MACRO_DEPTH : 0);
}

int call_modal(struct fanuc *fanuc, int index, unsigned int busy_modals)
{
	const struct modal_calls *calls = &fanuc->state.flow.modal_calls;
	struct call call = flow_new_call(fanuc, CALL_MACRO, &calls->at[index].program);

	call.passes = calls->at[index].passes;
	call.locals = modal_locals(fanuc, index);
	call.busy_modals = busy_modals | 1U << index;
	return call.passes ? flow_enter(fanuc, &call) : 0;
}

/* G67 */
void call_cancel_modal(struct fanuc *fanuc)
{
	struct modal_calls *calls = &fanuc->state.flow.modal_calls;

	if (calls->count)
		calls->count--;
	fanuc_record(fanuc, &calls->count);
	fanuc->state.modal.g[GROUP_MACRO] =
		(int16_t)(calls->count ? calls->at[calls->count - 1].code : G_MACRO_OFF);
}

static int begin_modal(struct fanuc *fanuc, int code, const struct program_ref *program,
		       const struct arguments *arguments)
{
	struct modal_calls *calls = &fanuc->state.flow.modal_calls;
	int index = calls->count;

	if (index == MAX_MACRO_DEPTH)
		return refuse_block(fanuc, FAULT_MACRO_DEPTH,
				    "%d modal calls are in force already; is a G67 missing?",
				    MAX_MACRO_DEPTH);
	calls->at[index].program = *program;
	calls->at[index].passes = arguments->passes;
	calls->at[index].code = code;
	calls->count++;
	fanuc_record(fanuc, calls);
	fanuc->state.modal.g[GROUP_MACRO] = (int16_t)code;
	set_locals(fanuc, modal_locals(fanuc, index), arguments);
	return code == G_CALL_EVERY_BLOCK ?
		       call_modal(fanuc, index, flow_frame(fanuc)->call.busy_modals) :
		       0;
}

static int begin_simple(struct fanuc *fanuc, const struct word *word, bool by_code,
			const struct program_ref *program, const struct arguments *arguments)
{
	struct call call = flow_new_call(fanuc, CALL_MACRO, program);

	if (flow_check_depth(fanuc, CALL_MACRO))
		return -1;
	call.passes = arguments->passes;
	call.locals = 1 + flow_depth(fanuc, CALL_MACRO);
	call.plain_g |= by_code && word->address == 'G';
	call.plain_m |= by_code;
	set_locals(fanuc, call.locals, arguments);
	return call.passes ? flow_enter(fanuc, &call) : 0;
}

/* The program that the parameters assign to @word, or ABSENT. */
static int assigned_program(struct fanuc *fanuc, const struct word *word)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	const struct call *caller = &flow_frame(fanuc)->call;
	bool g = word->address == 'G';
	const int *codes = g ? parameters->macro_g : parameters->macro_m;

	if (word->digits <= 0 || (g ? caller->plain_g : caller->plain_m))
		return ABSENT;
	for (int i = 0; i < (int)ARRAY_SIZE(parameters->macro_g); i++)
		if (codes[i] && codes[i] == word_value(word))
			return (g ? G_PROGRAMS : M_PROGRAMS) + i;
	return ABSENT;
}

static int run_call(struct fanuc *fanuc, int index, int assigned)
{
	const struct block *block = &fanuc->block;
	const struct word *word = &block->list[index];
	struct arguments arguments = { .number = assigned, .passes = 1 };
	struct program_ref program;

	for (int i = 0; i < index; i++)
		if (block->list[i].address != 'N' && block->list[i].address != 'O')
			return refuse_word(
				fanuc, FAULT_MIXED_BLOCK, &block->list[i],
				"%s calls a macro, so it must come before %s and all else",
				word_name(word).text, word_name(&block->list[i]).text);
	if (read_arguments(fanuc, index + 1, "GLNOP", &arguments))
		return -1;
	if (arguments.number == ABSENT && !block->name[0])
		return refuse_block(fanuc, FAULT_NO_PROGRAM_NUMBER,
				    "%s needs a P, the number of the macro", word_name(word).text);
	if (assigned != ABSENT ? flow_find_special(fanuc, assigned, &program) :
				 flow_find_program(fanuc, arguments.number, block->name, &program))
		return -1;
	if (assigned == ABSENT && word_scaled(word, 1) != G_CALL)
		return begin_modal(fanuc, (int)word_scaled(word, 1), &program, &arguments);
	return begin_simple(fanuc, word, assigned != ABSENT, &program, &arguments);
}

/* Under G66.1 every block with more than a label is a call, up to the G67. */
static int catch_block(struct fanuc *fanuc, int modal)
{
	const struct block *block = &fanuc->block;
	struct arguments arguments = { .passes = 1 };
	int first = 0;

	while (first < block->word_count && strchr("NO", block->list[first].address))
		first++;
	if (first == block->word_count)
		return 0;
	if (read_arguments(fanuc, first, "O", &arguments))
		return -1;
	set_locals(fanuc, modal_locals(fanuc, modal), &arguments);
	return call_modal(fanuc, modal, flow_frame(fanuc)->call.busy_modals) ? -1 : 1;
}

int call_macro(struct fanuc *fanuc)
{
	int modal = call_due_modal(fanuc, G_CALL_EVERY_BLOCK);

	for (int i = 0; i < fanuc->block.word_count; i++) {
		const struct word *word = &fanuc->block.list[i];
		int64_t code;
		int assigned;

		if ((word->address != 'G' && word->address != 'M') || word_is_vacant(word))
			continue;
		code = word->address == 'G' ? word_scaled(word, 1) : G_NONE;
		assigned = modal < 0 ? assigned_program(fanuc, word) : ABSENT;
		if (code == G_MACRO_OFF)
			return 0;
		if (assigned != ABSENT || code == G_CALL || code == G_CALL_AFTER_MOVES ||
		    code == G_CALL_EVERY_BLOCK)
			return run_call(fanuc, i, assigned) ? -1 : 1;
	}
	return modal < 0 ? 0 : catch_block(fanuc, modal);
}
