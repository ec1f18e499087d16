// SPDX-License-Identifier: GPL-2.0-only
/* Recursive descent. Only a bracket recurses, so the limit on brackets bounds it. */
#include <math.h>

#include "base/text.h"
#include "lang/macro/code.h"

/* What a double holds exactly. Later controls write more than the original eight. */
#define MAX_CONSTANT_DIGITS 15
#define MAX_CONSTANT 999999999

struct compiler {
	struct scanner *scanner;
	struct code *code;
	int depth;
	bool in_condition;
	int comparisons;
};

struct keyword {
	const char *name;
	enum opcode code;
};

static const struct keyword functions[] = {
	{ "SIN", OP_SIN },   { "COS", OP_COS },	    { "TAN", OP_TAN },
	{ "ASIN", OP_ASIN }, { "ACOS", OP_ACOS },   { "ATAN", OP_ATAN },
	{ "SQRT", OP_SQRT }, { "ABS", OP_ABS },	    { "LN", OP_LN },
	{ "EXP", OP_EXP },   { "ROUND", OP_ROUND }, { "FIX", OP_FIX },
	{ "FUP", OP_FUP },   { "BCD", OP_BCD },	    { "BIN", OP_BIN },
	{ "POW", OP_POW },   { "RND", OP_ROUND },   { 0 },
};

static const struct keyword products[] = {
	{ "*", OP_MULTIPLY }, { "/", OP_DIVIDE }, { "AND", OP_AND }, { "MOD", OP_MOD }, { 0 },
};

static const struct keyword sums[] = {
	{ "+", OP_ADD }, { "-", OP_SUBTRACT }, { "OR", OP_OR }, { "XOR", OP_XOR }, { 0 },
};

static const struct keyword comparisons[] = {
	{ "EQ", OP_EQ }, { "NE", OP_NE }, { "GT", OP_GT }, { "GE", OP_GE },
	{ "LT", OP_LT }, { "LE", OP_LE }, { 0 },
};

static int sum(struct compiler *compiler);

/* Takes one of @keywords into @op, if it is next. */
static bool take_keyword(struct scanner *scanner, const struct keyword *keywords, struct op *op)
{
	char next = scan_peek(scanner);

	*op = (struct op){ .column = scan_column(scanner) };
	for (; keywords->name; keywords++) {
		op->code = keywords->code;
		if (keywords->name[0] == next &&
		    (keywords->name[1] ? scan_keyword(scanner, keywords->name) :
					 scan_char(scanner, next)))
			return true;
	}
	return false;
}

static int emit(struct compiler *compiler, struct op op)
{
	struct code *code = compiler->code;

	if (code->count == CODE_MAX_OPS)
		return scan_refuse(compiler->scanner, FAULT_TOO_LONG, op.column,
				   "the statement has more than %d numbers and operators",
				   CODE_MAX_OPS);
	code->ops[code->count++] = op;
	return 0;
}

static int expected(struct scanner *scanner, const char *what)
{
	if (!scan_peek(scanner))
		return scan_refuse(scanner, FAULT_EXPRESSION, scan_column(scanner),
				   "the line ends where %s should come", what);
	if (scanner->at[0] == ',' && is_digit(scanner->at[1]))
		return scan_refuse(scanner, FAULT_DECIMAL_COMMA, scan_column(scanner),
				   "a number has a decimal comma; write it with a point");
	return scan_refuse(scanner, FAULT_EXPRESSION, scan_column(scanner),
			   "'%s' stands where %s should come", text_excerpt(scanner->at).text,
			   what);
}

static int constant(struct compiler *compiler)
{
	struct scanner *scanner = compiler->scanner;
	struct op op = { OP_NUMBER, .column = scan_column(scanner) };
	bool point = false, any_digit = false;
	double scale = 1;
	int counted = 0;

	for (char c = scan_raw(scanner); is_digit(c) || (c == '.' && !point);
	     scanner->at++, c = scan_raw(scanner)) {
		point |= c == '.';
		if (c == '.')
			continue;
		any_digit = true;
		op.number = op.number * 10 + (c - '0');
		scale *= point ? 10 : 1;
		counted += op.number != 0 || point;
		if (counted > MAX_CONSTANT_DIGITS)
			return scan_refuse(scanner, FAULT_TOO_MANY_DIGITS, op.column,
					   "the constant has more than %d digits",
					   MAX_CONSTANT_DIGITS);
	}
	op.number /= scale;
	if (op.number > MAX_CONSTANT)
		return scan_refuse(scanner, FAULT_TOO_MANY_DIGITS, op.column,
				   "a constant is at most %d", MAX_CONSTANT);
	return any_digit ? emit(compiler, op) : expected(scanner, "a number, a variable or [");
}

