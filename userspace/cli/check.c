// SPDX-License-Identifier: GPL-2.0-only
/* swarf check: all that can be known about a program without a machine. */
#include <string.h>

#include "cli/cli.h"
#include "cli/program_options.h"
#include "cli/survey.h"
#include "control/alarms.h"

#define MOST_NEEDS 16

static const char usage[] =
	"usage: swarf check [OPTION]... FILE [LIBRARY]...\n"
	"\n"
	"Reads and plans the first program in FILE without moving anything. Reports its alarm and its\n"
	"likely mistakes, then its extents in machine coordinates, its tools and its cycle time.\n"
	"Exit status: 0 if the program reaches its end, 1 on an alarm, 2 on a wrong call.\n"
	"\n"
	"  --strict           exit with 1 on a warning too\n";

struct findings {
	int warnings;
	int need_count;
	const char *needs[MOST_NEEDS];
};

static void warn(void *context, const struct alarm *warning)
{
	struct findings *findings = context;
	struct alarm shown = *warning;

	snprintf(shown.message, sizeof(shown.message), "warning: %.300s", warning->message);
	alarm_print(&shown, stderr);
	findings->warnings++;
}

/* Once for each kind of hardware. */
static void warn_of_needs(struct findings *findings, const struct action *action)
{
	const char *needs = action_needs(action);
	struct alarm alarm;

	for (int i = 0; needs && i < findings->need_count; i++)
		if (!strcmp(findings->needs[i], needs))
			return;
	if (!needs || findings->need_count == MOST_NEEDS)
		return;
	findings->needs[findings->need_count++] = needs;
	alarm_of_action(&alarm, action, true);
	warn(findings, &alarm);
}

/* Returns 0 at the end of the program, or -1 with @alarm. */
static int read_all(struct interp *interp, struct survey *survey, struct findings *findings,
		    struct alarm *alarm)
{
	struct action action;

	while (!interp_read(interp, &action, alarm)) {
		warn_of_needs(findings, &action);
		survey_add(survey, &action);
		if (action.kind == ACTION_END)
			return 0;
	}
	return -1;
}

static int check(const struct program_options *options, bool strict)
{
	struct findings findings = { 0 };
	struct survey survey;
	struct alarm alarm;
	struct interp *interp = program_options_start(options, &alarm);
	int failed;

	if (!interp)
		return cli_report(&alarm, alarm.code[0] ? CLI_ALARM : CLI_USAGE);
	if (survey_begin(&survey, &options->machine)) {
		interp_free(interp);
		fputs("swarf: out of memory\n", stderr);
		return CLI_USAGE;
	}
	interp_set_warnings(interp, warn, &findings);
	failed = read_all(interp, &survey, &findings, &alarm);
	interp_free(interp);
	survey_end(&survey);
	if (failed) {
		cli_report(&alarm, CLI_ALARM);
		puts("Up to the alarm:");
	}
	survey_print(&survey, stdout);
	return failed || (strict && findings.warnings) ? CLI_ALARM : CLI_OK;
}

int cli_check(int argc, char **argv)
{
	static const struct option long_options[] = {
		PROGRAM_LONG_OPTIONS,
		{ "strict", no_argument, NULL, 's' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct program_options options = { 0 };
	struct alarm alarm;
	bool strict = false;
	int option;

	while ((option = getopt_long(argc, argv, "h", long_options, NULL)) != -1) {
		if (option == 'h') {
			printf("%s%s", usage, program_options_help);
			return CLI_OK;
		}
		if (option == 's')
			strict = true;
		else if (program_options_take(&options, option, optarg))
			return CLI_USAGE;
	}
	if (program_options_finish(&options, argc - optind, argv + optind, &alarm))
		return cli_report(&alarm, CLI_USAGE);
	return check(&options, strict);
}
