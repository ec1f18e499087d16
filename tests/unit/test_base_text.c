// SPDX-License-Identifier: GPL-2.0-only
/* Text files as editors and controls save them. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "support/program.h"

/* The lines, each followed by '|', then the code of the alarm if there is one. */
static const char *lines_of(const void *bytes, size_t size)
{
	static char joined[2 * TEXT_MAX_LINE];
	struct scratch_file file = scratch_file_new(bytes, size);
	struct alarm alarm = { 0 };
	char *end = joined;
	struct text text;

	if (!text_open(&text, file.path, "file", &alarm)) {
		while (text_read_line(&text, &alarm) > 0)
			end = stpcpy(stpcpy(end, text.line), "|");
		text_close(&text);
	}
	stpcpy(end, alarm.code);
	scratch_file_free(&file);
	return joined;
}

#define assert_lines(bytes, lines) assert_string_equal(lines_of(bytes, sizeof(bytes) - 1), lines)

static void every_line_end_counts_once(void **state)
{
	assert_lines("x\n\ny\n", "x||y|");
	assert_lines("x\r\n\r\ny\r\n", "x||y|");
	assert_lines("x\r\ry\r", "x||y|");
	assert_lines("x\n\r\r\n\r\ry\n\r\r", "x||y|");
	assert_lines("x\r\r\n\r\r\ny", "x||y|");
	assert_lines("x\ry\nz", "x|y|z|");
}

static void encodings_are_recognised(void **state)
{
	assert_lines("\xef\xbb\xbfx\n", "x|");
	assert_lines("\xff\xfex\0\r\0\n\0y\0", "x|y|");
	assert_lines("\xfe\xff\0x\0\n\0y", "x|y|");
	assert_lines("x\0\n\0y\0", "x|y|");
	assert_lines("\0x\0\n\0y", "x|y|");
	/* U+010A holds the byte of a line feed, and is none. */
	assert_lines("\xff\xfex\0\x0a\x01y\0", "x\x80y|");
}

static void padding_is_dropped_and_damage_is_not(void **state)
{
	assert_lines("\0\0\0\0\x12x\ty\0\0\n\0\0", " x y|");
	assert_lines("x\ny\x1a", "x|y|");
	assert_lines("x\n\x1a\x1ay", "x|");
	assert_lines("x\ny1\0\0\0.5\n", "x|SW0002");
	assert_lines("x\ny1\x1a.5\n", "x|SW0002");
	assert_lines("x\ny\n\x01", "SW0002");
}

static void lines_and_padding_have_limits(void **state)
{
	static char bytes[100000];

	assert_string_equal(lines_of(bytes, sizeof(bytes)), "SW0002");
	memset(bytes, 'x', sizeof(bytes));
	assert_int_equal(strlen(lines_of(bytes, TEXT_MAX_LINE)), TEXT_MAX_LINE + 1);
	assert_string_equal(lines_of(bytes, TEXT_MAX_LINE + 1), "SW0003");
}

static void a_mark_leads_back_across_the_window(void **state)
{
	static char bytes[7 * 20000 + 1];
	struct scratch_file file;
	struct text_mark mark = { 0 };
	struct alarm alarm;
	struct text text;

	for (int i = 0; i < 20000; i++)
		sprintf(bytes + 7 * i, "%05d\r\n", i + 1);
	file = scratch_file_new(bytes, strlen(bytes));
	assert_int_equal(text_open(&text, file.path, "file", &alarm), 0);
	while (text_read_line(&text, &alarm) > 0) {
		assert_int_equal(strtol(text.line, NULL, 10), text.mark.line);
		mark = text.mark.line == 2 ? text.mark : mark;
	}
	assert_int_equal(text.mark.line, 20000);
	text.mark = mark;
	assert_int_equal(text_read_line(&text, &alarm), 1);
	assert_string_equal(text.line, "00003");
	text_close(&text);
	scratch_file_free(&file);
}

static void only_a_regular_file_is_read(void **state)
{
	struct alarm alarm;
	struct text text;

	assert_int_equal(text_open(&text, "tests", "tests", &alarm), -1);
	assert_non_null(strstr(alarm.message, "not a regular file"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_line_end_counts_once),
		cmocka_unit_test(encodings_are_recognised),
		cmocka_unit_test(padding_is_dropped_and_damage_is_not),
		cmocka_unit_test(lines_and_padding_have_limits),
		cmocka_unit_test(a_mark_leads_back_across_the_window),
		cmocka_unit_test(only_a_regular_file_is_read),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
