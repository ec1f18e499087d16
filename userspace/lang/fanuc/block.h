/* SPDX-License-Identifier: GPL-2.0-only */
/* One line of a program as words, before any of them has a meaning. */
#ifndef LANG_FANUC_BLOCK_H
#define LANG_FANUC_BLOCK_H

#include <math.h>
#include <stdint.h>

#include "base/alarm.h"
#include "lang/fanuc/gcodes.h"
#include "lang/fanuc/scan.h"

#define BLOCK_MAX_WORDS 64
#define BLOCK_MAX_M_CODES 3

/* The greatest number of eight digits: the bound on every word, as written and as scaled. */
#define WORD_MAX 99999999

/* A written number is digits / 10^decimals, and never passes through floating point. */
struct word {
	int32_t digits;
	uint16_t column;
	char address;
	uint8_t decimals;
	bool point, minus;
	bool computed; /* by a macro: the number is exact, and digits is that rounded */
	double exact;  /* NAN if vacant */
};

#define ADDRESS(letter) (1U << ((letter) - 'A'))

struct block {
	struct place place;
	int word_count;
	struct word list[BLOCK_MAX_WORDS]; /* as written, vacant ones too */
	struct word corner;		   /* its ,C or ,R; no address if it has none */
	int label;			   /* its N, or -1 */
	bool heads;			   /* it has an O number or begins with a name */
	bool slashed;
	bool statement;		      /* a macro statement starts at the column of the place */
	char name[PROGRAM_NAME_SIZE]; /* of a program to call; may be empty */

	/* Filled by block_sort(). */
	uint32_t addresses; /* which of words[] are given; never G or M */
	struct word words['Z' - 'A' + 1];
	uint32_t groups; /* which of g[] are given */
	struct {
		int16_t number;
		uint16_t column;
	} g[GROUP_COUNT];
	bool exact_stop; /* G09, which goes with any other one-shot code */
	int m_count;
	struct word m[BLOCK_MAX_M_CODES];
	struct word repeat; /* the first word that replaced another; no address if none did */
};

struct fanuc;

/* Splits @line into fanuc->block, and evaluates its expressions. Returns as in fanuc.h. */
int block_parse(struct fanuc *fanuc, const char *line, struct place place);

/* Files the words of the list by address and group. */
int block_sort(struct fanuc *fanuc);

static inline bool word_is_vacant(const struct word *word)
{
	return word->computed && isnan(word->exact);
}

/* Half away from zero, for a number meant in decimal: 1.2345 * 1000 lies just below the tie. */
static inline double round_decimal(double number)
{
	return fabs(number) < 1e12 ? round(number * (1 + 1e-14)) : round(number);
}

/* The code of @group in @block, or G_NONE. */
static inline int block_g(const struct block *block, enum g_group group)
{
	return block->groups & 1U << group ? block->g[group].number : G_NONE;
}

static inline struct place block_place(const struct block *block, unsigned int column)
{
	return (struct place){ block->place.file, block->place.line, column };
}

/* The number times 10^@decimals. What is left after the point is cut off, or rounded if computed.
 */
int64_t word_scaled(const struct word *word, int decimals);

double word_value(const struct word *word);

/* Refuses a minus sign. */
int word_check_sign(const struct block *block, const struct word *word, struct alarm *alarm);

/* Refuses a minus sign and a decimal point. */
int word_check_whole(const struct block *block, const struct word *word, struct alarm *alarm);

struct word_name {
	char text[24];
};

/* "X-1.50", for a message. */
struct word_name word_name(const struct word *word);

#endif
