// SPDX-License-Identifier: GPL-2.0-only
#include "cli/script.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define MOST_SECONDS 1e6

enum button {
	HOLD,
	START,
	REVERSE,
	FORWARD,
	RESET,
	FEED,
	RAPID,
	BUTTONS
};

static const char *const names[BUTTONS] = {
	[HOLD] = "hold",   [START] = "start", [REVERSE] = "reverse", [FORWARD] = "forward",
	[RESET] = "reset", [FEED] = "feed=",  [RAPID] = "rapid=",
};

static int parse_button(struct script_step *step, const char *text, struct alarm *why)
{
	const char *value = strchr(text, '=');
	size_t length = value ? (size_t)(value + 1 - text) : SIZE_MAX;
	char *end;

	while (step->button < BUTTONS && strncmp(text, names[step->button], length))
		step->button++;
	if (step->button == BUTTONS && value)
		return alarm_set(why, "SW0001", NOWHERE, "--at %s: signals are not built",
				 text_excerpt(text).text);
	if (step->button == BUTTONS)
		return alarm_set(why, "", NOWHERE, "--at has no action '%s'; see --help",
				 text_excerpt(text).text);
	if (!value)
		return 0;
	step->percent = strtod(value + 1, &end);
	if (end == value + 1 || *end)
		return alarm_set(why, "", NOWHERE, "--at %s: the override is not a number",
				 text_excerpt(text).text);
	return control_check_override(step->button == FEED ? SWARF_CLASS_FEED : SWARF_CLASS_RAPID,
				      step->percent, why);
}

int script_add(struct script *script, const char *text, struct alarm *why)
{
	struct script_step step = { 0 };
	int place = script->count;
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || *end != ':' || !(seconds >= 0 && seconds <= MOST_SECONDS))
		return alarm_set(why, "", NOWHERE, "--at takes SECONDS:ACTION, not '%s'",
				 text_excerpt(text).text);
	if (script->count == SCRIPT_MAX_STEPS)
		return alarm_set(why, "", NOWHERE, "more than %d --at options", SCRIPT_MAX_STEPS);
	if (parse_button(&step, end + 1, why))
		return -1;
	step.time_ns = llround(seconds * 1e9);
	for (; place && script->step[place - 1].time_ns > step.time_ns; place--)
		script->step[place] = script->step[place - 1];
	script->step[place] = step;
	script->count++;
	return 0;
}

static int press(const struct script_step *step, struct control *control, struct alarm *why)
{
	switch (step->button) {
	case HOLD:
		return control_hold(control, why);
	case START:
		return control_start(control, why);
	case RESET:
		return control_reset(control, why);
	case FEED:
		return control_override(control, SWARF_CLASS_FEED, step->percent, why);
	case RAPID:
		return control_override(control, SWARF_CLASS_RAPID, step->percent, why);
	default:
		return control_reverse(control, step->button == REVERSE, why);
	}
}

void script_play(struct script *script, struct control *control, uint64_t time_ns)
{
	while (script->next < script->count && script->step[script->next].time_ns <= time_ns) {
		const struct script_step *step = &script->step[script->next++];
		struct alarm why;

		if (press(step, control, &why))
			fprintf(stderr, "swarf: at %.3f s, %s: %s\n", (double)time_ns * 1e-9,
				names[step->button], why.message);
	}
}
