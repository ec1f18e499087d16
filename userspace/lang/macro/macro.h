/* SPDX-License-Identifier: GPL-2.0-only */
/* Custom macro B. Results are as in fanuc.h. A vacant value is NAN, which no operation yields. */
#ifndef LANG_MACRO_MACRO_H
#define LANG_MACRO_MACRO_H

#include "lang/fanuc/fanuc.h"

#define VACANT NAN
#define MAX_MAGNITUDE 1e47

static inline double vacant_as_zero(double value)
{
	return isnan(value) ? 0 : value;
}

/* evaluate.c: ROUND keeps @decimals. */
int macro_evaluate(struct fanuc *fanuc, const struct op *ops, int count, int decimals,
		   double *value);
int macro_whole(struct fanuc *fanuc, double value, int *whole);

/* variables.c: NULL unless @number is a local or common variable. */
double *variable_slot(struct fanuc_state *state, int number);
int variable_read(struct fanuc *fanuc, int number, double *value);
int variable_write(struct fanuc *fanuc, int number, double value);
void variables_power_on(struct fanuc_state *state);
void variables_reset(struct fanuc_state *state);
int variables_name(struct fanuc *fanuc, struct scanner *scanner);
int variables_load(struct fanuc *fanuc);

/* system.c: variables first + stride * row + column, for rows and columns from 0. */
struct system_access {
	int number, row, column;
	double value;
};

struct system_variable {
	int first, columns, rows, stride;
	int (*read)(struct fanuc *fanuc, struct system_access *access);
	int (*write)(struct fanuc *fanuc, const struct system_access *access);
	bool by_axis; /* the column is an axis */
	bool live;    /* waits for the machine */
};

extern const struct system_variable system_variables[];
extern const size_t system_variable_count;

/* system_offsets.c */
int system_read_tool(struct fanuc *fanuc, struct system_access *access);
int system_write_tool(struct fanuc *fanuc, const struct system_access *access);
int system_read_work(struct fanuc *fanuc, struct system_access *access);
int system_write_work(struct fanuc *fanuc, const struct system_access *access);
int system_read_position(struct fanuc *fanuc, struct system_access *access);

/* statement.c: the cached statement of the line at @mark, or NULL. */
const struct cached_statement *statement_recall(const struct fanuc *fanuc,
						const struct tape_mark *mark);
int statement_run(struct fanuc *fanuc, const struct statement *statement, const struct op *ops);
int statement_read(struct fanuc *fanuc, const char *line);
int statement_finish(struct scanner *scanner);

/* print.c */
int print_line(struct fanuc *fanuc, struct scanner *scanner, bool binary);
int print_port(struct fanuc *fanuc, struct scanner *scanner, bool open);

#endif
