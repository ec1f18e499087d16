/* SPDX-License-Identifier: GPL-2.0-only */
/* The subcommands of swarf. Each gets its own name in argv[0] and returns an exit status. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

enum cli_status {
	CLI_OK,
	CLI_ALARM,
	CLI_USAGE,
};

int cli_plot(int argc, char **argv);
int cli_trace(int argc, char **argv);

#endif
