/* SPDX-License-Identifier: GPL-2.0-only */
/* The keys of a machine file: where each is kept, and what it may hold. */
#ifndef MACHINE_KEYS_H
#define MACHINE_KEYS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/alarm.h"

enum key_type {
	KEY_REAL,   /* a double */
	KEY_WHOLE,  /* an unsigned int */
	KEY_CHOICE, /* an enum */
	KEY_GROUPS, /* a byte for each M code */
};

struct key {
	const char *name;
	size_t offset;
	enum key_type type;
	double min, max;
	const char *const *choices;
};

/* Each ends with a key that has no name. */
extern const struct key machine_keys[];
extern const struct key spindle_keys[];
extern const struct key axis_keys[];

const struct key *key_find(const struct key *keys, const char *name);

/* Parses @value into the field of @object. Returns 0, or -1 with @alarm. */
int key_set(const struct key *key, void *object, const char *value, struct place place,
	    struct alarm *alarm);

/* A real key that has no default holds NAN until it is set. */
bool key_is_missing(const struct key *key, const void *object);

#endif
