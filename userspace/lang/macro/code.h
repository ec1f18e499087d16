/* SPDX-License-Identifier: GPL-2.0-only */
/* Macro statements and expressions, compiled for a stack so that a loop reads its text only once.
 */
#ifndef LANG_MACRO_CODE_H
#define LANG_MACRO_CODE_H

#include <stdint.h>

#include "lang/fanuc/flow.h"
#include "lang/fanuc/scan.h"

#define MAX_BRACKET_DEPTH 5
#define CODE_MAX_OPS 512
#define CACHED_OPS 40
#define CACHED_STATEMENTS 1024

enum opcode {
	OP_NUMBER,
	OP_VARIABLE,
	OP_INDIRECT,
	/* one operand */
	OP_NEGATE,
	OP_SIN,
	OP_COS,
	OP_TAN,
	OP_ASIN,
	OP_ACOS,
	OP_ATAN,
	OP_SQRT,
	OP_ABS,
	OP_LN,
	OP_EXP,
	OP_ROUND,
	OP_FIX,
	OP_FUP,
	OP_BCD,
	OP_BIN,
	/* two operands */
	OP_ADD,
	OP_SUBTRACT,
	OP_MULTIPLY,
	OP_DIVIDE,
	OP_MOD,
	OP_AND,
	OP_OR,
	OP_XOR,
	OP_ATAN2,
	OP_POW,
	OP_EQ,
	OP_NE,
	OP_GT,
	OP_GE,
	OP_LT,
	OP_LE,
};

struct op {
	uint16_t code;
	uint16_t column;
	int variable;
	double number;
};

struct code {
	int count;
	struct op ops[CODE_MAX_OPS];
};

enum statement_kind {
	STATEMENT_ASSIGN,
	STATEMENT_GOTO,
	STATEMENT_DO,
	STATEMENT_END,
};

/* Its ops are three runs, any of them empty: the condition, the target, the value. */
struct statement {
	enum statement_kind kind;
	int target_at, value_at, op_count;
	int loop;
	int label; /* its N, or -1 */
	unsigned int column;
};

struct cached_statement {
	struct tape_mark after;
	struct statement statement;
	struct op ops[CACHED_OPS];
};

struct statement_cache {
	uint64_t tags[CACHED_STATEMENTS]; /* 0 for none */
	struct cached_statement entries[CACHED_STATEMENTS];
};

/* These append to @code and return 0, or -1 with the alarm of @scanner. */
int compile_expression(struct scanner *scanner, struct code *code);

/* A number, a variable, a function or an expression in brackets. */
int compile_operand(struct scanner *scanner, struct code *code);

/* A comparison in brackets, or comparisons joined by AND, OR and XOR. */
int compile_condition(struct scanner *scanner, struct code *code);

/* The number of the variable at the scanner, from "#5" or "#[...]". */
int compile_variable_number(struct scanner *scanner, struct code *code);

#endif
