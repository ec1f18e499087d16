// SPDX-License-Identifier: GPL-2.0-only
#include "server/report.h"

#include <stdlib.h>
#include <string.h>

#include "plan/sequence.h"

static const char *const states[] = {
	[CONTROL_READY] = "ready",     [CONTROL_RUNNING] = "running",	[CONTROL_HOLD] = "hold",
	[CONTROL_WAITING] = "waiting", [CONTROL_STOPPING] = "stopping", [CONTROL_ALARM] = "alarm",
};

static const char *const results[] = {
	[CYCLE_NONE] = NULL,
	[CYCLE_FINISHED] = "finished",
	[CYCLE_RESET] = "reset",
	[CYCLE_ALARM] = "alarm",
};

/* JSON takes only UTF-8, and a file name can be anything. */
static json_t *text(const char *string)
{
	json_t *json = json_string(string);
	char *plain = json ? NULL : strdup(string);

	if (!plain)
		return json;
	for (char *c = plain; *c; c++)
		if (*c & 0x80)
			*c = '?';
	json = json_string(plain);
	free(plain);
	return json;
}

json_t *report_alarm(const struct alarm *alarm)
{
	return json_pack("{s:s, s:o, s:o, s:i, s:i, s:o, s:i, s:o}", "code", alarm->code, "message",
			 text(alarm->message), "file", text(alarm->file), "line", alarm->line,
			 "column", alarm->column, "source", text(alarm->source), "caret",
			 alarm->caret, "calls", text(alarm->calls));
}

static json_t *axes(const struct machine *machine, const struct control_view *view)
{
	json_t *list = json_array();

	for (int i = 0; i < machine->axis_count; i++) {
		const struct swarf_joint_status *joint = &view->servo.joint[i];

		json_array_append_new(list, json_pack("{s:s#, s:f, s:f, s:f, s:f}", "name",
						      &machine->axis[i].name, 1, "machine",
						      view->position.at[i], "work",
						      view->work_position.at[i], "feedback",
						      pm_to_mm(joint->feedback_pm), "velocity",
						      pm_to_mm(joint->velocity_pm_s)));
	}
	return list;
}

static json_t *cycle(const struct control_view *view)
{
	if (!view->cycle)
		return json_null();
	return json_pack("{s:i, s:o, s:o, s:i, s:f, s:f, s:s?}", "number", view->cycle, "program",
			 text(view->program), "file", text(view->file), "line", view->line,
			 "progress", view->progress, "seconds", view->seconds, "result",
			 results[view->result]);
}

static json_t *servo(const struct swarf_status *status)
{
	return json_pack("{s:f, s:f, s:I, s:f, s:I}", "rate", (double)status->rate / SWARF_RATE_ONE,
			 "queued_seconds", (double)status->queued_ns * 1e-9, "late_ticks",
			 (json_int_t)status->late_ticks, "worst_late_us",
			 (double)status->worst_late_ns * 1e-3, "underruns",
			 (json_int_t)status->underruns);
}

static json_t *signals(unsigned int on)
{
	return json_pack("{s:b, s:b, s:b}", "small_hole_cycle", on >> SIGNAL_SMALL_HOLE_CYCLE & 1,
			 "small_wheel", on >> SIGNAL_SMALL_WHEEL & 1, "tools_spent",
			 on >> SIGNAL_TOOLS_SPENT & 1);
}

static json_t *percent(uint32_t override)
{
	return json_real(100.0 * override / SWARF_OVERRIDE_ONE);
}

json_t *report_status(const struct machine *machine, const struct control_view *view)
{
	const struct swarf_status *status = &view->servo;
	const struct {
		const char *name;
		json_t *value;
	} fields[] = {
		{ "state", json_string(states[view->state]) },
		{ "homed", json_boolean(view->homed) },
		{ "prompt", view->state == CONTROL_WAITING ? text(view->prompt) : json_null() },
		{ "alarm",
		  view->state == CONTROL_ALARM ? report_alarm(&view->alarm) : json_null() },
		{ "cycle", cycle(view) },
		{ "axes", axes(machine, view) },
		{ "tool", json_integer(view->tool) },
		{ "spindle_rpm", json_real(status->spindle_mrpm / 1000.0) },
		{ "mist", json_boolean(status->outputs & OUTPUT_MIST) },
		{ "flood", json_boolean(status->outputs & OUTPUT_FLOOD) },
		{ "signals", signals(view->signals) },
		{ "feed_override", percent(status->feed_override) },
		{ "rapid_override", percent(status->rapid_override) },
		{ "servo", servo(status) },
	};
	json_t *report = json_object();

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		json_object_set_new(report, fields[i].name, fields[i].value);
	return report;
}
