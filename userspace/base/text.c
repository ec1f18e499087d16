// SPDX-License-Identifier: GPL-2.0-only
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/fault.h"
#include "base/punch.h"

#define END_OF_FILE (-1)
#define DC2 0x12
#define CONTROL_Z 0x1a
#define NOT_ASCII 0x80

/* Bounds the time that one line can take, even in a file of nothing but NULs. */
#define MAX_PADDING 65536
#define SNIFF_BYTES 4096

static int load_window(struct text *text, uint64_t offset)
{
	ssize_t size;

	do {
		size = pread(text->fd, text->window, sizeof(text->window), (off_t)offset);
	} while (size < 0 && errno == EINTR);
	if (size < 0)
		text->error = errno;
	text->window_offset = offset;
	text->window_size = size > 0 ? size : 0;
	return size > 0 ? text->window[0] : END_OF_FILE;
}

static inline int byte_at(struct text *text, uint64_t offset)
{
	uint64_t index = offset - text->window_offset;

	return index < text->window_size ? text->window[index] : load_window(text, offset);
}

static inline unsigned int unit_size(const struct text *text)
{
	return text->encoding == TEXT_BYTES || text_is_punched(text) ? 1 : 2;
}

static inline int char_at(struct text *text, uint64_t offset)
{
	int first = byte_at(text, offset);
	int second, unit;

	if (text->encoding == TEXT_BYTES || first == END_OF_FILE)
		return first;
	if (text_is_punched(text))
		return text->encoding == TEXT_ISO_TAPE ? punch_from_iso(first) :
							 punch_from_eia(first, text->eia_extras);
	second = byte_at(text, offset + 1);
	if (second == END_OF_FILE)
		return END_OF_FILE;
	unit = text->encoding == TEXT_UTF16_LE ? second << 8 | first : first << 8 | second;
	return unit < NOT_ASCII ? unit : NOT_ASCII;
}

static bool skip_char(struct text *text, int wanted)
{
	if (char_at(text, text->mark.offset) != wanted)
		return false;
	text->mark.offset += unit_size(text);
	return true;
}

/* Besides white space: BS, DEL, and DC1 to DC4, which frame a serial transfer. */
static bool is_blank_control(int c)
{
	return c == '\b' || c == '\t' || c == '\v' || c == '\f' || c == 0x7f ||
	       (c >= 0x11 && c <= 0x14);
}

static bool is_layout(int c)
{
	return c == END_OF_FILE || c == '\0' || c == '\n' || c == '\r' || c == CONTROL_Z;
}

/* A tape opens with a percent sign, after blank tape and perhaps the DC2 of a serial line. */
static enum text_encoding detect_tape(struct text *text)
{
	uint64_t at = 0;

	while (at < MAX_PADDING && (!byte_at(text, at) || byte_at(text, at) == DC2))
		at++;
	if (byte_at(text, at) == PUNCH_ISO_START)
		return TEXT_ISO_TAPE;
	if (byte_at(text, at) == PUNCH_EIA_START && byte_at(text, at + 1) == PUNCH_EIA_LINE_END)
		return TEXT_EIA_TAPE;
	return TEXT_BYTES;
}

static void detect_encoding(struct text *text)
{
	int head[4];

	for (int i = 0; i < 4; i++)
		head[i] = byte_at(text, i);
	if (head[0] == 0xef && head[1] == 0xbb && head[2] == 0xbf) {
		text->mark.offset = 3;
	} else if ((head[0] == 0xff && head[1] == 0xfe) || (head[0] == 0xfe && head[1] == 0xff)) {
		text->encoding = head[0] == 0xff ? TEXT_UTF16_LE : TEXT_UTF16_BE;
		text->mark.offset = 2;
	} else if (head[0] > 0 && !head[1] && head[2] > 0 && !head[3]) {
		text->encoding = TEXT_UTF16_LE;
	} else if (!head[0] && head[1] > 0 && !head[2] && head[3] > 0) {
		text->encoding = TEXT_UTF16_BE;
	} else {
		text->encoding = detect_tape(text);
	}
}

static int refuse_control(int c, struct place place, struct alarm *alarm)
{
	return fault_raise(
		alarm, FAULT_NOT_TEXT, place,
		"the file holds the control character 0x%02X: it is damaged, or not text", c);
}

