// SPDX-License-Identifier: GPL-2.0-only
#include "machine/parameters.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/fault.h"
#include "base/text.h"
#include "machine/machine.h"

#define FIELD(name) .offset = offsetof(struct parameters, name)
#define WHOLE(low, high) .bit = PARAMETER_WHOLE, .min = (low), .max = (high)

#define BIT(n, name) .kind = PARAMETER_COMMON, FIELD(name), .bit = (n), .max = 1
#define ZERO_BIT(n) .kind = PARAMETER_ZERO_ONLY, .bit = (n), .max = 1
#define COMMON(name, high) .kind = PARAMETER_COMMON, FIELD(name), WHOLE(0, high)
#define PER_AXIS(name, low, high) .kind = PARAMETER_PER_AXIS, FIELD(name), WHOLE(low, high)
#define VIEW(name, low, high) \
	.kind = PARAMETER_AXIS_VIEW, .offset = offsetof(struct axis, name), WHOLE(low, high)

#define MAX_LENGTH 99999999
#define MAX_FEED 240000

const struct parameter parameter_table[] = {
	{ 1022, PER_AXIS(axis_role, ROLE_NONE, ROLE_PARALLEL + ROLE_Z) },
	{ 1202, BIT(3, reset_clears_local) },
	{ 1240, PER_AXIS(reference[REFERENCE_FIRST], -MAX_LENGTH, MAX_LENGTH) },
	{ 1241, PER_AXIS(reference[REFERENCE_SECOND], -MAX_LENGTH, MAX_LENGTH) },
	{ 1242, PER_AXIS(reference[REFERENCE_THIRD], -MAX_LENGTH, MAX_LENGTH) },
	{ 1243, PER_AXIS(reference[REFERENCE_FOURTH], -MAX_LENGTH, MAX_LENGTH) },
	{ 1244, PER_AXIS(reference[REFERENCE_FLOATING], -MAX_LENGTH, MAX_LENGTH) },
	{ 1320, VIEW(max, 0, MAX_LENGTH), .scale = 1000 },
	{ 1321, VIEW(min, -MAX_LENGTH, 0), .scale = 1000 },
	{ 1401, BIT(1, straight_rapids) },
	{ 1420, VIEW(max_velocity, 1, 6000000), .scale = 60 },
	{ 1422, COMMON(max_feed, MAX_FEED), .initial = MAX_FEED },
	{ 1430, PER_AXIS(max_axis_feed, 0, MAX_FEED) },
	{ 3401, BIT(0, calculator_input) },
	{ 3402, BIT(0, start_in_g01) },
	{ 3402, BIT(1, start_in_g18) },
	{ 3402, BIT(2, start_in_g19) },
	{ 3402, BIT(3, start_in_g91) },
	{ 3402, BIT(6, reset_clears_modes) },
	{ 3403, BIT(6, refuse_repeats) },
	{ 3410, COMMON(arc_tolerance, MAX_LENGTH), .initial = 100 },
	{ 5001, ZERO_BIT(0) },
	{ 5001, ZERO_BIT(1) },
	{ 5001, ZERO_BIT(2) },
	{ 5001, ZERO_BIT(6) },
	{ 5003, BIT(6, reset_keeps_length) },
};

const size_t parameter_count = ARRAY_SIZE(parameter_table);

_Static_assert(ARRAY_SIZE(parameter_table) <= MAX_PARAMETERS, "the log needs a mask for each row");

#define EVERY_AXIS (-1)

/* One setting on its way from text into the machine. */
struct request {
	struct machine *machine;
	struct parameter_log *log;
	struct place place;
	struct alarm *alarm;
	struct excerpt name;
	int number, bit, axis;
	const char *value;
};

#define refuse(request, format, ...)                                               \
	alarm_set((request)->alarm, "", (request)->place, "parameter %s: " format, \
		  (request)->name.text, ##__VA_ARGS__)

static int *field_of(struct machine *machine, const struct parameter *parameter)
{
	return (int *)((char *)&machine->parameters + parameter->offset);
}

static enum axis_role usual_role(char name)
{
	if (name >= 'X' && name <= 'Z')
		return ROLE_X + (name - 'X');
	if (name >= 'U' && name <= 'W')
		return ROLE_PARALLEL + ROLE_X + (name - 'U');
	return ROLE_NONE;
}

void parameters_init(struct machine *machine)
{
	memset(&machine->parameters, 0, sizeof(machine->parameters));
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].kind == PARAMETER_COMMON)
			*field_of(machine, &parameter_table[i]) = parameter_table[i].initial;
	for (int i = 0; i < machine->axis_count; i++)
		machine->parameters.axis_role[i] = usual_role(machine->axis[i].name);
}

void parameter_log_key(struct parameter_log *log, int axis, size_t offset)
{
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].kind == PARAMETER_AXIS_VIEW &&
		    parameter_table[i].offset == offset)
			log->axes[i] |= 1U << axis;
}

static const struct parameter *find(int number, int bit)
{
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].number == number && parameter_table[i].bit == bit)
			return &parameter_table[i];
	return NULL;
}

