// SPDX-License-Identifier: GPL-2.0-only
/* What goes with an alarm or a warning: the text of the block, and the calls that led to it. */
#include <stdarg.h>
#include <string.h>

#include "lang/fanuc/fanuc.h"

/* Of each kind in a run: a mistake that is made on every line needs saying only so often. */
#define MAX_WARNINGS 10

/* A cached statement has no text, and a search reads over it, so the line is read again. */
static const char *line_again(struct fanuc *fanuc, struct tape_mark mark)
{
	struct alarm ignored;

	return tape_read(&fanuc->tape, &mark, &ignored) > 0 ? tape_text(&fanuc->tape, &mark)->line :
							      "";
}

struct comment fanuc_comment(struct fanuc *fanuc)
{
	const char *line = line_again(fanuc, fanuc->line);
	const char *start = strchr(line + strnlen(line, fanuc->block.place.column), '(');
	struct scanner scanner = { .at = start };
	struct comment comment = { 0 };
	size_t length;

	if (!start)
		return comment;
	scan_comment(&scanner);
	length = scanner.at - start - 1 - (scanner.at[-1] == ')');
	for (size_t i = 0; i < length && i < sizeof(comment.text) - 1; i++)
		comment.text[i] = start[1 + i] & 0x80 ? '?' : start[1 + i];
	return comment;
}

static bool is_about(const struct fanuc *fanuc, const struct alarm *alarm,
		     const struct tape_mark *mark)
{
	return alarm->line == mark->line + 1 &&
	       !strncmp(alarm->file, fanuc->tape.files[mark->file]->name, sizeof(alarm->file) - 1);
}

/* The contour finds some faults only blocks later. The calls of that time are no longer known. */
static bool quote_earlier(struct fanuc *fanuc, struct alarm *alarm)
{
	const struct geometry *geometry = &fanuc->geometry;

	for (unsigned int i = 0; i < RECENT_LINES && i < geometry->recent_count; i++) {
		if (is_about(fanuc, alarm, &geometry->recent[i])) {
			alarm_quote(alarm, line_again(fanuc, geometry->recent[i]));
			return true;
		}
	}
	return false;
}

void fanuc_explain(struct fanuc *fanuc, struct alarm *alarm)
{
	const struct flow *flow = &fanuc->state.flow;

	if (is_about(fanuc, alarm, &fanuc->line))
		alarm_quote(alarm, line_again(fanuc, fanuc->line));
	else if (quote_earlier(fanuc, alarm))
		return;
	for (int depth = flow->depth; depth > 0; depth--) {
		const struct frame *frame = &flow->frames[depth];
		const char *file = fanuc->tape.files[frame->back.file]->name;
		const char *slash = strrchr(file, '/');
		size_t used = strlen(alarm->calls);
		char program[16] = "a named program";

		if (frame->call.program.number)
			snprintf(program, sizeof(program), "O%04d", frame->call.program.number);
		if (snprintf(alarm->calls + used, sizeof(alarm->calls) - used,
			     "    in %s, %s %.60s:%u\n", program,
			     frame->call.kind == CALL_INTERRUPT ? "which interrupted" :
								  "called from",
			     slash ? slash + 1 : file,
			     frame->back.line) >= (int)(sizeof(alarm->calls) - used))
			alarm->calls[used] = '\0';
	}
}

static bool is_wanted(struct fanuc *fanuc, enum fault fault, unsigned int line)
{
	if (!fanuc->warn || fanuc->warned[fault].count == MAX_WARNINGS ||
	    fanuc->warned[fault].line == line)
		return false;
	fanuc->warned[fault].count++;
	fanuc->warned[fault].line = line;
	return true;
}

/* A warning from the contour, about a block that may lie some way back. */
void fanuc_pass_warning(struct fanuc *fanuc, struct alarm *warning)
{
	for (int fault = 0; fault < FAULT_COUNT; fault++) {
		if (strcmp(warning->code, fault_code(fault)) ||
		    !is_wanted(fanuc, fault, warning->line))
			continue;
		fanuc_explain(fanuc, warning);
		fanuc->warn(fanuc->warn_context, warning);
	}
}

void fanuc_warn(struct fanuc *fanuc, enum fault fault, unsigned int column, const char *format, ...)
{
	struct place place = column ? block_place(&fanuc->block, column) : fanuc->block.place;
	struct alarm warning;
	va_list args;

	if (!is_wanted(fanuc, fault, place.line))
		return;
	alarm_set(&warning, fault_code(fault), place, "%s", "");
	va_start(args, format);
	vsnprintf(warning.message, sizeof(warning.message), format, args);
	va_end(args);
	fanuc_explain(fanuc, &warning);
	fanuc->warn(fanuc->warn_context, &warning);
}
