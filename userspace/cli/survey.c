// SPDX-License-Identifier: GPL-2.0-only
#include "cli/survey.h"

#include "path/travel.h"

int survey_begin(struct survey *survey, const struct machine *machine)
{
	*survey = (struct survey){
		.sequence = { .machine = machine, .planner = planner_new(machine) }, .tool_count = 1
	};
	if (!survey->sequence.planner)
		return -1;
	sequence_restart(&survey->sequence, &survey->low);
	return 0;
}

static void count_time(struct survey *survey)
{
	struct tool_use *tool = &survey->tools[survey->tool];
	struct swarf_segment segment;

	while (planner_next(survey->sequence.planner, &segment))
		*(segment.feed_pm_s ? &tool->cutting_seconds : &tool->other_seconds) +=
			segment.duration_ns * 1e-9;
}

static void widen(struct survey *survey, const struct action *action)
{
	struct vec low, high;

	travel_extents(action, &low, &high);
	for (int i = 0; i < survey->sequence.machine->axis_count; i++) {
		survey->low.at[i] = fmin(survey->low.at[i], low.at[i]);
		survey->high.at[i] = fmax(survey->high.at[i], high.at[i]);
	}
}

static void change_tool(struct survey *survey, unsigned int number)
{
	for (survey->tool = 0; survey->tool < survey->tool_count; survey->tool++)
		if (survey->tools[survey->tool].number == number)
			return;
	if (survey->tool_count < SURVEY_TOOLS)
		survey->tools[survey->tool_count++].number = number;
	survey->tool = survey->tool_count - 1;
}

void survey_add(struct survey *survey, const struct action *action)
{
	sequence_plan(&survey->sequence, action);
	count_time(survey);
	if (action->kind == ACTION_RAPID || action->kind == ACTION_LINE ||
	    action->kind == ACTION_ARC)
		widen(survey, action);
	if (action->kind == ACTION_TOOL)
		change_tool(survey, action->tool);
}

void survey_end(struct survey *survey)
{
	planner_stop(survey->sequence.planner);
	count_time(survey);
	planner_free(survey->sequence.planner);
	survey->sequence.planner = NULL;
}

static void print_time(double seconds, FILE *out)
{
	long long tenths = llround(seconds * 10);

	fprintf(out, " %3lld:%02lld:%04.1f", tenths / 36000, tenths / 600 % 60,
		tenths % 600 / 10.0);
}

static void print_extents(const struct survey *survey, FILE *out)
{
	const struct machine *machine = survey->sequence.machine;

	fprintf(out, "%-5s %11s %11s  %s\n", "axis", "from", "to", "travel");
	for (int i = 0; i < machine->axis_count; i++) {
		const struct axis *axis = &machine->axis[i];

		if (axis->rotary && survey->low.at[i] == survey->high.at[i])
			continue;
		fprintf(out, "%-5c %11.3f %11.3f  ", axis->name, survey->low.at[i],
			survey->high.at[i]);
		if (isinf(axis->max))
			fputs("unlimited\n", out);
		else
			fprintf(out, "%g to %g\n", axis->min, axis->max);
	}
}

void survey_print(const struct survey *survey, FILE *out)
{
	double seconds = 0;

	print_extents(survey, out);
	fprintf(out, "\n%-9s %11s %11s\n", "tool", "cutting", "other");
	for (int i = 0; i < survey->tool_count; i++) {
		const struct tool_use *tool = &survey->tools[i];

		seconds += tool->cutting_seconds + tool->other_seconds;
		if (!i && tool->cutting_seconds + tool->other_seconds == 0)
			continue;
		if (i)
			fprintf(out, "T%-8u", tool->number);
		else
			fprintf(out, "%-9s", "none");
		print_time(tool->cutting_seconds, out);
		print_time(tool->other_seconds, out);
		fputc('\n', out);
	}
	fputs("\ncycle time", out);
	print_time(seconds, out);
	fputc('\n', out);
}
