/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints actions and alarms one to a line, as JSON or for people. */
#ifndef CLI_RECORD_H
#define CLI_RECORD_H

#include "lang/interp.h"

void record_json(const struct machine *machine, const struct action *action, FILE *out);
/* The record of ACTION_END with the common variables, once that block is reached. */
void record_json_end(const struct interp *interp, const struct action *action, FILE *out);
/* Chords stream out as one record. @curve starts as all zero. */
struct curve_record {
	bool open;
	unsigned int chords;
	struct action first, last;
};

void record_chord(struct curve_record *curve, const struct machine *machine,
		  const struct action *chord, bool json, FILE *out);
/* Ends the record, if one is open. */
void record_end_curve(struct curve_record *curve, const struct machine *machine, bool json,
		      FILE *out);
void record_json_alarm(const struct alarm *alarm, FILE *out);
void record_text(const struct machine *machine, const struct action *action, FILE *out);

#endif
