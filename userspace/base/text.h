/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a text file line by line in constant memory, however an editor or a control saved it. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stdint.h>

#include "base/alarm.h"

#define TEXT_MAX_LINE 4096

enum text_encoding {
	TEXT_BYTES, /* ASCII, or any encoding that extends it */
	TEXT_UTF16_LE,
	TEXT_UTF16_BE,
	TEXT_ISO_TAPE, /* ASCII with even parity */
	TEXT_EIA_TAPE,
};

/* Where reading goes on. To jump, assign a mark that was saved earlier. */
struct text_mark {
	uint64_t offset;
	unsigned int line; /* the number of the line before the offset */
};

struct text {
	int fd;
	int error; /* errno of a failed read */
	const char *name;
	uint64_t size;
	enum text_encoding encoding;
	const int *eia_extras; /* as punch_from_eia() takes them */
	struct text_mark mark;

	/* The last line. It holds no control character; what is not ASCII is 0x80 or above. */
	char line[TEXT_MAX_LINE + 1];
	bool terminated; /* false if the file ended in the middle of it */

	uint64_t window_offset;
	size_t window_size;
	unsigned char window[32768];
};

/* @name is what alarms call the file, and must outlive @text. Returns 0, or -1 with @alarm. */
int text_open(struct text *text, const char *path, const char *name, struct alarm *alarm);
void text_close(struct text *text);

/* Returns 1 with the next line in text->line, 0 at the end of the file, or -1 with @alarm. */
int text_read_line(struct text *text, struct alarm *alarm);

static inline bool text_is_punched(const struct text *text)
{
	return text->encoding >= TEXT_ISO_TAPE;
}

static inline struct place text_place(const struct text *text, unsigned int column)
{
	return (struct place){ text->name, text->mark.line, column };
}

/* The start of a string of unknown origin in printable ASCII, fit for a message. */
struct excerpt {
	char text[48];
};

struct excerpt text_excerpt(const char *string);

#endif
