/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of a run, the lines in them, and the search for programs, labels and loop ends. */
#ifndef LANG_FANUC_TAPE_H
#define LANG_FANUC_TAPE_H

#include "base/text.h"
#include "lang/fanuc/block.h"
#include "lang/fanuc/flow.h"
#include "machine/parameters.h"

#define TAPE_MAX_FILES 128
#define SEARCH_SLOTS 512
/* Of programs: 0000 to 9999. */
#define SHORT_NUMBERS 10000
/* What the eight-digit form adds to the numbers from 9000 that have a meaning. */
#define LONG_SPECIAL_NUMBERS 90000000

/* A block makes at most one search of each kind, so none of its results can evict another. */
enum search_kind {
	SEARCH_PROGRAM,
	SEARCH_LONG_PROGRAM, /* with more than four digits */
	SEARCH_LABEL,
	SEARCH_LOOP_END,
	SEARCH_KINDS
};

/* Compared as bytes, so it has no padding. */
struct query {
	struct tape_mark from;
	uint64_t program_offset; /* where the program that holds @from starts */
	unsigned int program_line;
	enum search_kind kind;
	int64_t number;
	char name[PROGRAM_NAME_SIZE];
};

struct search {
	struct query query;
	struct tape_mark at, after; /* the line found, or how far the search has come */
	bool begun, wrapped, done, found;
	bool past_top, in_gap; /* a block of this file has been seen; and a % since */
};

struct tape_file {
	char *name;
	uint64_t start; /* behind the byte-order mark */
	struct text text;
};

struct tape {
	struct tape_file *files[TAPE_MAX_FILES];
	int file_count;
	char *folder; /* of the main file, with its slash */
	bool open;
	unsigned int skip_switches;
	const struct parameters *parameters;
	int search_budget; /* lines that searches may still read before they yield */
	struct search searches[SEARCH_KINDS][SEARCH_SLOTS];
};

/* Returns 0, or -1 with @alarm. The first file is the main one. */
int tape_add(struct tape *tape, const char *path, const char *name, struct alarm *alarm);

/* Adds the file of program @number beside the main file. Returns 1, 0 if there is none, or -1. */
int tape_add_external(struct tape *tape, int number, struct alarm *alarm);

/* Closes the files. Their names, which actions point at, last until tape_free(). */
void tape_close(struct tape *tape);
void tape_free(struct tape *tape);

/* As text_read_line(), of the line at @mark, which it moves on. */
int tape_read(struct tape *tape, struct tape_mark *mark, struct alarm *alarm);

static inline struct text *tape_text(const struct tape *tape, const struct tape_mark *mark)
{
	return &tape->files[mark->file]->text;
}

/* Checks the parity of the line just read from a punched @text. Returns 0, or -1 with @alarm. */
int tape_check_parity(const struct tape *tape, const struct text *text, struct alarm *alarm);

/* Whether a title stands before @mark: the opening % and a header come next. Reads over the line.
 */
bool tape_opens_at(struct tape *tape, struct tape_mark mark);

/* Whether @line heads a program. It gives @number, or -1 and @name. */
bool tape_header(const char *line, int *number, char name[PROGRAM_NAME_SIZE]);

/* Whether @line starts with a percent sign. */
bool tape_is_frame(const char *line);

/* Goes on with a search, or recalls it. Unless it is done, ask again. NULL sets @alarm. */
const struct search *tape_search(struct tape *tape, const struct query *query, struct alarm *alarm);

#endif
