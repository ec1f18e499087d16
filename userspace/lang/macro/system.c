// SPDX-License-Identifier: GPL-2.0-only
/* The table of system variables, and those that are not lengths. */
#include <string.h>

#include "lang/macro/macro.h"

#define MAX_USER_ALARM 999
#define MS_WRAP 2147483648.0
#define HOURS_WRAP 9544.371767

#define SETTING_TV (1 << 0)
#define SETTING_INCH (1 << 2)
#define SETTING_FS15 (1 << 9)

static int whole_within(struct fanuc *fanuc, const struct system_access *access, int min, int max,
			int *value)
{
	if (access->value <= min - 0.5 || access->value >= max + 0.5)
		return refuse_block(fanuc, FAULT_ARGUMENT, "#%d takes %d to %d, not %.10g",
				    access->number, min, max, access->value);
	*value = (int)lround(access->value);
	return 0;
}

static int read_inputs(struct fanuc *fanuc, struct system_access *access)
{
	unsigned int bits = fanuc->live.inputs;

	access->value = access->number == 1032 ? bits : bits >> access->column & 1;
	return 0;
}

static int read_outputs(struct fanuc *fanuc, struct system_access *access)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;

	if (access->number < 1132)
		access->value = modal->output_bits >> access->column & 1;
	else
		access->value = access->column ? modal->output_word : modal->output_bits;
	return 0;
}

static int write_outputs(struct fanuc *fanuc, const struct system_access *access)
{
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct action *action;
	int bit;

	if (access->number < 1132) {
		if (whole_within(fanuc, access, 0, 1, &bit))
			return -1;
		modal->output_bits =
			(modal->output_bits & ~(1 << access->column)) | bit << access->column;
	} else if (access->column ?
			   whole_within(fanuc, access, -WORD_MAX, WORD_MAX, &modal->output_word) :
			   whole_within(fanuc, access, 0, UINT16_MAX, &modal->output_bits)) {
		return -1;
	}
	action = fanuc_emit(fanuc, ACTION_OUTPUTS);
	action->outputs.bits = modal->output_bits;
	action->outputs.word = modal->output_word;
	return 0;
}

static int write_alarm(struct fanuc *fanuc, const struct system_access *access)
{
	struct comment comment = fanuc_comment(fanuc);
	char code[16];
	int number;

	if (whole_within(fanuc, access, 0, MAX_USER_ALARM, &number))
		return -1;
	snprintf(code, sizeof(code), "MC%d", 3000 + number);
	return alarm_set(fanuc->alarm, code, fanuc->block.place, "%s",
			 comment.text[0] ? comment.text : "the program has raised this alarm");
}

static int write_stop(struct fanuc *fanuc, const struct system_access *access)
{
	struct comment comment = fanuc_comment(fanuc);
	struct action *action = fanuc_emit(fanuc, ACTION_STOP);

	action->text.length = strlen(comment.text);
	memcpy(action->text.bytes, comment.text, action->text.length);
	fanuc->barrier = true;
	return 0;
}

static double clock_of(const struct fanuc *fanuc, int timer)
{
	return timer ? fanuc->live.seconds_running / 3600 : fanuc->live.seconds_on * 1000;
}

static int read_timer(struct fanuc *fanuc, struct system_access *access)
{
	double time =
		clock_of(fanuc, access->column) - fanuc->state.memory.timer_zero[access->column];

	access->value = access->column ? fmod(time, HOURS_WRAP) : fmod(round(time), MS_WRAP);
	return 0;
}

static int write_timer(struct fanuc *fanuc, const struct system_access *access)
{
	double *zero = &fanuc->state.memory.timer_zero[access->column];

	*zero = clock_of(fanuc, access->column) - access->value;
	fanuc_record(fanuc, zero);
	return 0;
}

static int read_locks(struct fanuc *fanuc, struct system_access *access)
{
	access->value = fanuc->state.modal.locks[access->column];
	return 0;
}

static int write_locks(struct fanuc *fanuc, const struct system_access *access)
{
	return whole_within(fanuc, access, 0, access->column ? 7 : 3,
			    &fanuc->state.modal.locks[access->column]);
}

static int read_settings(struct fanuc *fanuc, struct system_access *access)
{
	access->value = fanuc->state.modal.settings |
			(fanuc_mode(fanuc, GROUP_UNITS) == G_INCH ? SETTING_INCH : 0) |
			(fanuc->machine->parameters.tv_check ? SETTING_TV : 0) |
			(fanuc->machine->parameters.fs15_format ? SETTING_FS15 : 0);
	return 0;
}

static int write_settings(struct fanuc *fanuc, const struct system_access *access)
{
	struct parameters *parameters = &fanuc->state.machine.parameters;
	int bits;

	if (whole_within(fanuc, access, 0, UINT16_MAX, &bits))
		return -1;
	fanuc->state.modal.settings = bits & ~(SETTING_TV | SETTING_INCH | SETTING_FS15);
	offsets_select_units(fanuc, bits & SETTING_INCH ? G_INCH : G_MM);
	parameters->tv_check = !!(bits & SETTING_TV);
	parameters->fs15_format = !!(bits & SETTING_FS15);
	fanuc_record(fanuc, &parameters->tv_check);
	fanuc_record(fanuc, &parameters->fs15_format);
	return 0;
}

