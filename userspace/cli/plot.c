// SPDX-License-Identifier: GPL-2.0-only
/* swarf plot: interprets a program and draws its path. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "cli/cli.h"
#include "cli/plot_svg.h"
#include "cli/program_options.h"
#include "path/shape.h"

#define ARC_STEP_RADIANS (2 * RADIANS_PER_DEGREE)

static const char usage[] =
	"usage: swarf plot [OPTION]... FILE [LIBRARY]...\n"
	"\n"
	"Draws the path of the tool as SVG, in machine coordinates, with rapids dashed. After an\n"
	"alarm it draws the path up to there. Starts at machine zero.\n"
	"Exit status: 0 at the end of the program, 1 on an alarm, 2 on a wrong call.\n"
	"\n"
	"  -o, --output FILE  write there, not to the standard output\n"
	"  --view VIEW        xy (the default), xz, yz or iso\n";

static const struct option long_options[] = {
	PROGRAM_LONG_OPTIONS,
	{ "output", required_argument, NULL, 'o' },
	{ "view", required_argument, NULL, 'v' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

/* An axis that is parallel to X, Y or Z adds to it. Rotary axes are not drawn. */
static void draw_to(struct plot *plot, const struct machine *machine, enum plot_pen pen,
		    const struct vec *point)
{
	double to[3] = { 0 };

	for (int axis = 0; axis < machine->axis_count; axis++) {
		int role = machine->parameters.axis_role[axis] % ROLE_PARALLEL;

		if (role != ROLE_NONE && !machine->axis[axis].rotary)
			to[role - ROLE_X] += point->at[axis];
	}
	plot_line_to(plot, pen, to);
}

/* Each axis runs at its own top speed, so the path bends wherever one of them arrives. */
static void draw_dogleg(struct plot *plot, const struct machine *machine, const struct move *move)
{
	struct vec step = vec_sub(move->to, move->from), seconds = { 0 };

	for (int axis = 0; axis < machine->axis_count; axis++)
		seconds.at[axis] = fabs(step.at[axis]) / machine->axis[axis].max_velocity;
	for (double now = 0;;) {
		struct vec at = move->to;
		double next = INFINITY;

		for (int axis = 0; axis < machine->axis_count; axis++)
			if (seconds.at[axis] > now)
				next = fmin(next, seconds.at[axis]);
		if (isinf(next))
			return;
		now = next;
		for (int axis = 0; axis < machine->axis_count; axis++)
			if (seconds.at[axis] > now)
				at.at[axis] -= step.at[axis] * (1 - now / seconds.at[axis]);
		draw_to(plot, machine, PEN_RAPID, &at);
	}
}

/* Through the multiples of the step, so that the drawing has the arc's true extents. */
static void draw_arc(struct plot *plot, const struct machine *machine, const struct move *move)
{
	struct shape arc = {
		.kind = SHAPE_ARC, .from = move->from, .to = move->to, .arc = move->arc
	};
	struct xy spoke = shape_spoke(&arc, &arc.from);
	double start = copysign(1, arc.arc.sweep) * atan2(spoke.y, spoke.x) / ARC_STEP_RADIANS;
	double steps = fabs(arc.arc.sweep) / ARC_STEP_RADIANS;

	for (int i = (int)floor(start) + 1; i < start + steps; i++) {
		struct vec point = shape_point(&arc, (i - start) / steps);

		draw_to(plot, machine, PEN_CUT, &point);
	}
	draw_to(plot, machine, PEN_CUT, &move->to);
}

/* Returns 0 at the end of the program, or -1 with @alarm. */
static int draw_program(struct plot *plot, struct interp *interp, const struct machine *machine,
			struct alarm *alarm)
{
	struct action action;

	while (!interp_read(interp, &action, alarm)) {
		if (action.kind == ACTION_END)
			return 0;
		if (action.kind == ACTION_ARC)
			draw_arc(plot, machine, &action.move);
		else if (action.kind == ACTION_RAPID && action.move.dogleg)
			draw_dogleg(plot, machine, &action.move);
		else if (action.kind == ACTION_RAPID || action.kind == ACTION_LINE)
			draw_to(plot, machine, action.kind == ACTION_RAPID ? PEN_RAPID : PEN_CUT,
				&action.move.to);
	}
	return -1;
}

/* Returns 0, or -1 with errno. @alarm is NULL if the program ended. */
static int save(struct plot *plot, const char *title, const struct alarm *alarm, const char *path)
{
	FILE *out = path ? fopen(path, "w") : stdout;
	char remark[sizeof(alarm->message) + 64];
	int failed;

	if (!out)
		return -1;
	if (alarm)
		snprintf(remark, sizeof(remark), "stopped at line %u: %s %s", alarm->line,
			 alarm->code, alarm->message);
	failed = plot_write(plot, title, alarm ? remark : NULL, out);
	return path && fclose(out) ? -1 : failed;
}

static int plot_program(const struct program_options *options, const struct plot_view *view,
			const char *path)
{
	struct alarm alarm;
	struct interp *interp = program_options_start(options, &alarm);
	struct plot plot;
	int status;

	if (!interp)
		return cli_report(&alarm, alarm.code[0] ? CLI_ALARM : CLI_USAGE);
	if (plot_open(&plot, view)) {
		fprintf(stderr, "swarf: cannot make a temporary file: %s\n", strerror(errno));
		interp_free(interp);
		return CLI_USAGE;
	}
	status = draw_program(&plot, interp, &options->machine, &alarm) ? CLI_ALARM : CLI_OK;
	interp_free(interp);
	if (status)
		cli_report(&alarm, status);
	if (save(&plot, options->files[0].name, status ? &alarm : NULL, path)) {
		fprintf(stderr, "swarf: cannot write %s: %s\n", path ? path : "the output",
			strerror(errno));
		status = CLI_USAGE;
	}
	plot_close(&plot);
	return status;
}

static int check_output(const struct program_options *options, const char *path,
			struct alarm *alarm)
{
	struct stat output, input;

	if (!path || stat(path, &output))
		return 0;
	for (int i = 0; i < options->file_count; i++)
		if (!stat(options->files[i].path, &input) && input.st_dev == output.st_dev &&
		    input.st_ino == output.st_ino)
			return alarm_set(alarm, "", NOWHERE,
					 "the output would overwrite the program %s",
					 options->files[i].name);
	return 0;
}

int cli_plot(int argc, char **argv)
{
	struct program_options options = { 0 };
	const char *path = NULL, *view = "xy";
	struct alarm alarm;
	int option;

	while ((option = getopt_long(argc, argv, "ho:", long_options, NULL)) != -1) {
		if (option == 'h') {
			printf("%s%s", usage, program_options_help);
			return CLI_OK;
		}
		if (option == 'o')
			path = optarg;
		else if (option == 'v')
			view = optarg;
		else if (program_options_take(&options, option, optarg))
			return CLI_USAGE;
	}
	if (!plot_find_view(view)) {
		fprintf(stderr, "swarf: --view takes xy, xz, yz or iso, not '%s'\n",
			text_excerpt(view).text);
		return CLI_USAGE;
	}
	if (program_options_finish(&options, argc - optind, argv + optind, &alarm) ||
	    check_output(&options, path, &alarm))
		return cli_report(&alarm, CLI_USAGE);
	return plot_program(&options, plot_find_view(view), path);
}
