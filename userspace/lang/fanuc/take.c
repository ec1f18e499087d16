// SPDX-License-Identifier: GPL-2.0-only
/* Takes words out of the block and gives their numbers a unit: the decimal point rules. */
#include <stdlib.h>
#include <string.h>

#include "lang/fanuc/fanuc.h"

/* The least input increment. */
struct increment {
	int decimals;
	int nm;
};

static const struct increment metric = { 3, 1000 }; /* also of degrees and seconds */
static const struct increment inch = { 4, 2540 };

static const struct increment *length_increment(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_UNITS) == G_INCH ? &inch : &metric;
}

int length_increment_nm(const struct fanuc *fanuc)
{
	return length_increment(fanuc)->nm;
}

const struct word *take_word(struct fanuc *fanuc, char address)
{
	const struct word *word = peek_word(fanuc, address);

	fanuc->untaken &= ~ADDRESS(address);
	return word;
}

int take_whole(struct fanuc *fanuc, char address, int *value)
{
	const struct word *word = take_word(fanuc, address);

	if (!word)
		return 0;
	*value = word->digits;
	return word_check_whole(&fanuc->block, word, fanuc->alarm);
}

static int count_increments(struct fanuc *fanuc, const struct word *word,
			    const struct increment *increment, int64_t *count)
{
	bool whole_units = word->point || fanuc->machine->parameters.calculator_input;

	*count = whole_units ? word_scaled(word, increment->decimals) : word->digits;
	if (llabs(*count) <= WORD_MAX)
		return 0;
	return refuse_word(fanuc, FAULT_TOO_MANY_DIGITS, word,
			   "%s has more than 8 digits when written with %d decimals",
			   word_name(word).text, increment->decimals);
}

static int take_nm(struct fanuc *fanuc, char address, const struct increment *increment,
		   int64_t *nm)
{
	const struct word *word = take_word(fanuc, address);
	int64_t count;

	if (!word)
		return 0;
	if (count_increments(fanuc, word, increment, &count))
		return -1;
	*nm = count * increment->nm;
	return 0;
}

int take_length(struct fanuc *fanuc, char address, int64_t *nm)
{
	return take_nm(fanuc, address, length_increment(fanuc), nm);
}

int take_axes(struct fanuc *fanuc, struct axis_words *words)
{
	*words = (struct axis_words){ 0 };
	for (int i = 0; i < fanuc->machine->axis_count; i++) {
		const struct axis *axis = &fanuc->machine->axis[i];

		if (!peek_word(fanuc, axis->name))
			continue;
		words->named |= 1U << i;
		if (take_nm(fanuc, axis->name, axis->rotary ? &metric : length_increment(fanuc),
			    &words->nm[i]))
			return -1;
	}
	return 0;
}

int take_dwell(struct fanuc *fanuc, double *seconds)
{
	const struct word *x = take_word(fanuc, 'X');
	int64_t count = 0;
	int ms = 0;

	if (x) {
		/* A control scales an X as a length until it has read the G04. */
		bool as_length = x->column < fanuc->block.g[GROUP_ONE_SHOT].column;

		if (word_check_sign(&fanuc->block, x, fanuc->alarm) ||
		    count_increments(fanuc, x, as_length ? length_increment(fanuc) : &metric,
				     &count))
			return -1;
		ms = (int)count;
	} else if (take_whole(fanuc, 'P', &ms)) {
		return -1;
	}
	*seconds = ms / 1000.0;
	return 0;
}

int take_check_none_left(struct fanuc *fanuc)
{
	const struct word *word;

	if (!fanuc->untaken)
		return 0;
	word = &fanuc->block.words[__builtin_ctz(fanuc->untaken)];
	if (strchr("XYZABCUVW", word->address) &&
	    machine_find_axis(fanuc->machine, word->address) < 0)
		return refuse_word(fanuc, FAULT_ADDRESS, word, "%s: the machine has no %c axis",
				   word_name(word).text, word->address);
	if (word->address == 'E')
		return refuse_word(fanuc, FAULT_ADDRESS, word, "%s: E is not an address of a mill",
				   word_name(word).text);
	return refuse_word(fanuc, FAULT_STRAY_WORD, word,
			   "%s means nothing to the codes of this block; is a G code missing?",
			   word_name(word).text);
}
