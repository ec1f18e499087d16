// SPDX-License-Identifier: GPL-2.0-only
/* Programs as a punch or a serial port sends them. */
#include <string.h>

#include "support/program.h"

/* With even parity, except for the character @damaged. */
static void assert_iso(const char *settings, const char *text, char damaged, const char *summary)
{
	struct program *program = program_new(settings);
	unsigned char bytes[80] = { 0, 0, 0x12 };

	for (size_t i = 0; text[i]; i++)
		bytes[3 + i] = text[i] | (__builtin_parity(text[i]) ^ (text[i] == damaged)) << 7;
	program_run_bytes(program, bytes, 3 + strlen(text));
	assert_string_equal(program_summary(program), summary);
	program_free(program);
}

/* covers: characters */
static void an_iso_tape_is_checked_across_and_along(void **state)
{
	static const char text[] = "%\nX1.(Q)\nY2.\nM30\n%";

	assert_iso("", text, 0, "rapid X1; rapid Y2; end");
	assert_iso("", text, 'Q', "rapid X1; rapid Y2; end");
	assert_iso("", text, '2', "rapid X1; PS0001");
	assert_iso("0#0=1", text, 0, "PS0002");
	assert_iso("0#0=1 100#1=1", text, 0, "rapid X1; rapid Y2; end");
	assert_iso("", "%\n#3005=1\nX10.\nM30\n", 0, "PS0002");
	assert_path("0#0=1", "X10.\n", "rapid X10; end");
}

/* covers: characters */
static void an_eia_tape_takes_its_macro_signs_from_the_parameters(void **state)
{
	/* %, #1=7, X-#1 Y9.(A), M30 */
	char bytes[] =
		"\x0b\x80\x6d\x01\x5b\x07\x80\x37\x40\x6d\x01\x10\x38\x19\x6b\x1a\x61\x4a\x80"
		"\x54\x13\x20\x80";
	struct program *program = program_new("6011=01011011 6012=01101101");

	program_run_bytes(program, bytes, strlen(bytes));
	assert_string_equal(program_summary(program), "rapid X-7 Y9; end");
	*strchr(bytes, 0x19) = 0x18;
	program_run_bytes(program, bytes, strlen(bytes));
	assert_string_equal(program_summary(program), "PS0001");
	program_free(program);
}

/* covers: characters tape-frame */
static void blanks_and_a_title_count_for_nothing(void **state)
{
	assert_path("", "X1\t2 3\x7f.\b5\n", "rapid X123.5; end");
	assert_path("", "BRACKET, REV B\n%\nO1\nX1.\n", "rapid X1; end");
	assert_path("", "BRACKET, REV B\nX1.\n%\nO1\n", "PS0005");
	assert_path("", "X1. Y\n%\nX2.\n", "PS0005");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_iso_tape_is_checked_across_and_along),
		cmocka_unit_test(an_eia_tape_takes_its_macro_signs_from_the_parameters),
		cmocka_unit_test(blanks_and_a_title_count_for_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
