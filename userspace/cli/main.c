// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <string.h>

#include "base/util.h"
#include "cli/cli.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "plot", cli_plot, "draw the path of a program as SVG" },
	{ "trace", cli_trace, "interpret a program and list what it would do" },
	{ "check", cli_check,
	  "find alarms and likely mistakes; list extents, tools and cycle time" },
	{ "sim", cli_sim, "run a program through the planner and servo core, in virtual time" },
	{ "run", cli_run, "run a program on the machine" },
	{ "status", cli_operate, "show the state and position of the machine" },
	{ "home", cli_operate, "make the position known" },
	{ "hold", cli_operate, "feed hold" },
	{ "start", cli_operate, "go on after a hold, a stop or a tool change" },
	{ "reset", cli_operate, "end the program, or clear an alarm" },
	{ "reverse", cli_operate, "go back along the path" },
	{ "forward", cli_operate, "go forward again" },
	{ "feed", cli_operate, "set the feed override" },
	{ "rapid", cli_operate, "set the rapid override" },
};

static void usage(FILE *out)
{
	fputs("usage: swarf COMMAND [--help] ...\n\n", out);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %-9s %s\n", commands[i].name, commands[i].summary);
}

int main(int argc, char **argv)
{
	if (argc > 1 && (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h"))) {
		usage(stdout);
		return CLI_OK;
	}
	for (size_t i = 0; argc > 1 && i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[1], commands[i].name))
			return commands[i].run(argc - 1, argv + 1);
	if (argc > 1)
		fprintf(stderr, "swarf: no command is called '%s'\n", argv[1]);
	usage(stderr);
	return CLI_USAGE;
}
