// SPDX-License-Identifier: GPL-2.0-only
/* Splits a line into words. Spaces count for nothing, even within a number. */
#include <string.h>

#include "lang/macro/macro.h"

#define MAX_DIGITS 8

static int refuse_not_ascii(struct scanner *scanner)
{
	return scan_refuse(
		scanner, FAULT_ADDRESS, scan_column(scanner),
		"a character that is not ASCII, such as a typographic minus or space, stands outside a comment");
}

static int refuse_comma(struct scanner *scanner)
{
	unsigned int column = scan_column(scanner);
	char next;

	scanner->at++;
	next = scan_raw(scanner);
	if (is_digit(next))
		return scan_refuse(scanner, FAULT_DECIMAL_COMMA, column,
				   "a number has a decimal comma; write it with a point");
	return scan_refuse(scanner, FAULT_COMMA, column,
			   "a comma may stand only before C or R, after a whole word");
}

static int refuse_no_number(struct scanner *scanner, const struct word *word)
{
	const char *text = scanner->line + word->column - 1;
	char next = scan_raw(scanner);

	if (next & 0x80)
		return refuse_not_ascii(scanner);
	if (next == ',')
		return refuse_comma(scanner);
	if (next == '-' || next == '+')
		return scan_refuse(scanner, FAULT_SIGN, word->column, "%c has more than one sign",
				   word->address);
	return scan_refuse(scanner, FAULT_NO_NUMBER, word->column,
			   "no number follows the %c of '%s'", word->address,
			   text_excerpt(text).text);
}

