/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The options of every command that interprets a program. A command starts its getopt_long() table
 * with PROGRAM_LONG_OPTIONS, hands what it does not know to program_options_take(), and then calls
 * program_options_finish(). A failure of any function here is a wrong call, CLI_USAGE.
 */
#ifndef CLI_PROGRAM_OPTIONS_H
#define CLI_PROGRAM_OPTIONS_H

#include <getopt.h>

#include "lang/interp.h"

#define MAX_PROGRAM_FILES 64
#define MAX_PARAM_OPTIONS 256
#define DEFAULT_MAX_BLOCKS 10000000

/* Clear of the letters, and of the values from 256 that a command may use. */
enum {
	OPTION_MACHINE = 0x1000,
	OPTION_PARAM,
	OPTION_BLOCK_SKIP,
	OPTION_MAX_BLOCKS,
};

/* clang-format off */
#define PROGRAM_LONG_OPTIONS						\
	[0] = { "machine", required_argument, NULL, OPTION_MACHINE },	\
	[1] = { "param", required_argument, NULL, OPTION_PARAM },	\
	[2] = { "block-skip", required_argument, NULL, OPTION_BLOCK_SKIP },	\
	[3] = { "max-blocks", required_argument, NULL, OPTION_MAX_BLOCKS }
/* clang-format on */

/* The lines for --help; descriptions start in column 22. */
extern const char program_options_help[];

/* Starts as all zero. */
struct program_options {
	const char *machine_name;
	const char *params[MAX_PARAM_OPTIONS];
	int param_count;
	unsigned int block_skip;
	bool has_max_blocks;
	uint64_t max_blocks;

	/* Set by program_options_finish(). */
	struct machine machine;
	struct program_file files[MAX_PROGRAM_FILES];
	int file_count;
};

/* Takes a result of getopt_long(). Returns 0, or -1 once the reason is on stderr. */
int program_options_take(struct program_options *options, int option, const char *argument);

/* Takes the arguments after the options as files, and loads the machine with its parameters. */
int program_options_finish(struct program_options *options, int count, char **paths,
			   struct alarm *alarm);

/* A new interpreter with the program selected, at machine zero. NULL sets @alarm. */
struct interp *program_options_start(const struct program_options *options, struct alarm *alarm);

#endif
