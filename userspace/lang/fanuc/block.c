// SPDX-License-Identifier: GPL-2.0-only
/* Splits a line into words. Spaces count for nothing, even within a number. */
#include "lang/fanuc/block.h"

#include <string.h>

#include "base/fault.h"
#include "base/text.h"

#define MAX_DIGITS 8

struct scanner {
	struct block *block;
	const char *line, *at;
	struct alarm *alarm;
};

#define refuse(scanner, fault, column, ...) \
	fault_raise((scanner)->alarm, fault, block_place((scanner)->block, column), __VA_ARGS__)

static unsigned int column_of(const struct scanner *scanner)
{
	return scanner->at - scanner->line + 1;
}

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

/* The capital of a letter, or 0. Unlike <ctype.h>, this knows no locale. */
static char as_address(char c)
{
	if (c >= 'a' && c <= 'z')
		return (char)(c - 'a' + 'A');
	return c >= 'A' && c <= 'Z' ? c : '\0';
}

static char peek(struct scanner *scanner)
{
	while (*scanner->at == ' ')
		scanner->at++;
	return *scanner->at;
}

/* Ends at the matching parenthesis; failing that at the first, as on a control; or at the end. */
static void skip_comment(struct scanner *scanner)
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

static int refuse_macro(struct scanner *scanner, unsigned int column)
{
	return refuse(scanner, FAULT_NOT_BUILT, column, "custom macros are not built: %s",
		      text_excerpt(scanner->line + column - 1).text);
}

static bool is_macro_keyword(const char *text)
{
	static const char *const keywords[] = {
		"GOTO", "IF", "WH", "DO", "END", "POPEN", "PCLOS", "DPRNT", "BPRNT", "SETVN",
	};

	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
		size_t length = strlen(keywords[i]);

		if (!strncasecmp(text, keywords[i], length) &&
		    (!as_address(text[length]) || !strncasecmp(text, "WHILE", strlen("WHILE"))))
			return true;
	}
	return false;
}

static int refuse_not_ascii(struct scanner *scanner)
{
	return refuse(
		scanner, FAULT_ADDRESS, column_of(scanner),
		"a character that is not ASCII, such as a typographic minus or space, stands outside a comment");
}

static int refuse_comma(struct scanner *scanner)
{
	unsigned int column = column_of(scanner);
	char next;

	scanner->at++;
	next = peek(scanner);
	if (is_digit(next))
		return refuse(scanner, FAULT_DECIMAL_COMMA, column,
			      "a number has a decimal comma; write it with a point");
	if (as_address(next) == 'C' || as_address(next) == 'R')
		return refuse(scanner, FAULT_NOT_BUILT, column,
			      "chamfers and corner radii (,C and ,R) are not built");
	return refuse(scanner, FAULT_COMMA, column, "a comma may stand only before C or R");
}

static int refuse_no_number(struct scanner *scanner, const struct word *word)
{
	const char *text = scanner->line + word->column - 1;
	char next = peek(scanner);

	if (next == '#' || next == '[' || is_macro_keyword(text))
		return refuse_macro(scanner, word->column);
	if (next & 0x80)
		return refuse_not_ascii(scanner);
	if (next == ',')
		return refuse_comma(scanner);
	if (next == '-' || next == '+')
		return refuse(scanner, FAULT_SIGN, word->column, "%c has more than one sign",
			      word->address);
	return refuse(scanner, FAULT_NO_NUMBER, word->column, "no number follows the %c of '%s'",
		      word->address, text_excerpt(text).text);
}

static int scan_number(struct scanner *scanner, struct word *word)
{
	bool any_digit = false;
	int counted = 0;
	char c = peek(scanner);

	word->minus = c == '-';
	if (c == '-' || c == '+')
		scanner->at++;
	for (c = peek(scanner); is_digit(c) || c == '.'; scanner->at++, c = peek(scanner)) {
		if (c == '.') {
			if (word->point)
				return refuse(scanner, FAULT_POINT, word->column,
					      "%c has two decimal points", word->address);
			word->point = true;
			continue;
		}
		any_digit = true;
		counted += c != '0' || word->digits || word->point;
		if (counted > MAX_DIGITS)
			return refuse(scanner, FAULT_TOO_MANY_DIGITS, word->column,
				      "%c has more than %d digits", word->address, MAX_DIGITS);
		word->digits = word->digits * 10 + (c - '0');
		word->decimals += word->point;
	}
	if (!any_digit)
		return refuse_no_number(scanner, word);
	if (word->minus)
		word->digits = -word->digits;
	return 0;
}

static void note_repeat(struct block *block, const struct word *word)
{
	if (!block->repeat.address)
		block->repeat = *word;
}

