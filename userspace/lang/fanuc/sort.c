// SPDX-License-Identifier: GPL-2.0-only
/* Files the words of an NC block by address, and its G codes by group. */
#include "lang/fanuc/fanuc.h"

static void note_repeat(struct block *block, const struct word *word)
{
	if (!block->repeat.address)
		block->repeat = *word;
}

static int without_alias(int number)
{
	static const enum g_number aliases[][2] = {
		{ G_INCH_ALIAS, G_INCH },
		{ G_MM_ALIAS, G_MM },
		{ G_CYLINDER_ALIAS, G_CYLINDER },
		{ G_POLAR_PATH_ON_ALIAS, G_POLAR_PATH_ON },
		{ G_POLAR_PATH_OFF_ALIAS, G_POLAR_PATH_OFF },
		{ G_NORMAL_OFF_ALIAS, G_NORMAL_OFF },
		{ G_NORMAL_LEFT_ALIAS, G_NORMAL_LEFT },
		{ G_NORMAL_RIGHT_ALIAS, G_NORMAL_RIGHT },
	};

	for (size_t i = 0; number >= G_INCH_ALIAS && i < ARRAY_SIZE(aliases); i++)
		if (aliases[i][0] == number)
			return aliases[i][1];
	return number;
}

static int add_g(struct fanuc *fanuc, const struct word *word)
{
	struct block *block = &fanuc->block;
	int64_t tenths = word_scaled(word, 1);
	const struct gcode *gcode = NULL;
	enum g_group group;

	if (word_check_sign(block, word, fanuc->alarm))
		return -1;
	if (word_scaled(word, 8) == tenths * 10000000)
		gcode = gcode_find((int)tenths);
	if (!gcode)
		return refuse_word(fanuc, FAULT_G_CODE, word, "%s is not a G code of a mill",
				   word_name(word).text);
	if (!gcode->built)
		return refuse_word(fanuc, FAULT_NOT_BUILT, word, "%s (%s) is not built",
				   gcode_name(gcode->number).text, gcode->title);
	if (tenths == G_EXACT_STOP) {
		block->exact_stop = true;
		return 0;
	}
	tenths = without_alias((int)tenths);
	group = tenths == G_ONE_WAY && fanuc->machine->parameters.g60_is_modal ? GROUP_MOTION :
										 gcode->group;
	if (block->groups & 1U << group)
		note_repeat(block, word);
	block->groups |= 1U << group;
	block->g[group].number = (int16_t)tenths;
	block->g[group].column = word->column;
	return 0;
}

static int add_m(struct fanuc *fanuc, const struct word *word)
{
	struct block *block = &fanuc->block;

	if (block->m_count == BLOCK_MAX_M_CODES)
		return refuse_word(fanuc, FAULT_TOO_LONG, word,
				   "the block has more than %d M codes", BLOCK_MAX_M_CODES);
	block->m[block->m_count++] = *word;
	return word_check_whole(block, word, fanuc->alarm);
}

int block_sort(struct fanuc *fanuc)
{
	struct block *block = &fanuc->block;

	block->m_count = 0;
	block->addresses = block->groups = 0;
	block->exact_stop = false;
	block->repeat.address = '\0';
	for (const struct word *word = block->list; word < block->list + block->word_count;
	     word++) {
		if (word_is_vacant(word))
			continue;
		if (word->address == 'G' || word->address == 'M') {
			if (word->address == 'G' ? add_g(fanuc, word) : add_m(fanuc, word))
				return -1;
			continue;
		}
		if (block->addresses & ADDRESS(word->address))
			note_repeat(block, word);
		block->addresses |= ADDRESS(word->address);
		block->words[word->address - 'A'] = *word;
	}
	fanuc->untaken = block->addresses & ~(ADDRESS('N') | ADDRESS('O'));
	if (block->repeat.address && fanuc->machine->parameters.refuse_repeats)
		return refuse_word(fanuc, FAULT_REPEATED_WORD, &block->repeat,
				   "%s would replace an earlier word of the block",
				   word_name(&block->repeat).text);
	return 0;
}
