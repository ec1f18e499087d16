// SPDX-License-Identifier: GPL-2.0-only
#include "lang/fanuc/tape.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/fault.h"
#include "base/punch.h"

int tape_add(struct tape *tape, const char *path, const char *name, struct alarm *alarm)
{
	const char *slash = strrchr(path, '/');
	struct tape_file *file;

	if (tape->file_count == TAPE_MAX_FILES)
		return fault_raise(alarm, FAULT_TOO_LONG, NOWHERE, "a run may use at most %d files",
				   TAPE_MAX_FILES);
	if (!tape->folder)
		tape->folder = strndup(path, slash ? slash + 1 - path : 0);
	file = tape->folder ? malloc(sizeof(*file) + strlen(name) + 1) : NULL;
	if (!file)
		return alarm_set(alarm, "", NOWHERE, "out of memory");
	file->name = memcpy(file + 1, name, strlen(name) + 1);
	if (text_open(&file->text, path, file->name, alarm)) {
		free(file);
		return -1;
	}
	file->text.eia_extras = tape->parameters->eia_codes;
	file->start = file->text.mark.offset;
	tape->files[tape->file_count++] = file;
	tape->open = true;
	return 0;
}

int tape_add_external(struct tape *tape, int number, struct alarm *alarm)
{
	static const char *const endings[] = { "", ".nc", ".NC" };
	char path[PATH_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		snprintf(path, sizeof(path), "%sO%04d%s", tape->folder, number, endings[i]);
		if (access(path, F_OK))
			continue;
		for (int file = 0; file < tape->file_count; file++)
			if (!strcmp(tape->files[file]->name, path))
				return 0;
		/* What was not found before may be there now. */
		memset(tape->searches[SEARCH_PROGRAM], 0, sizeof(tape->searches[0]));
		memset(tape->searches[SEARCH_LONG_PROGRAM], 0, sizeof(tape->searches[0]));
		return tape_add(tape, path, path, alarm) ? -1 : 1;
	}
	return 0;
}

void tape_close(struct tape *tape)
{
	for (int i = 0; i < tape->file_count; i++)
		text_close(&tape->files[i]->text);
	tape->open = false;
}

void tape_free(struct tape *tape)
{
	tape_close(tape);
	if (tape->file_count)
		memset(tape->searches, 0, sizeof(tape->searches));
	while (tape->file_count)
		free(tape->files[--tape->file_count]);
	free(tape->folder);
	tape->folder = NULL;
}

int tape_read(struct tape *tape, struct tape_mark *mark, struct alarm *alarm)
{
	struct text *text = tape_text(tape, mark);
	int status;

	/* Offset 0 stands for the first line, even behind a byte-order mark. */
	text->mark.offset = mark->offset ? mark->offset : tape->files[mark->file]->start;
	text->mark.line = mark->line;
	status = text_read_line(text, alarm);
	mark->offset = text->mark.offset;
	mark->line = text->mark.line;
	return status;
}

int tape_check_parity(const struct tape *tape, const struct text *text, struct alarm *alarm)
{
	struct scanner scanner = { text->line, text->line, text_place(text, 0), alarm };
	size_t count = 1; /* the line end */

	while (*scanner.at) {
		const char *start = scanner.at;

		if (*start & PUNCH_DAMAGED)
			return scan_refuse(&scanner, FAULT_CHARACTER_PARITY, scan_column(&scanner),
					   "a character has the wrong parity: the transfer failed");
		if (*start == '(')
			scan_comment(&scanner);
		else
			scanner.at++;
		if (*start != '(' || !tape->parameters->tv_skips_comments)
			count += scanner.at - start;
	}
	if (tape->parameters->tv_check && count % 2)
		return scan_refuse(
			&scanner, FAULT_BLOCK_PARITY, 0,
			"the block has %zu characters, and the TV check needs an even number",
			count);
	return 0;
}

bool tape_opens_at(struct tape *tape, struct tape_mark mark)
{
	const char *line = tape_text(tape, &mark)->line;
	char name[PROGRAM_NAME_SIZE];
	struct alarm ignored;
	int number;

	if (tape_read(tape, &mark, &ignored) <= 0 || !tape_is_frame(line))
		return false;
	return tape_header(line, &number, name) ||
	       (tape_read(tape, &mark, &ignored) > 0 && tape_header(line, &number, name));
}

bool tape_is_frame(const char *line)
{
	while (*line == ' ')
		line++;
	return *line == '%';
}

bool tape_header(const char *line, int *number, char name[PROGRAM_NAME_SIZE])
{
	struct scanner scanner = { .line = line, .at = line };
	bool colon;

	scan_char(&scanner, '%');
	*number = -1;
	if (scan_peek(&scanner) == '<')
		return scan_name(&scanner, name);
	colon = scan_char(&scanner, ':');
	if (!scan_char(&scanner, 'O') && !colon)
		return false;
	*number = scan_whole(&scanner);
	return *number >= 0;
}
