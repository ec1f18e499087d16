/* SPDX-License-Identifier: GPL-2.0-only */
/* The machine file in the servo core's units. */
#ifndef LINK_SETTINGS_H
#define LINK_SETTINGS_H

#include "machine/machine.h"
#include "servo/config.h"

void settings_of_machine(struct servo_config *config, const struct machine *machine);

/* Sets @alarm for a refused configuration, and returns -1. @joint may be -1. */
int settings_refused(const struct machine *machine, int joint, const char *reason,
		     struct alarm *alarm);

#endif
