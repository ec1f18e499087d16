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

/* IS-B, then IS-C. The metric ones are also those of degrees and seconds. */
static const struct increment metric[] = { { 3, 1000 }, { 4, 100 } };
static const struct increment inch[] = { { 4, 2540 }, { 5, 254 } };

static const struct increment *angle_increment(const struct fanuc *fanuc)
{
	return &metric[fanuc->machine->parameters.fine_increment];
}

static const struct increment *length_increment(const struct fanuc *fanuc)
{
	return &(fanuc_mode(fanuc, GROUP_UNITS) == G_INCH ?
			 inch :
			 metric)[fanuc->machine->parameters.fine_increment];
}

static const struct increment *axis_increment(const struct fanuc *fanuc, int axis)
{
	return axis >= 0 && fanuc->machine->axis[axis].rotary &&
			       !geometry_is_unwound(&fanuc->geometry, axis) ?
		       angle_increment(fanuc) :
		       length_increment(fanuc);
}

/* The decimals that the least increment of @address has, where the block gives it no meaning. */
int address_decimals(const struct fanuc *fanuc, char address)
{
	if (address == 'F' && fanuc_mode(fanuc, GROUP_FEED_MODE) == G_PER_TURN)
		return fanuc_mode(fanuc, GROUP_UNITS) == G_INCH ? 4 : 2;
	if (address == 'F')
		return fanuc_mode(fanuc, GROUP_UNITS) == G_INCH ? 2 : 0;
	if (address <= 'C')
		return angle_increment(fanuc)->decimals;
	return strchr("IJKQRUVWXYZ", address) ? length_increment(fanuc)->decimals : 0;
}

double length_to_units(const struct fanuc *fanuc, int axis, int64_t nm)
{
	const struct increment *increment = axis_increment(fanuc, axis);

	return (double)nm / (increment->nm * pow(10, increment->decimals));
}

/* Rounded to the increment. What is too large for any use stays too large, but fits. */
int64_t length_from_units(const struct fanuc *fanuc, int axis, double value)
{
	const struct increment *increment = axis_increment(fanuc, axis);

	return (int64_t)round_decimal(fmax(-1e9, fmin(1e9, value)) * pow(10, increment->decimals)) *
	       increment->nm;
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
	bool whole_units = fanuc_is_in_units(fanuc, word);

	*count = whole_units ? word_scaled(word, increment->decimals) : word->digits;
	if (llabs(*count) <= WORD_MAX)
		return 0;
	return refuse_word(fanuc, FAULT_TOO_MANY_DIGITS, word,
			   "%s has more than 8 digits when written with %d decimals",
			   word_name(word).text, increment->decimals);
}

static int word_nm(struct fanuc *fanuc, const struct word *word, const struct increment *increment,
		   int64_t *nm)
{
	char address = word->address;
	int64_t count;

	if (count_increments(fanuc, word, increment, &count))
		return -1;
	*nm = count * increment->nm;
	/* Pecks are commonly written in increments. */
	if (count && address != 'Q' && !fanuc_is_in_units(fanuc, word))
		fanuc_warn(fanuc, FAULT_BARE_NUMBER, word->column,
			   "%s has no decimal point, so it means %c%.*f", word_name(word).text,
			   address, increment->decimals,
			   (double)count / pow(10, increment->decimals));
	return 0;
}

static int take_nm(struct fanuc *fanuc, char address, const struct increment *increment,
		   int64_t *nm)
{
	const struct word *word = take_word(fanuc, address);

	return word ? word_nm(fanuc, word, increment, nm) : 0;
}

int length_of_word(struct fanuc *fanuc, const struct word *word, int64_t *nm)
{
	return word_nm(fanuc, word, length_increment(fanuc), nm);
}

int take_angle(struct fanuc *fanuc, char address, double *degrees)
{
	int64_t microdegrees = 0;

	if (!peek_word(fanuc, address))
		return 0;
	if (take_nm(fanuc, address, angle_increment(fanuc), &microdegrees))
		return -1;
	*degrees = nm_to_mm(microdegrees);
	return 0;
}

/* The axes whose words no stage has taken. */
unsigned int take_named_axes(const struct fanuc *fanuc)
{
	unsigned int named = 0;

	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		named |= (peek_word(fanuc, fanuc->machine->axis[axis].name) ? 1U : 0) << axis;
	return named;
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
		if (take_nm(fanuc, axis->name, axis_increment(fanuc, i), &words->nm[i]))
			return -1;
	}
	return 0;
}

/* A P, which counts least increments of time. */
int take_time(struct fanuc *fanuc, double *seconds)
{
	int count = -1;

	if (take_whole(fanuc, 'P', &count))
		return -1;
	if (count >= 0)
		*seconds = count / pow(10, angle_increment(fanuc)->decimals);
	return 0;
}

int take_dwell(struct fanuc *fanuc, double *seconds)
{
	const struct word *x = take_word(fanuc, 'X');
	int64_t count = 0;
	bool as_length;

	*seconds = 0;
	if (!x && machine_find_axis(fanuc->machine, 'U') < 0)
		x = take_word(fanuc, 'U');
	if (!x)
		return take_time(fanuc, seconds);
	/* A control scales an X as a length until it has read the G04. */
	as_length = x->column < fanuc->block.g[GROUP_ONE_SHOT].column;
	if (word_check_sign(&fanuc->block, x, fanuc->alarm) ||
	    count_increments(fanuc, x, as_length ? length_increment(fanuc) : angle_increment(fanuc),
			     &count))
		return -1;
	*seconds = (double)count / pow(10, angle_increment(fanuc)->decimals);
	return 0;
}

/* Takes the words with these @addresses that are left, and warns of each. */
void take_ignore(struct fanuc *fanuc, const char *addresses, const char *reason)
{
	for (; *addresses; addresses++) {
		const struct word *word = take_word(fanuc, *addresses);

		if (word)
			fanuc_warn(fanuc, FAULT_IGNORED_WORD, word->column, "%s is ignored: %s",
				   word_name(word).text, reason);
	}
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
