/* SPDX-License-Identifier: GPL-2.0-only */
/* The subcommands of swarf. Each gets its own name in argv[0] and returns an exit status. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "base/alarm.h"

enum cli_status {
	CLI_OK,
	CLI_ALARM,
	CLI_USAGE,
};

/* Prints @alarm on stderr, and returns @status. */
static inline int cli_report(const struct alarm *alarm, int status)
{
	fflush(stdout);
	if (!alarm->file[0])
		fputs("swarf: ", stderr);
	alarm_print(alarm, stderr);
	return status;
}

int cli_plot(int argc, char **argv);
int cli_trace(int argc, char **argv);
int cli_check(int argc, char **argv);
int cli_sim(int argc, char **argv);
int cli_run(int argc, char **argv);
int cli_operate(int argc, char **argv);

#endif
