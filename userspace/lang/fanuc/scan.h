/* SPDX-License-Identifier: GPL-2.0-only */
/* A cursor over one line. Spaces and comments between its tokens count for nothing. */
#ifndef LANG_FANUC_SCAN_H
#define LANG_FANUC_SCAN_H

#include <stdbool.h>

#include "base/fault.h"

/* 32 characters and a terminator, rounded up. */
#define PROGRAM_NAME_MAX 32
#define PROGRAM_NAME_SIZE 40

struct scanner {
	const char *line, *at;
	struct place place; /* only needed, like the alarm, to refuse something */
	struct alarm *alarm;
};

#define scan_refuse(scanner, fault, at_column, ...)                                              \
	fault_raise((scanner)->alarm, fault,                                                     \
		    ((struct place){ (scanner)->place.file, (scanner)->place.line, at_column }), \
		    __VA_ARGS__)

static inline unsigned int scan_column(const struct scanner *scanner)
{
	return scanner->at - scanner->line + 1;
}

/* Unlike <ctype.h>, these know no locale. */
static inline bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline char as_upper(char c)
{
	return c >= 'a' && c <= 'z' ? (char)(c - 'a' + 'A') : c;
}

static inline bool is_letter(char c)
{
	return as_upper(c) >= 'A' && as_upper(c) <= 'Z';
}

/* The next character that is not a space, even if it opens a comment. */
static inline char scan_raw(struct scanner *scanner)
{
	while (*scanner->at == ' ')
		scanner->at++;
	return *scanner->at;
}

void scan_comment(struct scanner *scanner);

/* The first character of the next token, as a capital. */
static inline char scan_peek(struct scanner *scanner)
{
	while (scan_raw(scanner) == '(')
		scan_comment(scanner);
	return as_upper(*scanner->at);
}

/* These take their token only if it is next. */
bool scan_char(struct scanner *scanner, char wanted);
bool scan_keyword(struct scanner *scanner, const char *keyword);
bool scan_name(struct scanner *scanner, char name[PROGRAM_NAME_SIZE]);

/* A number of up to eight digits, or -1. */
int scan_whole(struct scanner *scanner);

/* Refuses all but semicolons and comments. Returns 0, or -1 with the alarm. */
int scan_semicolon(struct scanner *scanner);

#endif
