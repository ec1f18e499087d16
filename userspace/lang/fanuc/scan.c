// SPDX-License-Identifier: GPL-2.0-only
#include "lang/fanuc/scan.h"

#include <string.h>

#include "base/text.h"

/* Ends at the matching parenthesis; failing that at the first, as on a control; or at the end. */
void scan_comment(struct scanner *scanner)
{
	const char *first_close = NULL;
	const char *at = scanner->at;

	for (int depth = 0; *at; at++) {
		if (*at == '(')
			depth++;
		if (*at != ')')
			continue;
		if (!--depth) {
			scanner->at = at + 1;
			return;
		}
		if (!first_close)
			first_close = at;
	}
	scanner->at = first_close ? first_close + 1 : at;
}

bool scan_char(struct scanner *scanner, char wanted)
{
	if (scan_peek(scanner) != wanted)
		return false;
	scanner->at++;
	return true;
}

/* The first two letters, or more, stand for a keyword. */
bool scan_keyword(struct scanner *scanner, const char *keyword)
{
	int length = 0;

	scan_peek(scanner);
	while (keyword[length] && as_upper(scanner->at[length]) == keyword[length])
		length++;
	if (length < 2)
		return false;
	scanner->at += length;
	return true;
}

bool scan_name(struct scanner *scanner, char name[PROGRAM_NAME_SIZE])
{
	size_t length;

	if (scan_peek(scanner) != '<')
		return false;
	length = strcspn(scanner->at + 1, "<> ");
	if (!length || length > PROGRAM_NAME_MAX || scanner->at[1 + length] != '>')
		return false;
	memset(name, 0, PROGRAM_NAME_SIZE);
	for (size_t i = 0; i < length; i++)
		name[i] = scanner->at[1 + i] & 0x80 ? '?' : as_upper(scanner->at[1 + i]);
	scanner->at += length + 2;
	return true;
}

int scan_whole(struct scanner *scanner)
{
	int number = 0;

	if (!is_digit(scan_raw(scanner)))
		return -1;
	for (; is_digit(scan_raw(scanner)); scanner->at++) {
		if (number > 9999999)
			return -1;
		number = number * 10 + (*scanner->at - '0');
	}
	return number;
}

/* Text after a semicolon is a second block to some programs and a remark to others. */
int scan_semicolon(struct scanner *scanner)
{
	while (scan_peek(scanner) == ';')
		scanner->at++;
	if (!*scanner->at)
		return 0;
	return scan_refuse(
		scanner, FAULT_SEMICOLON, scan_column(scanner),
		"'%s' follows a semicolon: put a remark in parentheses, and a block on its own line",
		text_excerpt(scanner->at).text);
}
