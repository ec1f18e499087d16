// SPDX-License-Identifier: GPL-2.0-only
#include "lang/macro/pattern.h"

#include <string.h>

#include "lang/fanuc/tape.h"

#define MENU_PROGRAM 9500
#define FIRST_VARIABLE 500
#define LETTERS ('Z' - 'A' + 1)

enum {
	MENU_TITLE = 90,
	MENU_ITEM,
	FORM_TITLE,
	FORM_ITEM,
	FORM_COMMENT
};

/* A word is two characters, 1000 times the first plus the second. Trailing spaces are dropped. */
static int decode(struct scanner *scanner, const int *words, const char *addresses, char *text)
{
	size_t length = 2 * strlen(addresses);

	for (size_t i = 0; i < length; i++) {
		int word = words[addresses[i / 2] - 'A'];
		int code = i % 2 ? word % 1000 : word / 1000;

		if (code && (code < ' ' || code > '_'))
			return scan_refuse(scanner, FAULT_RANGE, 0,
					   "%03d is no character code: they are 032 to 095", code);
		text[i] = (char)(code ? code : ' ');
	}
	while (length && text[length - 1] == ' ')
		length--;
	text[length] = '\0';
	return 0;
}

static int read_line(struct pattern_page *page, struct scanner *scanner)
{
	int words[LETTERS] = { 0 }, kind, number, first;

	for (char c = scan_peek(scanner); is_letter(c); c = scan_peek(scanner)) {
		scanner->at++;
		words[c - 'A'] = scan_whole(scanner);
	}
	kind = words['G' - 'A'] == G_CALL / 10 ? words['H' - 'A'] : 0;
	number = words['P' - 'A'];
	if (kind == MENU_TITLE || kind == FORM_TITLE)
		return decode(scanner, words, "PQRIJK", page->title);
	if (kind == FORM_COMMENT && page->comment_count == PATTERN_COMMENTS)
		return scan_refuse(scanner, FAULT_TOO_LONG, 0,
				   "a form has at most %d comment lines", PATTERN_COMMENTS);
	if (kind == FORM_COMMENT)
		return decode(scanner, words, "PQRIJK", page->comments[page->comment_count++]);
	if (kind != MENU_ITEM && kind != FORM_ITEM)
		return 0;
	first = kind == MENU_ITEM ? 1 : FIRST_VARIABLE;
	if (number < first ||
	    number >= first + (kind == MENU_ITEM ? PATTERN_COUNT : PATTERN_ITEMS) ||
	    page->item_count == PATTERN_ITEMS)
		return scan_refuse(
			scanner, FAULT_RANGE, 0,
			"a menu has the items P1 to P10, and a form P500 to P531, each once");
	page->items[page->item_count].number = number;
	return decode(scanner, words, "QRIJK", page->items[page->item_count++].name);
}

static int read_program(struct pattern_page *page, struct text *text, int wanted,
			struct alarm *alarm)
{
	char name[PROGRAM_NAME_SIZE];
	bool found = false;
	int status, number;

	while ((status = text_read_line(text, alarm)) > 0) {
		struct scanner scanner = { text->line, text->line, text_place(text, 0), alarm };

		if (tape_header(text->line, &number, name)) {
			if (found)
				return 0;
			found = number == wanted || number == wanted + LONG_SPECIAL_NUMBERS;
		}
		if (found && read_line(page, &scanner))
			return -1;
	}
	if (status || found)
		return status;
	return fault_raise(alarm, FAULT_NOT_FOUND, text_place(text, 0), "the file has no O%d",
			   wanted);
}

int pattern_read(struct pattern_page *page, const char *path, const char *name, int pattern,
		 struct alarm *alarm)
{
	struct text text;
	int status;

	memset(page, 0, sizeof(*page));
	if (pattern < 0 || pattern > PATTERN_COUNT)
		return fault_raise(alarm, FAULT_RANGE, NOWHERE, "the patterns are 1 to %d",
				   PATTERN_COUNT);
	if (text_open(&text, path, name, alarm))
		return -1;
	status = read_program(page, &text, MENU_PROGRAM + pattern, alarm);
	text_close(&text);
	return status;
}