static int add_g(struct scanner *scanner, const struct word *word)
{
	struct block *block = scanner->block;
	int64_t tenths = word_scaled(word, 1);
	const struct gcode *gcode = NULL;

	if (word_check_sign(block, word, scanner->alarm))
		return -1;
	if (word_scaled(word, MAX_DIGITS) == tenths * 10000000)
		gcode = gcode_find((int)tenths);
	if (!gcode)
		return refuse(scanner, FAULT_G_CODE, word->column, "%s is not a G code of a mill",
			      word_name(word).text);
	if (!gcode->built)
		return refuse(scanner, FAULT_NOT_BUILT, word->column, "%s (%s) is not built",
			      gcode_name(gcode->number).text, gcode->title);
	if (gcode->number == G_EXACT_STOP) {
		block->exact_stop = true;
		return 0;
	}
	if (block->groups & 1U << gcode->group)
		note_repeat(block, word);
	block->groups |= 1U << gcode->group;
	block->g[gcode->group].number = (int16_t)gcode->number;
	block->g[gcode->group].column = word->column;
	return 0;
}

static int add_m(struct scanner *scanner, const struct word *word)
{
	struct block *block = scanner->block;

	if (block->m_count == BLOCK_MAX_M_CODES)
		return refuse(scanner, FAULT_TOO_LONG, word->column,
			      "the block has more than %d M codes", BLOCK_MAX_M_CODES);
	block->m[block->m_count++] = *word;
	return word_check_whole(block, word, scanner->alarm);
}

static int scan_word(struct scanner *scanner, char address)
{
	struct block *block = scanner->block;
	struct word word = { .address = address, .column = column_of(scanner) };

	if (!block->word_count)
		block->place.column = word.column;
	if (++block->word_count > BLOCK_MAX_WORDS)
		return refuse(scanner, FAULT_TOO_LONG, word.column,
			      "the block has more than %d words", BLOCK_MAX_WORDS);
	scanner->at++;
	if (scan_number(scanner, &word))
		return -1;
	if (address == 'G')
		return add_g(scanner, &word);
	if (address == 'M')
		return add_m(scanner, &word);
	if (block->addresses & ADDRESS(address))
		note_repeat(block, &word);
	block->addresses |= ADDRESS(address);
	block->words[address - 'A'] = word;
	if (address == 'N' || address == 'O')
		return word_check_whole(block, &word, scanner->alarm);
	return 0;
}

/* Text after a semicolon is a second block to some programs and a remark to others. */
static int scan_semicolon(struct scanner *scanner)
{
	for (char c = peek(scanner); c; c = peek(scanner)) {
		if (c == '(')
			skip_comment(scanner);
		else if (c == ';')
			scanner->at++;
		else
			return refuse(
				scanner, FAULT_SEMICOLON, column_of(scanner),
				"'%s' follows a semicolon: put a remark in parentheses, and a block on its own line",
				text_excerpt(scanner->at).text);
	}
	return 0;
}

static int refuse_character(struct scanner *scanner, char c)
{
	unsigned int column = column_of(scanner);

	if (c == ',')
		return refuse_comma(scanner);
	if (c == '#' || c == '[')
		return refuse_macro(scanner, column);
	if (c == '<')
		return refuse(scanner, FAULT_NOT_BUILT, column,
			      "program names in angle brackets are not built");
	if ((c == '-' || c == '+') && scanner->block->word_count)
		return refuse(scanner, FAULT_SIGN, column, "a sign stands after a number");
	if (is_digit(c) || c == '-' || c == '+' || c == '.')
		return refuse(scanner, FAULT_NO_ADDRESS, column,
			      "no letter stands before the number in '%s'",
			      text_excerpt(scanner->at).text);
	if (c & 0x80)
		return refuse_not_ascii(scanner);
	return refuse(scanner, FAULT_ADDRESS, column, "'%c' may stand only in a comment", c);
}

/* Returns whether the switch that the slash names is on. */
static bool scan_slash(struct scanner *scanner, unsigned int switches)
{
	int number = 1;

	scanner->at++;
	if (peek(scanner) >= '1' && peek(scanner) <= '9')
		number = *scanner->at++ - '0';
	return switches & 1U << number;
}

int block_parse(struct block *block, const char *line, struct place place,
		unsigned int skip_switches, struct alarm *alarm)
{
	struct scanner scanner = { .block = block, .line = line, .at = line, .alarm = alarm };

	block->place = place;
	block->word_count = block->m_count = 0;
	block->addresses = block->groups = 0;
	block->exact_stop = false;
	block->repeat.address = '\0';

	for (char c = peek(&scanner); c; c = peek(&scanner)) {
		bool colon = c == ':' && !block->word_count;

		if (c == ')' || (colon && as_address(scanner.at[1]) == 'O')) {
			scanner.at++;
		} else if (as_address(c) || colon) {
			if (scan_word(&scanner, colon ? 'O' : as_address(c)))
				return -1;
		} else if (c == '(') {
			skip_comment(&scanner);
		} else if (c == '/') {
			if (scan_slash(&scanner, skip_switches))
				return 0;
		} else {
			return c == ';' ? scan_semicolon(&scanner) : refuse_character(&scanner, c);
		}
	}
	return 0;
}
