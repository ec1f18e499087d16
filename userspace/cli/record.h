/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints actions and alarms one to a line, as JSON or for people. */
#ifndef CLI_RECORD_H
#define CLI_RECORD_H

#include "machine/machine.h"
#include "path/action.h"

void record_json(const struct machine *machine, const struct action *action, FILE *out);
void record_json_alarm(const struct alarm *alarm, FILE *out);
void record_text(const struct machine *machine, const struct action *action, FILE *out);

#endif
