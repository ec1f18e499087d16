// SPDX-License-Identifier: GPL-2.0-only
/* swarf sim: the control, the planner and the servo core, in virtual time. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/program_options.h"
#include "cli/samples.h"
#include "cli/script.h"

#define DEFAULT_MOST_SECONDS (7 * 24 * 3600)

/* With no button left to press, a clock that stands for this long will not start again. */
#define STALLED_TICKS 4

static const char usage[] =
	"usage: swarf sim [OPTION]... FILE [LIBRARY]...\n"
	"\n"
	"Runs the first program in FILE through the planner and the servo core, in virtual time, on a\n"
	"homed machine at zero. Where the program waits for the operator, it goes on at once.\n"
	"Exit status: 0 without an alarm, 1 on an alarm, 2 on a wrong call.\n"
	"\n"
	"  --samples OUT.csv  write the commanded position at every servo tick\n"
	"  --at SECONDS:WHAT  hold, start, reverse, forward, reset, feed=PERCENT or rapid=PERCENT\n"
	"  --max-seconds N    give up after this much machine time (default: a week)\n";

struct sim {
	struct program_options options;
	struct script script;
	const char *samples_path;
	double most_seconds;

	FILE *samples;
	struct link *link;
	struct interp *interp;
	struct control *control;
};

/* Lets the control do all that it can before time goes on. */
static void settle(struct sim *sim)
{
	const struct control_view *view = control_view(sim->control);
	struct alarm unused;

	for (;;) {
		while (control_poll(sim->control))
			;
		if (view->state != CONTROL_WAITING)
			return;
		printf("%10.3f s  line %u: %s\n", view->seconds, view->line, view->prompt);
		control_start(sim->control, &unused);
	}
}

static void summarize(const struct sim *sim)
{
	const struct control_view *view = control_view(sim->control);
	const struct machine *machine = &sim->options.machine;
	static const char *const endings[] = {
		[CYCLE_NONE] = "standing",
		[CYCLE_FINISHED] = "finished",
		[CYCLE_RESET] = "reset",
		[CYCLE_ALARM] = "alarm",
	};

	printf("%10.3f s  line %u: %s at", view->seconds, view->line, endings[view->result]);
	for (int i = 0; i < machine->axis_count; i++)
		printf(" %c%.3f", machine->axis[i].name, view->position.at[i]);
	putchar('\n');
	fflush(stdout);
}

static bool stands(const struct control_view *view)
{
	const struct swarf_status *servo = &view->servo;

	return !(servo->flags & SWARF_STATUS_MOVING) &&
	       (view->state == CONTROL_HOLD || servo->queued_ns ||
		servo->flags & SWARF_STATUS_REVERSE);
}

static int play(struct sim *sim, struct alarm *alarm)
{
	const struct control_view *view = control_view(sim->control);

	for (int still = 0;;) {
		script_play(&sim->script, sim->control, view->servo.time_ns);
		settle(sim);
		if (sim->samples)
			samples_row(sim->samples, &view->servo);
		if (!stands(view) || sim->script.next < sim->script.count)
			still = 0;
		if (view->result != CYCLE_NONE || still++ == STALLED_TICKS)
			break;
		if (view->seconds > sim->most_seconds)
			return alarm_set(alarm, "SW0108",
					 (struct place){ view->file, view->line, 0 },
					 "still running after %g s; --max-seconds allows more",
					 sim->most_seconds);
		link_tick(sim->link);
		control_poll(sim->control);
	}
	summarize(sim);
	*alarm = view->alarm;
	return view->result == CYCLE_ALARM ? -1 : 0;
}

static int prepare(struct sim *sim, struct alarm *alarm)
{
	const struct program_options *options = &sim->options;
	struct cycle_options cycle = { .block_skip = options->block_skip,
				       .printer = stdout,
				       .tolerates_aux = true };

	sim->link = link_open_local(&options->machine, alarm);
	sim->interp = sim->link ? interp_new(&options->machine, alarm) : NULL;
	if (sim->interp)
		interp_set_budget(sim->interp, options->has_max_blocks ? options->max_blocks :
									 DEFAULT_MAX_BLOCKS);
	sim->control =
		sim->interp ? control_new(&options->machine, sim->interp, sim->link, alarm) : NULL;
	if (!sim->control || control_home_here(sim->control, 0, alarm) ||
	    control_run(sim->control, options->files, options->file_count, &cycle, alarm))
		return -1;
	if (!sim->samples_path)
		return 0;
	sim->samples = fopen(sim->samples_path, "we");
	if (!sim->samples)
		return alarm_set(alarm, "", NOWHERE, "cannot write %s: %s", sim->samples_path,
				 strerror(errno));
	samples_header(sim->samples, &options->machine);
	return 0;
}

static int simulate(struct sim *sim)
{
	struct alarm alarm;
	int status = CLI_OK;

	if (prepare(sim, &alarm))
		status = cli_report(&alarm, alarm.code[0] ? CLI_ALARM : CLI_USAGE);
	else if (play(sim, &alarm))
		status = cli_report(&alarm, CLI_ALARM);
	if (sim->samples && (ferror(sim->samples) | fclose(sim->samples))) {
		fprintf(stderr, "swarf: cannot write %s: %s\n", sim->samples_path, strerror(errno));
		status = CLI_USAGE;
	}
	control_free(sim->control);
	interp_free(sim->interp);
	link_close(sim->link);
	return status;
}

static int take_option(struct sim *sim, int option)
{
	struct alarm alarm;
	char *end;

	switch (option) {
	case 's':
		sim->samples_path = optarg;
		return 0;
	case 'a':
		return script_add(&sim->script, optarg, &alarm) ? cli_report(&alarm, -1) : 0;
	case 'm':
		sim->most_seconds = strtod(optarg, &end);
		if (!*end && sim->most_seconds > 0)
			return 0;
		fputs("swarf: --max-seconds takes a number above 0\n", stderr);
		return -1;
	default:
		return program_options_take(&sim->options, option, optarg);
	}
}

int cli_sim(int argc, char **argv)
{
	static const struct option options[] = {
		PROGRAM_LONG_OPTIONS,
		{ "samples", required_argument, NULL, 's' },
		{ "at", required_argument, NULL, 'a' },
		{ "max-seconds", required_argument, NULL, 'm' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct sim sim = { .most_seconds = DEFAULT_MOST_SECONDS };
	struct alarm alarm;
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'h') {
			printf("%s%s", usage, program_options_help);
			return CLI_OK;
		}
		if (take_option(&sim, option))
			return CLI_USAGE;
	}
	if (program_options_finish(&sim.options, argc - optind, argv + optind, &alarm))
		return cli_report(&alarm, CLI_USAGE);
	return simulate(&sim);
}
