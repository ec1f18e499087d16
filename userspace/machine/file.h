/* SPDX-License-Identifier: GPL-2.0-only */
/* What machine.c, which knows the rules, and file.c, which reads the text, ask of each other. */
#ifndef MACHINE_FILE_H
#define MACHINE_FILE_H

#include "machine/machine.h"

/* Appends an axis whose settings are the defaults, or NAN where there is none. */
struct axis *machine_add_axis(struct machine *machine, char name);

/* The parts of machine_check(), so that a fault can be shown at its section. */
int machine_check_timing(const struct machine *machine, struct place place, struct alarm *alarm);
int machine_check_axis(const struct axis *axis, struct place place, struct alarm *alarm);
int machine_check_parameters(const struct machine *machine, struct place place,
			     struct alarm *alarm);

/* Refuses a type whose language is not built. */
int machine_check_type(enum machine_type type, struct place place, struct alarm *alarm);

/* Reads @path over the defaults in @machine. */
int machine_read_file(struct machine *machine, const char *path, struct alarm *alarm);

extern const char *const machine_type_names[];

#endif
