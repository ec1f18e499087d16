// SPDX-License-Identifier: GPL-2.0-only
/* The number in a word. */
#include <stdlib.h>

#include "base/fault.h"
#include "lang/fanuc/block.h"

static const int32_t powers_of_ten[] = {
	1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000,
};

int64_t word_scaled(const struct word *word, int decimals)
{
	if (word->computed)
		return (int64_t)round_decimal(word->exact * powers_of_ten[decimals]);
	if (decimals >= word->decimals)
		return (int64_t)word->digits * powers_of_ten[decimals - word->decimals];
	return word->digits / powers_of_ten[word->decimals - decimals];
}

double word_value(const struct word *word)
{
	return word->computed ? word->exact : (double)word->digits / powers_of_ten[word->decimals];
}

int word_check_sign(const struct block *block, const struct word *word, struct alarm *alarm)
{
	if (!word->minus)
		return 0;
	return fault_raise(alarm, FAULT_SIGN, block_place(block, word->column),
			   "%s: %c takes no minus sign here", word_name(word).text, word->address);
}

int word_check_whole(const struct block *block, const struct word *word, struct alarm *alarm)
{
	if (!word->point || word->computed)
		return word_check_sign(block, word, alarm);
	return fault_raise(alarm, FAULT_POINT, block_place(block, word->column),
			   "%s: %c takes a whole number here, without a decimal point",
			   word_name(word).text, word->address);
}

struct word_name word_name(const struct word *word)
{
	struct word_name name;

	if (word->computed) {
		snprintf(name.text, sizeof(name.text), "%c%.9g", word->address, word->exact);
		return name;
	}
	snprintf(name.text, sizeof(name.text), "%c%s%.*f%s", word->address, word->minus ? "-" : "",
		 word->decimals, (double)abs(word->digits) / powers_of_ten[word->decimals],
		 word->point && !word->decimals ? "." : "");
	return name;
}
