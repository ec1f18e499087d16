// SPDX-License-Identifier: GPL-2.0-only
#include "machine/keys.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "machine/file.h"

#define KEY(object, field) .name = #field, .offset = offsetof(struct object, field)
#define REAL(low, high) .type = KEY_REAL, .min = (low), .max = (high)
#define WHOLE(low, high) .type = KEY_WHOLE, .min = (low), .max = (high)
#define CHOICE(names) .type = KEY_CHOICE, .choices = (names)

_Static_assert(sizeof(enum tool_change) == sizeof(unsigned int), "a choice is kept as a whole");

static const char *const tool_change_names[] = {
	[TOOL_CHANGE_MANUAL] = "manual",
	[TOOL_CHANGE_INSTANT] = "instant",
	NULL,
};

static const char *const offset_memory_names[] = {
	[OFFSET_MEMORY_C] = "c",
	[OFFSET_MEMORY_B] = "b",
	[OFFSET_MEMORY_A] = "a",
	NULL,
};

static const char *const cutter_compensation_names[] = {
	[CUTTER_COMPENSATION_C] = "c",
	[CUTTER_COMPENSATION_B] = "b",
	NULL,
};

const struct key machine_keys[] = {
	{ KEY(machine, type), CHOICE(machine_type_names) },
	{ KEY(machine, servo_period_us), WHOLE(100, 4000) },
	{ KEY(machine, path_tolerance), REAL(0.0001, 10) },
	{ KEY(machine, heartbeat_ms), WHOLE(10, 10000) },
	{ KEY(machine, late_limit_us), WHOLE(10, 1e6) },
	{ KEY(machine, tool_change), CHOICE(tool_change_names) },
	{ KEY(machine, offset_memory), CHOICE(offset_memory_names) },
	{ KEY(machine, cutter_compensation), CHOICE(cutter_compensation_names) },
	{ KEY(machine, m_groups), .type = KEY_GROUPS, .max = M_GROUP_MAX },
	{ 0 },
};

const struct key spindle_keys[] = {
	{ KEY(spindle, max_rpm), REAL(1, 1e6) },
	{ KEY(spindle, settle_time), REAL(0, 600) },
	{ 0 },
};

const struct key axis_keys[] = {
	{ KEY(axis, min), REAL(-MACHINE_MAX_POSITION, MACHINE_MAX_POSITION) },
	{ KEY(axis, max), REAL(-MACHINE_MAX_POSITION, MACHINE_MAX_POSITION) },
	{ KEY(axis, max_velocity), REAL(0.001, 1e5) },
	{ KEY(axis, max_acceleration), REAL(0.1, 1e6) },
	{ KEY(axis, max_jerk), REAL(1, 1e9) },
	{ KEY(axis, steps_per_unit), REAL(0.1, 1e6) },
	{ KEY(axis, step_width_ns), WHOLE(1, 1e6) },
	{ KEY(axis, step_idle_ns), WHOLE(1, 1e6) },
	{ KEY(axis, dir_setup_ns), WHOLE(1, 1e6) },
	{ KEY(axis, dir_hold_ns), WHOLE(1, 1e6) },
	{ 0 },
};

const struct key *key_find(const struct key *keys, const char *name)
{
	for (const struct key *key = keys; key->name; key++)
		if (!strcasecmp(key->name, name))
			return key;
	return NULL;
}

static int parse_choice(const struct key *key, const char *value, double *number,
			struct place place, struct alarm *alarm)
{
	char list[80] = "";

	for (int i = 0; key->choices[i]; i++) {
		size_t used = strlen(list);

		if (!strcasecmp(value, key->choices[i])) {
			*number = i;
			return 0;
		}
		snprintf(list + used, sizeof(list) - used, "%s%s", i ? ", " : "", key->choices[i]);
	}
	return alarm_set(alarm, "", place, "%s: '%s' is not one of %s", key->name,
			 text_excerpt(value).text, list);
}

static int parse_number(const struct key *key, const char *value, double *number,
			struct place place, struct alarm *alarm)
{
	struct excerpt shown = text_excerpt(value);
	char *end;

	if (strchr(value, ','))
		return alarm_set(
			alarm, "", place,
			"%s: '%s' has a decimal comma or grouped digits; write 1234.5, with a point",
			key->name, shown.text);
	*number = strtod(value, &end);
	/* strtod() alone would take "nan", "inf" and hexadecimal. */
	if (end == value || *end || value[strspn(value, "0123456789+-.eE")])
		return alarm_set(alarm, "", place, "%s: '%s' is not a plain number", key->name,
				 shown.text);
	if (*number < key->min || *number > key->max)
		return alarm_set(alarm, "", place, "%s: %s is outside %.10g to %.10g", key->name,
				 shown.text, key->min, key->max);
	if (key->type == KEY_WHOLE && *number != floor(*number))
		return alarm_set(alarm, "", place, "%s: %s is not a whole number", key->name,
				 shown.text);
	return 0;
}

/* "10:2 11:2 60:1" */
static int parse_groups(const struct key *key, const char *at, unsigned char *groups,
			struct place place, struct alarm *alarm)
{
	while (*at) {
		char *colon, *end = NULL;
		long code = strtol(at, &colon, 10);
		long group = colon > at && *colon == ':' ? strtol(colon + 1, &end, 10) : -1;

		if (code < 0 || code >= M_GROUP_CODES || group < 0 || group > M_GROUP_MAX ||
		    end == colon + 1)
			return alarm_set(
				alarm, "", place,
				"%s: '%s' is not CODE:GROUP, with a code below %d and a group up to %d",
				key->name, text_excerpt(at).text, M_GROUP_CODES, M_GROUP_MAX);
		groups[code] = group;
		at = end + strspn(end, " ");
	}
	return 0;
}

int key_set(const struct key *key, void *object, const char *value, struct place place,
	    struct alarm *alarm)
{
	void *field = (char *)object + key->offset;
	double number = 0;

	if (key->type == KEY_GROUPS)
		return parse_groups(key, value, field, place, alarm);
	if (key->type == KEY_CHOICE ? parse_choice(key, value, &number, place, alarm) :
				      parse_number(key, value, &number, place, alarm))
		return -1;
	if (key->type == KEY_REAL)
		*(double *)field = number;
	else
		*(unsigned int *)field = (unsigned int)number;
	return 0;
}

bool key_is_missing(const struct key *key, const void *object)
{
	return key->type == KEY_REAL &&
	       isnan(*(const double *)((const char *)object + key->offset));
}
