// SPDX-License-Identifier: GPL-2.0-only
#include "base/alarm.h"

#include <stdarg.h>

int alarm_set(struct alarm *alarm, const char *code, struct place place, const char *format, ...)
{
	va_list args;

	snprintf(alarm->code, sizeof(alarm->code), "%s", code);
	snprintf(alarm->file, sizeof(alarm->file), "%s", place.file ? place.file : "");
	alarm->line = place.line;
	alarm->column = place.column;
	va_start(args, format);
	vsnprintf(alarm->message, sizeof(alarm->message), format, args);
	va_end(args);
	return -1;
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
}
