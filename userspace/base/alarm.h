/* SPDX-License-Identifier: GPL-2.0-only */
/* What went wrong and where, in words for the operator. */
#ifndef BASE_ALARM_H
#define BASE_ALARM_H

#include <stdio.h>

#include "base/util.h"

struct place {
	const char *file;    /* NULL if no file is involved */
	unsigned int line;   /* from 1; 0 if unknown */
	unsigned int column; /* from 1; 0 if unknown */
};

struct alarm {
	char code[12]; /* "PS0010"; empty for an error that has no number */
	char message[320];
	char file[256]; /* a copy, so the alarm outlives the program */
	unsigned int line;
	unsigned int column;
	char source[128];   /* the block, or its part around the column; empty if unknown */
	unsigned int caret; /* the column within source; 0 for none */
	char calls[512];    /* a line for each call that led here, innermost first */
};

#define NOWHERE ((struct place){ 0 })

/* Fills @alarm and returns -1, so that a caller can fail in one statement. */
__printf(4, 5) int alarm_set(struct alarm *alarm, const char *code, struct place place,
			     const char *format, ...);

/* Keeps the part of @line around the column of @alarm. */
void alarm_quote(struct alarm *alarm, const char *line);

/* Writes "file:line:column: code message", the block and the calls, leaving out what is unknown. */
void alarm_print(const struct alarm *alarm, FILE *out);

#endif
