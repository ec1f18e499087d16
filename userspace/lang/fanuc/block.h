/* SPDX-License-Identifier: GPL-2.0-only */
/* One line of a program as words, before any of them has a meaning. */
#ifndef LANG_FANUC_BLOCK_H
#define LANG_FANUC_BLOCK_H

#include <stdint.h>

#include "base/alarm.h"
#include "lang/fanuc/gcodes.h"

#define BLOCK_MAX_WORDS 64
#define BLOCK_MAX_M_CODES 3

/* The greatest number of eight digits: the bound on every word, as written and as scaled. */
#define WORD_MAX 99999999

/* The number is digits / 10^decimals. It never passes through floating point. */
struct word {
	int32_t digits;
	uint16_t column;
	char address;
	uint8_t decimals;
	bool point, minus;
};

#define ADDRESS(letter) (1U << ((letter) - 'A'))

struct block {
	struct place place;
	int word_count;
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

/* Bit n of @skip_switches is block skip switch n. Returns 0, or -1 with @alarm. */
int block_parse(struct block *block, const char *line, struct place place,
		unsigned int skip_switches, struct alarm *alarm);

/* The code of @group in @block, or G_NONE. */
static inline int block_g(const struct block *block, enum g_group group)
{
	return block->groups & 1U << group ? block->g[group].number : G_NONE;
}

static inline struct place block_place(const struct block *block, unsigned int column)
{
	return (struct place){ block->place.file, block->place.line, column };
}

/* The number times 10^@decimals. What is left after the point is cut off. */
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