static int scan_number(struct scanner *scanner, struct word *word)
{
	bool any_digit = false;
	int counted = 0;
	char c = scan_raw(scanner);

	word->minus = c == '-';
	if (c == '-' || c == '+')
		scanner->at++;
	for (c = scan_raw(scanner); is_digit(c) || c == '.'; scanner->at++, c = scan_raw(scanner)) {
		if (c == '.') {
			if (word->point)
				return scan_refuse(scanner, FAULT_POINT, word->column,
						   "%c has two decimal points", word->address);
			word->point = true;
			continue;
		}
		any_digit = true;
		counted += c != '0' || word->digits || word->point;
		if (counted > MAX_DIGITS)
			return scan_refuse(scanner, FAULT_TOO_MANY_DIGITS, word->column,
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

/* Two letters in a row are no word, so they are a keyword or a mistake. */
static bool at_statement(const struct scanner *scanner)
{
	static const char *const keywords[] = {
		"GOTO", "IF", "WHILE", "DO", "END", "POPEN", "PCLOS", "DPRNT", "BPRNT", "SETVN",
	};

	if (*scanner->at == '#')
		return true;
	if (!is_letter(scanner->at[0]) || !is_letter(scanner->at[1]))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
		struct scanner trial = *scanner;

		if (scan_keyword(&trial, keywords[i]))
			return true;
	}
	return false;
}

static bool at_computed(struct scanner scanner)
{
	char c = scan_raw(&scanner);

	if (c == '-' || c == '+') {
		scanner.at++;
		c = scan_raw(&scanner);
	}
	return c == '#' || c == '[';
}

static int scan_computed(struct fanuc *fanuc, struct scanner *scanner, struct word *word)
{
	bool minus = scan_char(scanner, '-');
	struct code *code = &fanuc->code;

	if (word->address == 'N' || word->address == 'O')
		return scan_refuse(scanner, FAULT_STATEMENT, word->column, "%c takes no variable",
				   word->address);
	scan_char(scanner, '+');
	code->count = 0;
	if (compile_operand(scanner, code) ||
	    macro_evaluate(fanuc, code->ops, code->count, address_decimals(fanuc, word->address),
			   &word->exact))
		return -1;
	if (scan_peek(scanner) && strchr("+-*=", *scanner->at))
		return scan_refuse(scanner, FAULT_EXPRESSION, scan_column(scanner),
				   "an expression after %c needs brackets around the whole of it",
				   word->address);
	word->computed = word->point = true;
	word->exact = minus ? -word->exact : word->exact;
	word->minus = word->exact < 0;
	return macro_whole(fanuc, word->exact, &word->digits);
}

static int scan_word(struct fanuc *fanuc, struct scanner *scanner, char address)
{
	struct block *block = &fanuc->block;
	struct word *word = &block->list[block->word_count];

	if (block->word_count == BLOCK_MAX_WORDS)
		return scan_refuse(scanner, FAULT_TOO_LONG, scan_column(scanner),
				   "the block has more than %d words", BLOCK_MAX_WORDS);
	*word = (struct word){ .address = address, .column = scan_column(scanner) };
	if (!block->word_count++)
		block->place.column = word->column;
	scanner->at++;
	if (at_computed(*scanner) ? scan_computed(fanuc, scanner, word) :
				    scan_number(scanner, word))
		return -1;
	if (address != 'N' && address != 'O')
		return 0;
	if (address == 'N')
		block->label = word->digits;
	block->heads |= address == 'O';
	return word_check_whole(block, word, scanner->alarm);
}

/* ,C and ,R stand apart from the C and R of the block. */
static int scan_corner(struct fanuc *fanuc, struct scanner *scanner)
{
	struct block *block = &fanuc->block;
	struct scanner after = *scanner;
	struct word *word;
	char address;

	after.at++;
	address = as_upper(scan_raw(&after));
	if (address != 'C' && address != 'R')
		return refuse_comma(scanner);
	*scanner = after;
	if (scan_word(fanuc, scanner, address))
		return -1;
	word = &block->list[block->word_count - 1];
	if (!word_is_vacant(word))
		block->corner = *word;
	/* Its place in the list stays, as a vacant word. */
	word->computed = true;
	word->exact = NAN;
	return 0;
}

static int begin_statement(struct block *block, struct scanner *scanner)
{
	for (int i = 0; i < block->word_count; i++)
		if (block->list[i].address != 'N' && block->list[i].address != 'O')
			return scan_refuse(scanner, FAULT_MIXED_BLOCK, scan_column(scanner),
					   "a macro statement cannot share its block with %s",
					   word_name(&block->list[i]).text);
	block->statement = true;
	block->place.column = scan_column(scanner);
	return 0;
}

static int scan_program_name(struct block *block, struct scanner *scanner)
{
	if (!scan_name(scanner, block->name))
		return scan_refuse(
			scanner, FAULT_ADDRESS, scan_column(scanner),
			"a program name is 1 to %d characters without spaces, between < and >",
			PROGRAM_NAME_MAX);
	if (!block->word_count) {
		block->heads = true;
		block->name[0] = '\0';
	}
	return 0;
}

static int refuse_character(const struct block *block, struct scanner *scanner, char c)
{
	unsigned int column = scan_column(scanner);

	if ((c == '-' || c == '+') && block->word_count)
		return scan_refuse(scanner, FAULT_SIGN, column, "a sign stands after a number");
	if (is_digit(c) || c == '-' || c == '+' || c == '.' || c == '[')
		return scan_refuse(scanner, FAULT_NO_ADDRESS, column,
				   "no letter stands before the number in '%s'",
				   text_excerpt(scanner->at).text);
	if (c & 0x80)
		return refuse_not_ascii(scanner);
	return scan_refuse(scanner, FAULT_ADDRESS, column, "'%c' may stand only in a comment", c);
}

/* Returns whether the switch that the slash names is on. */
static bool scan_slash(struct scanner *scanner, unsigned int switches)
{
	int number = 1;

	scanner->at++;
	if (scan_raw(scanner) >= '1' && scan_raw(scanner) <= '9')
		number = *scanner->at++ - '0';
	return switches & 1U << number;
}

/* X#1/2 is meant as a division, and would run as X#1 with block skip switch 2. */
static bool divides_word(const struct block *block, const struct scanner *scanner)
{
	return block->word_count && block->list[block->word_count - 1].computed &&
	       !is_letter(scanner->at[1]) && scanner->at[-1] != ' ';
}

int block_parse(struct fanuc *fanuc, const char *line, struct place place)
{
	struct scanner scanner = { line, line, place, fanuc->alarm };
	struct block *block = &fanuc->block;
	int failed = 0;

	block->place = place;
	block->word_count = 0;
	block->label = -1;
	block->corner.address = '\0';
	block->heads = block->slashed = block->statement = false;
	block->name[0] = '\0';

	for (char c = scan_peek(&scanner); c && !failed; c = scan_peek(&scanner)) {
		bool colon = c == ':' && !block->word_count;

		if (at_statement(&scanner))
			return begin_statement(block, &scanner);
		if (c == ')' || (colon && as_upper(scanner.at[1]) == 'O')) {
			scanner.at++;
		} else if (is_letter(c) || colon) {
			failed = scan_word(fanuc, &scanner, colon ? 'O' : c);
		} else if (c == ',') {
			failed = scan_corner(fanuc, &scanner);
		} else if (c == '%' && !scanner.at[1 + strspn(scanner.at + 1, " ")]) {
			return 0; /* the closing mark, without a line of its own */
		} else if (c == '<') {
			failed = scan_program_name(block, &scanner);
		} else if (c == '/' && divides_word(block, &scanner)) {
			return scan_refuse(
				&scanner, FAULT_EXPRESSION, scan_column(&scanner),
				"a division in a word needs brackets around the whole of it");
		} else if (c == '/') {
			block->slashed = true;
			if (scan_slash(&scanner, fanuc->tape.skip_switches))
				return 0;
		} else {
			return c == ';' ? scan_semicolon(&scanner) :
					  refuse_character(block, &scanner, c);
		}
	}
	return failed;
}