static int open_bracket(struct compiler *compiler)
{
	if (!scan_char(compiler->scanner, '['))
		return expected(compiler->scanner, "[");
	if (++compiler->depth <= MAX_BRACKET_DEPTH)
		return 0;
	return scan_refuse(compiler->scanner, FAULT_BRACKET_DEPTH,
			   scan_column(compiler->scanner) - 1,
			   "brackets are nested more than %d deep", MAX_BRACKET_DEPTH);
}

static int close_bracket(struct compiler *compiler)
{
	compiler->depth--;
	return scan_char(compiler->scanner, ']') ? 0 :
						   expected(compiler->scanner, "an operator or ]");
}

static int bracket(struct compiler *compiler)
{
	struct op op;

	if (open_bracket(compiler) || sum(compiler))
		return -1;
	if (compiler->in_condition && take_keyword(compiler->scanner, comparisons, &op)) {
		compiler->comparisons++;
		if (sum(compiler) || emit(compiler, op))
			return -1;
	}
	return close_bracket(compiler);
}

static int function_call(struct compiler *compiler)
{
	struct scanner *scanner = compiler->scanner, after;
	struct op op;

	if (!take_keyword(scanner, functions, &op))
		return scan_refuse(scanner, FAULT_NO_MACRO_WORD, op.column,
				   "'%s' does not start with a function",
				   text_excerpt(scanner->at).text);
	if (op.code == OP_ATAN)
		scan_char(scanner, 'N'); /* of ATN */
	if (open_bracket(compiler) || sum(compiler))
		return -1;
	if ((op.code == OP_ATAN || op.code == OP_POW) && scan_char(scanner, ',')) {
		op.code = op.code == OP_ATAN ? OP_ATAN2 : OP_POW;
		if (sum(compiler))
			return -1;
	} else if (op.code == OP_POW) {
		return expected(scanner, "a comma and the exponent");
	}
	if (close_bracket(compiler))
		return -1;
	after = *scanner;
	if (op.code == OP_ATAN && scan_char(&after, '/') && scan_peek(&after) == '[') {
		*scanner = after;
		op.code = OP_ATAN2;
		if (bracket(compiler))
			return -1;
	}
	return emit(compiler, op);
}

/* With @read, the value of the variable; without, its number. */
static int variable_term(struct compiler *compiler, bool read)
{
	struct scanner *scanner = compiler->scanner;
	struct op op = { read ? OP_VARIABLE : OP_NUMBER, .column = scan_column(scanner) };

	if (!scan_char(scanner, '#'))
		return expected(scanner, "a variable");
	if (scan_peek(scanner) == '[') {
		op.code = OP_INDIRECT;
		if (bracket(compiler))
			return -1;
		return read ? emit(compiler, op) : 0;
	}
	op.variable = scan_whole(scanner);
	op.number = op.variable;
	return op.variable < 0 ? expected(scanner, "the number of a variable") : emit(compiler, op);
}

static int operand(struct compiler *compiler)
{
	char c = scan_peek(compiler->scanner);

	if (c == '#')
		return variable_term(compiler, true);
	if (c == '[')
		return bracket(compiler);
	return is_letter(c) ? function_call(compiler) : constant(compiler);
}

static int signed_operand(struct compiler *compiler)
{
	struct op negate = { OP_NEGATE, .column = scan_column(compiler->scanner) };
	bool minus = scan_char(compiler->scanner, '-');

	if (!minus)
		scan_char(compiler->scanner, '+');
	if (operand(compiler))
		return -1;
	return minus ? emit(compiler, negate) : 0;
}

static int chain(struct compiler *compiler, const struct keyword *operators,
		 int (*part)(struct compiler *))
{
	struct op op;

	if (part(compiler))
		return -1;
	while (take_keyword(compiler->scanner, operators, &op))
		if (part(compiler) || emit(compiler, op))
			return -1;
	return 0;
}

static int product(struct compiler *compiler)
{
	return chain(compiler, products, signed_operand);
}

static int sum(struct compiler *compiler)
{
	return chain(compiler, sums, product);
}

int compile_expression(struct scanner *scanner, struct code *code)
{
	return sum(&(struct compiler){ .scanner = scanner, .code = code });
}

int compile_operand(struct scanner *scanner, struct code *code)
{
	return operand(&(struct compiler){ .scanner = scanner, .code = code });
}

int compile_variable_number(struct scanner *scanner, struct code *code)
{
	return variable_term(&(struct compiler){ .scanner = scanner, .code = code }, false);
}

int compile_condition(struct scanner *scanner, struct code *code)
{
	struct compiler compiler = { .scanner = scanner, .code = code, .in_condition = true };
	unsigned int column = scan_column(scanner);

	if (bracket(&compiler))
		return -1;
	if (!compiler.comparisons)
		return scan_refuse(scanner, FAULT_STATEMENT, column,
				   "a condition needs EQ, NE, GT, GE, LT or LE");
	return 0;
}