static bool is_byte(int number)
{
	for (int bit = 0; bit < 8; bit++)
		if (find(number, bit))
			return true;
	return false;
}

static int refuse_unbuilt(const struct request *request, const char *what)
{
	return fault_raise(request->alarm, FAULT_NOT_BUILT, request->place,
			   "parameter %s: %s is not built, so it would have no effect",
			   request->name.text, what);
}

static void store(struct machine *machine, const struct parameter *parameter, int axis, int value)
{
	if (parameter->kind == PARAMETER_AXIS_VIEW)
		*(double *)((char *)&machine->axis[axis] + parameter->offset) =
			value / parameter->scale;
	else if (parameter->kind != PARAMETER_ZERO_ONLY)
		field_of(machine, parameter)[axis] = value;
}

static int apply(const struct request *request, const struct parameter *parameter, long value)
{
	bool per_axis =
		parameter->kind == PARAMETER_PER_AXIS || parameter->kind == PARAMETER_AXIS_VIEW;
	unsigned int axes = per_axis ? (1U << request->machine->axis_count) - 1 : 1;

	if (request->axis != EVERY_AXIS) {
		if (!per_axis)
			return refuse(request, "it is common to all axes, so name none");
		axes = 1U << request->axis;
	}
	if (value < parameter->min || value > parameter->max)
		return refuse(request, "%s is outside %d to %d", text_excerpt(request->value).text,
			      parameter->min, parameter->max);
	if (parameter->kind == PARAMETER_ZERO_ONLY && value)
		return refuse_unbuilt(request, "a value other than 0");
	if (request->log) {
		unsigned int *logged = &request->log->axes[parameter - parameter_table];

		if (*logged & axes)
			return refuse(request, "it is already set, by %s",
				      parameter->kind == PARAMETER_AXIS_VIEW ?
					      "a key of the axis or an earlier line" :
					      "an earlier line");
		*logged |= axes;
	}
	for (int axis = 0; axis < MAX_AXES; axis++)
		if (axes & 1U << axis)
			store(request->machine, parameter, axis, (int)value);
	return 0;
}

/* A byte is written as a control shows it: in binary, bit 0 last. */
static int apply_byte(const struct request *request)
{
	int length = (int)strlen(request->value);

	if (!length || length > 8 || request->value[strspn(request->value, "01")])
		return refuse(request,
			      "write its bits as up to eight digits 0 or 1, or one as %d#N",
			      request->number);
	for (int bit = 0; bit < 8; bit++) {
		const struct parameter *parameter = find(request->number, bit);
		bool set = bit < length && request->value[length - 1 - bit] == '1';
		char what[] = { 'b', 'i', 't', ' ', (char)('0' + bit), '\0' };

		if (!parameter && set)
			return refuse_unbuilt(request, what);
		if (parameter && apply(request, parameter, set))
			return -1;
	}
	return 0;
}

static int apply_number(const struct request *request)
{
	const struct parameter *parameter = find(request->number, request->bit);
	char *end;
	long value = strtol(request->value, &end, 10);

	if (!parameter)
		return refuse_unbuilt(request, "its function");
	if (end == request->value || *end)
		return refuse(
			request,
			"'%s' is not a whole number (lengths are in 0.001 mm, feeds in mm/min)",
			text_excerpt(request->value).text);
	return apply(request, parameter, value);
}

/* NUMBER, then #BIT and :AXIS in either order. */
static int parse_name(struct request *request)
{
	const char *at = request->name.text;
	size_t digits = strspn(at, "0123456789");

	if (!digits || digits > 5)
		return refuse(request, "a parameter is named by a number of up to five digits");
	request->number = (int)strtol(at, NULL, 10);
	for (at += digits; *at; at += 2) {
		if (at[0] == '#' && at[1] >= '0' && at[1] <= '7' &&
		    request->bit == PARAMETER_WHOLE) {
			request->bit = at[1] - '0';
		} else if (at[0] == ':' && isalpha(at[1]) && request->axis == EVERY_AXIS) {
			request->axis = machine_find_axis(request->machine, (char)toupper(at[1]));
			if (request->axis < 0)
				return refuse(request, "the machine has no axis %c", at[1]);
		} else {
			return refuse(request, "only #0 to #7 or :AXIS may follow the number");
		}
	}
	return 0;
}

int parameter_set(struct machine *machine, const char *setting, struct parameter_log *log,
		  struct place place, struct alarm *alarm)
{
	struct request request = {
		.machine = machine,
		.log = log,
		.place = place,
		.alarm = alarm,
		.name = text_excerpt(setting),
		.bit = PARAMETER_WHOLE,
		.axis = EVERY_AXIS,
		.value = strchr(setting, '='),
	};

	if (!request.value)
		return refuse(&request, "write NUMBER=VALUE, as in 3410=20");
	request.value += 1 + strspn(request.value + 1, " ");
	for (size_t end = strcspn(request.name.text, "=");; end--) {
		request.name.text[end] = '\0';
		if (!end || request.name.text[end - 1] != ' ')
			break;
	}
	if (parse_name(&request))
		return -1;
	if (request.bit == PARAMETER_WHOLE && is_byte(request.number))
		return apply_byte(&request);
	return apply_number(&request);
}
