/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints actions and alarms one to a line, as JSON or for people. */
#ifndef CLI_RECORD_H
#define CLI_RECORD_H

#include "lang/interp.h"

void record_json(const struct machine *machine, const struct action *action, FILE *out);
/* The record of ACTION_END with the common variables, once that block is reached. */
void record_json_end(const struct interp *interp, const struct action *action, FILE *out);
void record_json_alarm(const struct alarm *alarm, FILE *out);
void record_text(const struct machine *machine, const struct action *action, FILE *out);

#endif
