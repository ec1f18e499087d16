// SPDX-License-Identifier: GPL-2.0-only
/* Assignments, IF, GOTO, WHILE, DO and END. */
#include <string.h>

#include "lang/macro/macro.h"

#define MAX_LABEL 99999

static uint64_t tag_of(const struct tape_mark *mark)
{
	return mark->offset * TAPE_MAX_FILES + mark->file + 1;
}

static unsigned int slot_of(const struct tape_mark *mark)
{
	return (mark->line + mark->file * 257U) % CACHED_STATEMENTS;
}

const struct cached_statement *statement_recall(const struct fanuc *fanuc,
						const struct tape_mark *mark)
{
	unsigned int slot = slot_of(mark);

	return fanuc->cache.tags[slot] == tag_of(mark) ? &fanuc->cache.entries[slot] : NULL;
}

static void remember(struct fanuc *fanuc, const struct statement *statement, const struct op *ops)
{
	unsigned int slot = slot_of(&fanuc->line);
	struct cached_statement *entry = &fanuc->cache.entries[slot];

	/* A block skip switch may change before the line is read again. */
	if (statement->op_count > CACHED_OPS || fanuc->block.slashed || fanuc->block.heads)
		return;
	fanuc->cache.tags[slot] = tag_of(&fanuc->line);
	entry->after = fanuc->state.flow.next;
	entry->statement = *statement;
	memcpy(entry->ops, ops, statement->op_count * sizeof(*ops));
}

static int jump(struct fanuc *fanuc, int label)
{
	struct tape_mark target;

	if (label < 1 || label > MAX_LABEL)
		return refuse_block(fanuc, FAULT_LABEL, "GOTO takes 1 to %d, not %d", MAX_LABEL,
				    label);
	if (flow_find_label(fanuc, &flow_frame(fanuc)->call.program, &fanuc->state.flow.next, label,
			    &target))
		return -1;
	flow_jump(fanuc, &target);
	return 0;
}

static int execute(struct fanuc *fanuc, const struct statement *statement, const struct op *ops)
{
	double condition = 1, target, value;
	int number;

	if (statement->target_at && macro_evaluate(fanuc, ops, statement->target_at, 0, &condition))
		return -1;
	if (statement->kind == STATEMENT_DO)
		return flow_loop(fanuc, statement->loop, condition != 0);
	if (statement->kind == STATEMENT_END)
		return flow_loop_end(fanuc, statement->loop);
	if (condition == 0)
		return 0;
	if (macro_evaluate(fanuc, ops + statement->target_at,
			   statement->value_at - statement->target_at, 0, &target) ||
	    macro_whole(fanuc, target, &number))
		return -1;
	if (statement->kind == STATEMENT_GOTO)
		return jump(fanuc, number);
	if (macro_evaluate(fanuc, ops + statement->value_at,
			   statement->op_count - statement->value_at, 0, &value))
		return -1;
	return variable_write(fanuc, number, value);
}

/* Its N counts only afterwards: the modal variables tell of the blocks before. */
int statement_run(struct fanuc *fanuc, const struct statement *statement, const struct op *ops)
{
	if (execute(fanuc, statement, ops))
		return -1;
	if (statement->label >= 0) {
		fanuc->state.modal.label = statement->label;
		fanuc->modes_changed = true;
	}
	return 0;
}

int statement_finish(struct scanner *scanner)
{
	char c;

	while (scan_peek(scanner) == ')')
		scanner->at++;
	c = scan_peek(scanner);
	if (!c || c == ';')
		return scan_semicolon(scanner);
	if (c == ',' && is_digit(scanner->at[1]))
		return scan_refuse(scanner, FAULT_DECIMAL_COMMA, scan_column(scanner),
				   "a number has a decimal comma; write it with a point");
	return scan_refuse(scanner,
			   is_letter(c) && !is_letter(scanner->at[1]) ? FAULT_MIXED_BLOCK :
									FAULT_STATEMENT,
			   scan_column(scanner),
			   "'%s' follows the macro statement, which must have its block to itself",
			   text_excerpt(scanner->at).text);
}

static int malformed(struct scanner *scanner, const char *rule)
{
	return scan_refuse(scanner, FAULT_STATEMENT, scan_column(scanner), "%s", rule);
}

static int compile_loop(struct scanner *scanner, struct statement *statement,
			enum statement_kind kind)
{
	unsigned int column = scan_column(scanner);

	statement->kind = kind;
	statement->loop = scan_whole(scanner);
	if (statement->loop < 1 || statement->loop > MAX_LOOP_DEPTH)
		return scan_refuse(scanner, FAULT_LOOP_NUMBER, column, "DO and END take 1, 2 or 3");
	return 0;
}

/* What may follow IF. */
static int compile_simple(struct scanner *scanner, struct statement *statement, struct code *code)
{
	if (scan_keyword(scanner, "GOTO")) {
		statement->kind = STATEMENT_GOTO;
		scan_keyword(scanner, "TO"); /* of GO TO */
		if (compile_expression(scanner, code))
			return -1;
		statement->value_at = code->count;
		return 0;
	}
	if (scan_peek(scanner) != '#')
		return malformed(scanner, "IF needs GOTO, or THEN and an assignment");
	if (compile_variable_number(scanner, code))
		return -1;
	statement->value_at = code->count;
	if (!scan_char(scanner, '='))
		return malformed(scanner,
				 "a block that starts with a variable needs = and a value");
	return compile_expression(scanner, code);
}

static int compile(struct scanner *scanner, struct statement *statement, struct code *code)
{
	bool loops = scan_keyword(scanner, "WHILE");

	if (loops || scan_keyword(scanner, "IF")) {
		if (compile_condition(scanner, code))
			return -1;
		statement->target_at = code->count;
		if (!loops) {
			scan_keyword(scanner, "THEN");
			return compile_simple(scanner, statement, code);
		}
	}
	if (scan_keyword(scanner, "DO"))
		return compile_loop(scanner, statement, STATEMENT_DO);
	if (loops)
		return malformed(scanner, "WHILE needs DO after its condition");
	if (scan_keyword(scanner, "END"))
		return compile_loop(scanner, statement, STATEMENT_END);
	return compile_simple(scanner, statement, code);
}

/* Compiles and runs the statement that block_parse() has found in @line. */
int statement_read(struct fanuc *fanuc, const char *line)
{
	const struct block *block = &fanuc->block;
	struct scanner scanner = { line, line + block->place.column - 1, block->place,
				   fanuc->alarm };
	struct statement statement = { .label = block->label, .column = block->place.column };
	struct code *code = &fanuc->code;

	if (scan_keyword(&scanner, "DPRNT"))
		return print_line(fanuc, &scanner, false);
	if (scan_keyword(&scanner, "BPRNT"))
		return print_line(fanuc, &scanner, true);
	if (scan_keyword(&scanner, "POPEN"))
		return print_port(fanuc, &scanner, true);
	if (scan_keyword(&scanner, "PCLOS"))
		return print_port(fanuc, &scanner, false);
	if (scan_keyword(&scanner, "SETVN"))
		return variables_name(fanuc, &scanner);
	code->count = 0;
	if (compile(&scanner, &statement, code) || statement_finish(&scanner))
		return -1;
	statement.op_count = code->count;
	remember(fanuc, &statement, code->ops);
	return statement_run(fanuc, &statement, code->ops);
}
