// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a machine file. inih gets one line at a time: given the whole file, it would hide line
 * numbers and empty or repeated sections, and join an indented key to the value before it.
 */
#include "machine/file.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>

#include "base/text.h"
#include "machine/keys.h"

/* Less than the line buffer of inih. Comments do not count. */
#define MAX_SETTING 160

struct section {
	const struct key *keys; /* NULL in [parameters] */
	void *object;
	unsigned int line; /* 0 until the file opens it */
	unsigned int given;
};

struct reader {
	struct machine *machine;
	struct alarm *alarm;
	struct text text;
	struct section general, spindle, parameters, axis[MAX_AXES];
	struct section *current;
	struct text_mark parameters_start;
	struct parameter_log log;
	bool key_failed;
};

#define refuse(reader, ...) \
	alarm_set((reader)->alarm, "", text_place(&(reader)->text, 0), __VA_ARGS__)

static struct place place_of(const struct reader *reader, const struct section *section)
{
	return (struct place){ reader->text.name, section->line, 0 };
}

static char *trim(char *string)
{
	size_t length = strlen(string);

	while (length && string[length - 1] == ' ')
		string[--length] = '\0';
	return string + strspn(string, " ");
}

/* A # within a word is no comment, because it names the bit of a parameter. */
static char *strip_comment(char *line)
{
	for (char *at = line; *at; at++) {
		if (*at == ';' || (*at == '#' && (at == line || at[-1] == ' '))) {
			*at = '\0';
			break;
		}
	}
	return trim(line);
}

static struct section *find_axis_section(struct reader *reader, char *title)
{
	const char *name = trim(title);
	char letter = (char)toupper((unsigned char)name[0]);
	int index = machine_find_axis(reader->machine, letter);

	if (strlen(name) != 1 || !strchr("XYZABCUVW", letter))
		return NULL;
	if (index < 0) {
		index = reader->machine->axis_count;
		reader->axis[index].keys = axis_keys;
		reader->axis[index].object = machine_add_axis(reader->machine, letter);
	}
	return &reader->axis[index];
}

static struct section *find_section(struct reader *reader, char *title)
{
	if (!strcasecmp(title, "machine"))
		return &reader->general;
	if (!strcasecmp(title, "spindle"))
		return &reader->spindle;
	if (!strcasecmp(title, "parameters"))
		return &reader->parameters;
	if (!strncasecmp(title, "axis ", strlen("axis ")))
		return find_axis_section(reader, title + strlen("axis "));
	return NULL;
}

static int open_section(struct reader *reader, char *line)
{
	struct excerpt shown = text_excerpt(line);
	char *last = line + strlen(line) - 1;
	struct section *section = NULL;

	if (*last == ']') {
		*last = '\0';
		section = find_section(reader, trim(line + 1));
	}
	if (!section)
		return refuse(
			reader,
			"%s is none of [machine], [spindle], [parameters] and [axis N] with N one of XYZABCUVW",
			shown.text);
	if (section->line)
		return refuse(reader, "%s is repeated; it first stands on line %u", shown.text,
			      section->line);
	section->line = reader->text.mark.line;
	reader->current = section;
	if (section == &reader->parameters)
		reader->parameters_start = reader->text.mark;
	return 0;
}

static int set_key(struct reader *reader, const char *name, const char *value)
{
	struct section *section = reader->current;
	const struct key *key = key_find(section->keys, name);
	struct place place = text_place(&reader->text, 0);

	if (!key)
		return refuse(reader, "this section has no key called '%s'",
			      text_excerpt(name).text);
	if (section->given & 1U << (key - section->keys))
		return refuse(reader, "%s is repeated in this section", key->name);
	section->given |= 1U << (key - section->keys);
	if (section->keys == axis_keys)
		parameter_log_key(&reader->log, (int)(section - reader->axis), key->offset);
	if (key_set(key, section->object, value, place, reader->alarm))
		return -1;
	return machine_check_type(reader->machine->type, place, reader->alarm);
}

static int handle_key(void *context, const char *section, const char *name, const char *value)
{
	struct reader *reader = context;

	reader->key_failed = set_key(reader, name, value ? value : "");
	return !reader->key_failed;
}

static int read_setting(struct reader *reader, const char *line)
{
	if (!reader->current)
		return refuse(reader, "'%s' stands before the first [section]",
			      text_excerpt(line).text);
	if (strlen(line) > MAX_SETTING)
		return refuse(reader, "the setting is longer than %d characters", MAX_SETTING);
	if (reader->current == &reader->parameters || !ini_parse_string(line, handle_key, reader))
		return 0;
	if (reader->key_failed)
		return -1;
	return refuse(reader, "'%s' is not of the form key = value", text_excerpt(line).text);
}

/* Returns 1 with the next line that holds more than a comment, 0 at the end, or -1. */
static int next_line(struct reader *reader, char **line)
{
	int status;

	while ((status = text_read_line(&reader->text, reader->alarm)) > 0) {
		*line = strip_comment(reader->text.line);
		if (**line)
			break;
	}
	return status;
}

static int read_sections(struct reader *reader)
{
	char *line;
	int status;

	while ((status = next_line(reader, &line)) > 0)
		if (line[0] == '[' ? open_section(reader, line) : read_setting(reader, line))
			return -1;
	return status;
}

/* A second pass, because a parameter may name an axis whose section comes after it. */
static int read_parameters(struct reader *reader)
{
	char *line;
	int status;

	parameters_init(reader->machine);
	if (!reader->parameters.line)
		return 0;
	reader->text.mark = reader->parameters_start;
	while ((status = next_line(reader, &line)) > 0 && line[0] != '[')
		if (parameter_set(reader->machine, line, &reader->log, text_place(&reader->text, 0),
				  reader->alarm))
			return -1;
	return status < 0 ? -1 : 0;
}

static int check_axis(const struct reader *reader, int index)
{
	const struct axis *axis = &reader->machine->axis[index];
	struct place place = place_of(reader, &reader->axis[index]);

	for (const struct key *key = axis_keys; key->name; key++)
		if (key_is_missing(key, axis))
			return alarm_set(reader->alarm, "", place, "[axis %c] needs the key %s",
					 axis->name, key->name);
	if (isfinite(axis->min) != isfinite(axis->max))
		return alarm_set(reader->alarm, "", place,
				 "[axis %c] needs both min and max, or neither", axis->name);
	return machine_check_axis(axis, place, reader->alarm);
}

static int check(const struct reader *reader)
{
	const struct machine *machine = reader->machine;

	if (!machine->axis_count)
		return alarm_set(reader->alarm, "", (struct place){ reader->text.name, 1, 0 },
				 "the machine needs at least one section such as [axis X]");
	for (int i = 0; i < machine->axis_count; i++)
		if (check_axis(reader, i))
			return -1;
	if (machine_check_timing(machine, place_of(reader, &reader->general), reader->alarm))
		return -1;
	return machine_check_parameters(machine, place_of(reader, &reader->parameters),
					reader->alarm);
}

int machine_read_file(struct machine *machine, const char *path, struct alarm *alarm)
{
	struct reader reader = {
		.machine = machine,
		.alarm = alarm,
		.general = { .keys = machine_keys, .object = machine },
		.spindle = { .keys = spindle_keys, .object = &machine->spindle },
	};
	bool failed;

	if (text_open(&reader.text, path, path, alarm))
		return -1;
	failed = read_sections(&reader) || read_parameters(&reader) || check(&reader);
	text_close(&reader.text);
	return failed ? -1 : 0;
}
