// SPDX-License-Identifier: GPL-2.0-only
/* Searches read the file, a share at a time, and their results are kept in a table of fixed size.
 */
#include <string.h>

#include "lang/fanuc/tape.h"

static bool seeks_program(const struct query *query)
{
	return query->kind == SEARCH_PROGRAM || query->kind == SEARCH_LONG_PROGRAM;
}

/* Block skip does not hide a label or an END from a search. */
static bool line_matches(const struct query *query, const char *line)
{
	struct scanner scanner = { .line = line, .at = line };
	int label = -1;
	bool colon;

	while (scan_char(&scanner, '/'))
		scan_whole(&scanner);
	colon = scan_char(&scanner, ':');
	if (scan_char(&scanner, 'O') || colon)
		scan_whole(&scanner);
	if (scan_char(&scanner, 'N'))
		label = scan_whole(&scanner);
	if (query->kind == SEARCH_LABEL)
		return label == query->number;
	while (scan_char(&scanner, '/'))
		scan_whole(&scanner);
	return scan_keyword(&scanner, "END") && scan_whole(&scanner) == query->number;
}

/* A program that has no header goes by its first N. The main program is never called so. */
static bool is_headed_by_label(struct search *search, const char *line)
{
	struct scanner scanner = { .line = line, .at = line };
	bool first = search->in_gap || (search->at.file && !search->past_top);

	if (tape_is_frame(line)) {
		search->in_gap = search->past_top;
		return false;
	}
	if (!scan_peek(&scanner))
		return false;
	search->in_gap = false;
	search->past_top = true;
	return first && search->query.number > 0 && scan_char(&scanner, 'N') &&
	       scan_whole(&scanner) % SHORT_NUMBERS == search->query.number;
}

/* The files are searched in their order, each from its top. */
static void look_for_program(const struct tape *tape, struct search *search, const char *line)
{
	const struct query *query = &search->query;
	char name[PROGRAM_NAME_SIZE];
	int number;

	if (!line) {
		search->after = (struct tape_mark){ .file = search->at.file + 1 };
		search->done = search->after.file == tape->file_count;
		search->in_gap = search->past_top = false;
		return;
	}
	if (tape_header(line, &number, name)) {
		search->found =
			number == query->number && (number >= 0 || !strcmp(name, query->name));
		search->in_gap = false;
		search->past_top = true;
	} else {
		search->found = is_headed_by_label(search, line);
	}
	search->done = search->found;
}

/* Forward to the end of the program; for a label, then from its top. */
static void look_in_program(struct search *search, const char *line)
{
	const struct query *query = &search->query;
	char name[PROGRAM_NAME_SIZE];
	int number;

	if (line && (search->at.offset == query->program_offset ||
		     !(tape_is_frame(line) || tape_header(line, &number, name)))) {
		search->found = line_matches(query, line);
		search->done = search->found ||
			       (search->wrapped && search->after.offset >= query->from.offset);
	} else if (query->kind == SEARCH_LABEL && !search->wrapped) {
		search->wrapped = true;
		search->after.offset = query->program_offset;
		search->after.line = query->program_line;
	} else {
		search->done = true;
	}
}

static struct search *find_slot(struct tape *tape, const struct query *query)
{
	uint64_t hash = query->from.line * 31ULL + query->from.file * 131ULL + query->number;

	for (const char *c = query->name; *c; c++)
		hash = hash * 33 + *c;
	return &tape->searches[query->kind][hash % SEARCH_SLOTS];
}

const struct search *tape_search(struct tape *tape, const struct query *query, struct alarm *alarm)
{
	struct search *search = find_slot(tape, query);

	if (!search->begun || memcmp(&search->query, query, sizeof(*query)))
		*search = (struct search){ .query = *query, .after = query->from, .begun = true };
	for (; !search->done && tape->search_budget > 0; tape->search_budget--) {
		const char *line;
		int status;

		search->at = search->after;
		status = tape_read(tape, &search->after, alarm);
		if (status < 0) {
			search->begun = false;
			return NULL;
		}
		line = status ? tape_text(tape, &search->at)->line : NULL;
		if (seeks_program(query))
			look_for_program(tape, search, line);
		else
			look_in_program(search, line);
	}
	return search;
}
