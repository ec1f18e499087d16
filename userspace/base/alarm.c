// SPDX-License-Identifier: GPL-2.0-only
#include "base/alarm.h"

#include <stdarg.h>
#include <string.h>

int alarm_set(struct alarm *alarm, const char *code, struct place place, const char *format, ...)
{
	va_list args;

	snprintf(alarm->code, sizeof(alarm->code), "%s", code);
	snprintf(alarm->file, sizeof(alarm->file), "%s", place.file ? place.file : "");
	alarm->line = place.line;
	alarm->column = place.column;
	alarm->source[0] = alarm->calls[0] = '\0';
	alarm->caret = 0;
	va_start(args, format);
	vsnprintf(alarm->message, sizeof(alarm->message), format, args);
	va_end(args);
	return -1;
}

void alarm_quote(struct alarm *alarm, const char *line)
{
	size_t room = sizeof(alarm->source) - 1, length = strlen(line);
	size_t skipped =
		alarm->column > room && alarm->column <= length + 1 ? alarm->column - room / 2 : 0;

	length = strnlen(line + skipped, room);
	for (size_t i = 0; i < length; i++)
		alarm->source[i] = line[skipped + i] & 0x80 ? '?' : line[skipped + i];
	alarm->source[length] = '\0';
	alarm->caret = alarm->column - skipped <= length + 1 ? alarm->column - skipped : 0;
}

void alarm_print(const struct alarm *alarm, FILE *out)
{
	if (alarm->file[0]) {
		fprintf(out, "%s:", alarm->file);
		if (alarm->line)
			fprintf(out, "%u:", alarm->line);
		if (alarm->line && alarm->column)
			fprintf(out, "%u:", alarm->column);
		fputc(' ', out);
	}
	fprintf(out, "%s%s%s\n", alarm->code, alarm->code[0] ? " " : "", alarm->message);
	if (alarm->source[0])
		fprintf(out, "    %s\n", alarm->source);
	if (alarm->source[0] && alarm->caret)
		fprintf(out, "    %*s\n", (int)alarm->caret, "^");
	fputs(alarm->calls, out);
}
