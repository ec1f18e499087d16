// SPDX-License-Identifier: GPL-2.0-only
/* swarf trace: interprets a program and lists its actions. */
#include <errno.h>
#include <string.h>

#include "base/fault.h"
#include "cli/cli.h"
#include "cli/program_options.h"
#include "cli/record.h"

static const char usage[] =
	"usage: swarf trace [OPTION]... FILE [LIBRARY]...\n"
	"\n"
	"Interprets the first program in FILE without moving anything, and lists what it would do,\n"
	"by line, in machine coordinates (mm, degrees, mm/min). Starts at machine zero.\n"
	"Exit status: 0 at the end of the program, 1 on an alarm, 2 on a wrong call.\n"
	"\n"
	"  --json             print one JSON object a line\n";

static const struct option long_options[] = {
	PROGRAM_LONG_OPTIONS,
	{ "json", no_argument, NULL, 'j' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

static void report(const struct alarm *alarm, bool json)
{
	if (json)
		record_json_alarm(alarm, stdout);
	cli_report(alarm, CLI_ALARM);
}

/* Likely mistakes are left to swarf check, but an overcut is never passed in silence. */
static void warn(void *unused, const struct alarm *warning)
{
	if (fault_is_overcut(warning))
		cli_report(warning, CLI_OK);
}

/* Returns 0 at the end of the program or of the output, or -1 with @alarm. */
static int list_actions(struct interp *interp, const struct machine *machine, bool json,
			struct alarm *alarm)
{
	struct curve_record curve = { 0 };
	struct action action;

	while (!ferror_unlocked(stdout)) {
		if (interp_read(interp, &action, alarm)) {
			record_end_curve(&curve, machine, json, stdout);
			return -1;
		}
		if (action.kind == ACTION_LINE && action.move.curve != CURVE_NONE) {
			record_chord(&curve, machine, &action, json, stdout);
			continue;
		}
		record_end_curve(&curve, machine, json, stdout);
		if (json && action.kind == ACTION_END)
			record_json_end(interp, &action, stdout);
		else if (json)
			record_json(machine, &action, stdout);
		else
			record_text(machine, &action, stdout);
		if (action.kind == ACTION_END)
			break;
	}
	return 0;
}

static int trace(const struct program_options *options, bool json)
{
	struct alarm alarm;
	struct interp *interp = program_options_start(options, &alarm);
	int failed;

	if (!interp) {
		/* A file that is not text is an alarm; one that cannot be opened, a wrong call. */
		report(&alarm, json);
		return alarm.code[0] ? CLI_ALARM : CLI_USAGE;
	}
	interp_set_warnings(interp, warn, NULL);
	failed = list_actions(interp, &options->machine, json, &alarm);
	interp_free(interp);
	if (failed) {
		report(&alarm, json);
		return CLI_ALARM;
	}
	if (fflush(stdout) || ferror(stdout)) {
		fprintf(stderr, "swarf: cannot write the output: %s\n", strerror(errno));
		return CLI_USAGE;
	}
	return CLI_OK;
}

int cli_trace(int argc, char **argv)
{
	struct program_options options = { 0 };
	struct alarm alarm;
	bool json = false;
	int option;

	while ((option = getopt_long(argc, argv, "h", long_options, NULL)) != -1) {
		if (option == 'h') {
			printf("%s%s", usage, program_options_help);
			return CLI_OK;
		}
		if (option == 'j')
			json = true;
		else if (program_options_take(&options, option, optarg))
			return CLI_USAGE;
	}
	if (program_options_finish(&options, argc - optind, argv + optind, &alarm)) {
		report(&alarm, json);
		return CLI_USAGE;
	}
	return trace(&options, json);
}
