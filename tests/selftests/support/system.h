/* SPDX-License-Identifier: GPL-2.0-only */
/* Files, processes and the recorder on the board. */
#ifndef SUPPORT_SYSTEM_H
#define SUPPORT_SYSTEM_H

#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#define TRACING "/sys/kernel/tracing/"

void write_file(const char *path, const char *text);

/* The first line, without its newline, until the next call. */
const char *read_file(const char *path);
long long read_number(const char *path);
int count_lines_with(const char *path, const char *text);

uint64_t now_ns(void);

/* @argv ends in NULL. Output is dropped. */
pid_t spawn(const char *const *argv);
int run_to_end(const char *const *argv);
#define COMMAND(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* A swarfd that is reset and homed. */
pid_t service_start(const char *device, const char *machine);

struct record {
	unsigned long long tick, time_ns;
	unsigned int state, alarms;
	long long position_pm[3];
};

/* Records from now on, for up to 32 s. */
FILE *recorder_open(int path);

/* Reads what was recorded, and closes the recorder. Free the result. */
struct record *recorder_take(FILE *recorder, size_t *count);

#endif