static int read_mirror(struct fanuc *fanuc, struct system_access *access)
{
	access->value = fanuc->live.mirrored;
	return 0;
}

static int read_date(struct fanuc *fanuc, struct system_access *access)
{
	struct tm tm = { 0 };

	localtime_r(&fanuc->live.now, &tm);
	if (access->column)
		access->value = tm.tm_hour * 10000 + tm.tm_min * 100 + tm.tm_sec;
	else
		access->value = (tm.tm_year + 1900) * 10000.0 + (tm.tm_mon + 1) * 100 + tm.tm_mday;
	return 0;
}

static int *parts_of(struct fanuc *fanuc, int column)
{
	struct parameters *parameters = &fanuc->state.machine.parameters;

	return column ? &parameters->parts_wanted : &parameters->parts_made;
}

static int read_parts(struct fanuc *fanuc, struct system_access *access)
{
	access->value = *parts_of(fanuc, access->column);
	return 0;
}

static int write_parts(struct fanuc *fanuc, const struct system_access *access)
{
	int *parts = parts_of(fanuc, access->column);

	if (whole_within(fanuc, access, 0, WORD_MAX, parts))
		return -1;
	fanuc_record(fanuc, parts);
	return 0;
}

/* An interrupt program sees the modes of the block that it interrupted. */
static const struct fanuc_modal *shown_modes(const struct fanuc *fanuc)
{
	return fanuc->state.modal.interrupted ? &fanuc->state.interrupted : &fanuc->state.modal;
}

static int read_group(struct fanuc *fanuc, struct system_access *access)
{
	int group = access->column + 1;

	for (size_t i = 0; i < gcode_count; i++) {
		if ((int)gcode_table[i].group == group) {
			access->value = shown_modes(fanuc)->g[group] / 10.0;
			return 0;
		}
	}
	return refuse_block(fanuc, FAULT_VARIABLE, "#%d: there is no G code group %d",
			    access->number, group);
}

static int read_word(struct fanuc *fanuc, struct system_access *access)
{
	const struct fanuc_modal *modal = shown_modes(fanuc);
	const struct {
		int number;
		double value;
	} words[] = {
		{ 4102, modal->b_code },
		{ 4107, modal->d },
		{ 4109, feed_as_programmed(modal) },
		{ 4111, modal->h },
		{ 4113, modal->m_code },
		{ 4114, modal->label },
		{ 4115, flow_frame(fanuc)->call.program.number },
		{ 4119, modal->speed },
		{ 4120, modal->t_code },
		{ 4130, fmax(0, modal->work_system - WORK_STANDARD_COUNT) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (words[i].number == access->number) {
			access->value = words[i].value;
			return 0;
		}
	}
	return refuse_block(fanuc, FAULT_VARIABLE, "#%d belongs to no modal word", access->number);
}

static int read_pattern(struct fanuc *fanuc, struct system_access *access)
{
	access->value = fanuc->state.memory.pattern;
	return 0;
}

#define RUN(number, count) .first = (number), .columns = (count), .rows = 1
#define AXES(number, count) \
	.first = (number), .columns = MAX_AXES, .rows = (count), .stride = 20, .by_axis = true
#define TOOL .read = system_read_tool, .write = system_write_tool
#define WORK .read = system_read_work, .write = system_write_work

const struct system_variable system_variables[] = {
	{ RUN(1000, 16), .read = read_inputs, .live = true },
	{ RUN(1032, 1), .read = read_inputs, .live = true },
	{ RUN(1100, 16), .read = read_outputs, .write = write_outputs },
	{ RUN(1132, 2), .read = read_outputs, .write = write_outputs },
	{ RUN(2001, 400), TOOL },
	{ .first = 2500, .columns = 7, .rows = 4, .stride = 100, WORK },
	{ RUN(3000, 1), .write = write_alarm },
	{ RUN(3001, 2), .read = read_timer, .write = write_timer, .live = true },
	{ RUN(3003, 2), .read = read_locks, .write = write_locks },
	{ RUN(3005, 1), .read = read_settings, .write = write_settings },
	{ RUN(3006, 1), .write = write_stop },
	{ RUN(3007, 1), .read = read_mirror, .live = true },
	{ RUN(3011, 2), .read = read_date, .live = true },
	{ RUN(3901, 2), .read = read_parts, .write = write_parts },
	{ RUN(4001, GROUP_COUNT - 1), .read = read_group },
	{ RUN(4102, 29), .read = read_word },
	{ AXES(5001, 1), .read = system_read_position },
	{ AXES(5021, 5), .read = system_read_position, .live = true },
	{ AXES(5201, 1 + WORK_STANDARD_COUNT), WORK },
	{ RUN(5900, 1), .read = read_pattern },
	{ AXES(7001, 48), WORK },
	{ .first = 10001, .columns = MAX_TOOL_OFFSET, .rows = 4, .stride = 1000, TOOL },
	{ AXES(14001, WORK_EXTRA_COUNT), WORK },
};

const size_t system_variable_count = ARRAY_SIZE(system_variables);
