/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs program text from a cmocka test. What should not fail here fails the test. */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "lang/interp.h"

/* A file in memory that has a path. */
struct scratch_file {
	int fd;
	char path[32];
};

struct scratch_file scratch_file_new(const void *bytes, size_t size);
void scratch_file_free(struct scratch_file *file);

struct program {
	struct machine machine;
	struct interp *interp;
	struct vec position; /* where the next run starts: the end of the last move */
	struct action *actions;
	size_t count, capacity;
	struct alarm alarm;
	char summary[2048];
};

/* On the built-in mill, with @settings such as "3401#0=1 3410=20". */
struct program *program_new(const char *settings);
struct program *program_new_on(const struct machine *machine);
void program_free(struct program *program);

/* Selects a program, for a test that pulls the actions itself. Returns what interp_start() does. */
int program_start(struct program *program, const void *bytes, size_t size);

/* Runs to the end (true) or to an alarm (false), fills actions[], and resets. */
bool program_run_bytes(struct program *program, const void *bytes, size_t size);
bool program_run(struct program *program, const char *text);

/*
 * The last run in short: "rapid X1; cw X3 F100 @2,0; end". A move lists the axes that change, an
 * arc its centre too, and a run of chords is one "curve". An alarm comes last, as its code.
 */
const char *program_summary(struct program *program);

#define assert_runs(program, text, summary)                             \
	do {                                                            \
		program_run(program, text);                             \
		assert_string_equal(program_summary(program), summary); \
	} while (0)

/* As assert_runs(), on a new mill. */
#define assert_program(settings, text, summary)                 \
	do {                                                    \
		struct program *fresh_ = program_new(settings); \
		assert_runs(fresh_, text, summary);             \
		program_free(fresh_);                           \
	} while (0)

/* The same for a text without its M30. */
#define assert_path(settings, text, summary) assert_program(settings, text "M30\n", summary)

/* A number from @low to @high, the same on every host for the same @seed. */
int64_t seeded_between(uint64_t *seed, int64_t low, int64_t high);
double seeded_real(uint64_t *seed, double low, double high);

#endif