/* Refuses most binary files before a first line that happens to make sense can run. */
static int sniff(struct text *text, struct alarm *alarm)
{
	for (uint64_t at = text->mark.offset; at < SNIFF_BYTES; at += unit_size(text)) {
		int c = char_at(text, at);

		if (c == END_OF_FILE)
			break;
		if (c < ' ' && !is_layout(c) && !is_blank_control(c))
			return refuse_control(c, text_place(text, 0), alarm);
	}
	return 0;
}

static int inspect(struct text *text, struct alarm *alarm)
{
	struct stat status;

	if (text->fd < 0 || fstat(text->fd, &status))
		return alarm_set(alarm, "", text_place(text, 0), "cannot open the file: %s",
				 strerror(errno));
	if (!S_ISREG(status.st_mode))
		return alarm_set(alarm, "", text_place(text, 0),
				 "this is a folder, pipe or device, not a regular file");
	text->size = status.st_size;
	detect_encoding(text);
	return sniff(text, alarm);
}

int text_open(struct text *text, const char *path, const char *name, struct alarm *alarm)
{
	memset(text, 0, sizeof(*text));
	text->name = name;
	/* Without O_NONBLOCK, opening a FIFO would hang. */
	text->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (!inspect(text, alarm))
		return 0;
	text_close(text);
	return -1;
}

void text_close(struct text *text)
{
	if (text->fd >= 0)
		close(text->fd);
	text->fd = -1;
}

/* LF, CR, CR LF, CR CR LF and the LF CR CR of a punch each end one line. */
static void finish_line_end(struct text *text, int first)
{
	uint64_t after_first = text->mark.offset;

	if (first == '\r') {
		skip_char(text, '\r');
		if (!skip_char(text, '\n'))
			text->mark.offset = after_first;
	} else if (skip_char(text, '\r')) {
		skip_char(text, '\r');
	}
}

/*
 * NULs may pad a line on either side. Between its characters they are the trace of a crash while
 * the file was written, and dropping them would join two numbers into one.
 */
static int skip_padding(struct text *text, unsigned int length, struct alarm *alarm)
{
	int count = 0;

	while (count < MAX_PADDING && skip_char(text, '\0'))
		count++;
	if (count == MAX_PADDING || (length && !is_layout(char_at(text, text->mark.offset))))
		return refuse_control('\0', text_place(text, length + 1), alarm);
	return 0;
}

/* Fills text->line. Returns its length, or -1 with @alarm. */
static int read_chars(struct text *text, struct alarm *alarm)
{
	unsigned int step = unit_size(text);
	int length = 0;

	for (;;) {
		int c = char_at(text, text->mark.offset);

		if (c == END_OF_FILE ||
		    (c == CONTROL_Z && is_layout(char_at(text, text->mark.offset + step))))
			return length;
		text->mark.offset += step;
		if (c >= ' ' && c != 0x7f) {
			/* the usual case */
		} else if (c == '\n' || c == '\r') {
			finish_line_end(text, c);
			text->terminated = true;
			return length;
		} else if (c == '\0') {
			if (skip_padding(text, length, alarm))
				return -1;
			continue;
		} else if (is_blank_control(c)) {
			c = ' ';
		} else {
			return refuse_control(c, text_place(text, length + 1), alarm);
		}
		if (length == TEXT_MAX_LINE)
			return fault_raise(alarm, FAULT_TOO_LONG, text_place(text, length + 1),
					   "the line is longer than %d characters", TEXT_MAX_LINE);
		text->line[length++] = (char)c;
	}
}

int text_read_line(struct text *text, struct alarm *alarm)
{
	int length;

	text->mark.line++;
	text->terminated = false;
	length = read_chars(text, alarm);
	if (text->error)
		return alarm_set(alarm, "", text_place(text, 0), "cannot read the file: %s",
				 strerror(text->error));
	if (length < 0)
		return -1;
	text->line[length] = '\0';
	if (length || text->terminated)
		return 1;
	text->mark.line--;
	return 0;
}

struct excerpt text_excerpt(const char *string)
{
	struct excerpt excerpt = { 0 };
	size_t length = strnlen(string, sizeof(excerpt.text) - sizeof("..."));

	for (size_t i = 0; i < length; i++)
		excerpt.text[i] = string[i] >= ' ' && string[i] <= '~' ? string[i] : '?';
	if (string[length])
		memcpy(excerpt.text + length, "...", sizeof("..."));
	return excerpt;
}
