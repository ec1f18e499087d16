// SPDX-License-Identifier: GPL-2.0-only
/* printf() or a JSON library would take several times as long as interpreting the program. */
#include "cli/record.h"

#include <jansson.h>
#include <string.h>

/* Six decimals hold a nanometre, so a position prints exactly. */
#define MILLION 1000000

static const char *const operations[] = {
	[ACTION_RAPID] = "rapid",
	[ACTION_LINE] = "line",
	[ACTION_ARC] = "arc",
	[ACTION_DWELL] = "dwell",
	[ACTION_SPINDLE] = "spindle",
	[ACTION_COOLANT] = "coolant",
	[ACTION_TOOL] = "tool",
	[ACTION_AUX] = "aux",
	[ACTION_STOP] = "stop",
	[ACTION_OPTIONAL_STOP] = "optional_stop",
	[ACTION_END] = "end",
	[ACTION_ORIENT] = "spindle",
	[ACTION_SPINDLE_WATCH] = "spindle_watch",
	[ACTION_PRINT] = "print",
	[ACTION_PORT] = "port",
	[ACTION_OUTPUTS] = "outputs",
	[ACTION_SIGNAL] = "signal",
	[ACTION_HANDSHAKE] = "handshake",
	[ACTION_B_CODE] = "b_code",
	[ACTION_INTERRUPTED] = "interrupted",
};

static const char *const spindle_states[] = {
	[SPINDLE_STOP] = "stop",
	[SPINDLE_CW] = "cw",
	[SPINDLE_CCW] = "ccw",
};

static const char *const signals[] = {
	[SIGNAL_SMALL_HOLE_CYCLE] = "small_hole_cycle",
	[SIGNAL_SMALL_WHEEL] = "small_wheel",
	[SIGNAL_TOOLS_SPENT] = "tools_spent",
};

static const char *const handshakes[] = {
	[HANDSHAKE_UNCLAMP] = "unclamp",
	[HANDSHAKE_CLAMP] = "clamp",
	[HANDSHAKE_EXTERNAL_OPERATION] = "external_operation",
	[HANDSHAKE_MANUAL_RETRACT] = "manual_retract",
};

static const char *const syncs[] = {
	[SYNC_PER_TURN] = "per_turn",
	[SYNC_THREAD] = "thread",
	[SYNC_RIGID] = "rigid",
};

/* The longest record is a printed line with six characters for each of its bytes. */
#define MAX_RECORD 2048

#define FIRST_COMMON_VARIABLE 100
#define LAST_COMMON_VARIABLE 999

/* Each put function writes at @at, without a terminator, and returns the new end. */
static inline char *put(char *at, const char *text)
{
	return mempcpy(at, text, strlen(text));
}

static char *put_whole(char *at, uint64_t number)
{
	char digits[20];
	int count = 0;

	do {
		digits[count++] = (char)('0' + number % 10);
		number /= 10;
	} while (number);
	while (count)
		*at++ = digits[--count];
	return at;
}

static char *put_number(char *at, double number)
{
	uint64_t millionths = (uint64_t)(fabs(number) * MILLION + 0.5);
	unsigned int fraction = millionths % MILLION;

	if (number < 0 && millionths)
		*at++ = '-';
	at = put_whole(at, millionths / MILLION);
	if (fraction)
		*at++ = '.';
	for (; fraction; fraction = fraction % (MILLION / 10) * 10)
		*at++ = (char)('0' + fraction / (MILLION / 10));
	return at;
}

static char *put_member(char *at, char separator, char name, double number)
{
	char key[] = { separator, '"', name, '"', ':' };

	return put_number(mempcpy(at, key, sizeof(key)), number);
}

static char *put_string(char *at, const char *key, const char *name)
{
	return put(put(put(put(put(at, ",\""), key), "\":\""), name), "\"");
}

/* In quotes. A byte that is not printable ASCII stands as the character of its number. */
static char *put_quoted(char *at, const struct action *action)
{
	*at++ = '"';
	for (int i = 0; i < action->text.length; i++) {
		unsigned char c = action->text.bytes[i];

		if (c < ' ' || c > '~' || c == '"' || c == '\\')
			at += snprintf(at, sizeof("\\u0000"), "\\u%04x", c);
		else
			*at++ = (char)c;
	}
	return put(at, "\"");
}

static const char *truth(bool value)
{
	return value ? "true" : "false";
}

static char *put_json_arc(char *at, const struct machine *machine, const struct arc *arc)
{
	char first = machine->axis[arc->axis[0]].name, second = machine->axis[arc->axis[1]].name;

	at = put(at, ",\"plane\":\"");
	*at++ = first;
	*at++ = second;
	at = put(at, arc->sweep > 0 ? "\",\"dir\":\"ccw\"" : "\",\"dir\":\"cw\"");
	at = put_member(put(at, ",\"center\":"), '{', first, arc->center[0]);
	at = put_member(at, ',', second, arc->center[1]);
	return put_number(put(at, "},\"degrees\":"), fabs(arc->sweep) * 180 / M_PI);
}

static char *put_json_point(char *at, const struct machine *machine, const struct vec *point)
{
	for (int i = 0; i < machine->axis_count; i++)
		at = put_member(at, i ? ',' : '{', machine->axis[i].name, point->at[i]);
	*at++ = '}';
	return at;
}

static char *put_json_move(char *at, const struct machine *machine, const struct action *action)
{
	const struct move *move = &action->move;

	at = put_json_point(put(at, ",\"to\":"), machine, &move->to);
	if (action->kind == ACTION_RAPID)
		return put(at, move->dogleg ? ",\"dogleg\":true" : "");
	at = put_number(put(at, ",\"feed\":"), move->feed);
	if (move->sync)
		at = put_number(put(put_string(at, "sync", syncs[move->sync]), ",\"pitch\":"),
				move->pitch);
	if (move->exact_stop)
		at = put(at, ",\"exact_stop\":true");
	if (move->exit_feed > 0)
		at = put_number(put(at, ",\"exit_feed\":"), move->exit_feed);
	return action->kind == ACTION_ARC ? put_json_arc(at, machine, &move->arc) : at;
}

static char *put_json_event(char *at, const struct action *action)
{
	switch (action->kind) {
	case ACTION_ORIENT:
		return put(at, ",\"state\":\"orient\",\"rpm\":0");
	case ACTION_SPINDLE_WATCH:
		return put(put(at, ",\"on\":"), truth(action->watch.on));
	case ACTION_STOP:
		return action->text.length ? put_quoted(put(at, ",\"text\":"), action) : at;
	case ACTION_PRINT:
		return put_quoted(
			put(at, action->text.binary ? ",\"binary\":true,\"text\":" : ",\"text\":"),
			action);
	case ACTION_PORT:
		return put(put(at, ",\"open\":"), truth(action->port_open));
	case ACTION_OUTPUTS:
		at = put_whole(put(at, ",\"bits\":"), action->outputs.bits);
		return put_number(put(at, ",\"word\":"), action->outputs.word);
	case ACTION_SIGNAL:
		at = put_string(at, "name", signals[action->signal.name]);
		return put(put(at, ",\"on\":"), truth(action->signal.on));
	case ACTION_HANDSHAKE:
		return put_string(at, "name", handshakes[action->handshake]);
	case ACTION_B_CODE:
		return put_whole(put(at, ",\"b\":"), action->b_code);
	default:
		return at;
	}
}

static char *put_json_details(char *at, const struct machine *machine, const struct action *action)
{
	switch (action->kind) {
	case ACTION_RAPID:
	case ACTION_LINE:
	case ACTION_ARC:
		return put_json_move(at, machine, action);
	case ACTION_DWELL:
		return put_number(put(at, ",\"seconds\":"), action->seconds);
	case ACTION_SPINDLE:
		at = put(put(at, ",\"state\":\""), spindle_states[action->spindle.state]);
		return put_number(put(at, "\",\"rpm\":"), action->spindle.rpm);
	case ACTION_COOLANT:
		at = put(put(at, ",\"mist\":"), action->coolant.mist ? "true" : "false");
		return put(put(at, ",\"flood\":"), action->coolant.flood ? "true" : "false");
	case ACTION_TOOL:
		return put_whole(put(at, ",\"number\":"), action->tool);
	case ACTION_AUX:
		return put_whole(put(at, ",\"m\":"), action->m_code);
	case ACTION_END:
		return put(at, ",\"vars\":{}");
	default:
		return put_json_event(at, action);
	}
}

void record_json(const struct machine *machine, const struct action *action, FILE *out)
{
	char line[MAX_RECORD];
	char *at = put(put(line, "{\"op\":\""), operations[action->kind]);

	at = put_whole(put(at, "\",\"line\":"), action->place.line);
	if (action->skip.mode)
		at = put(at, ",\"skip\":true");
	at = put(put_json_details(at, machine, action), "}\n");
	fwrite_unlocked(line, 1, at - line, out);
}

void record_json_end(const struct interp *interp, const struct action *action, FILE *out)
{
	const char *separator = "";
	double value;

	fprintf(out, "{\"op\":\"end\",\"line\":%u,\"vars\":{", action->place.line);
	for (int number = FIRST_COMMON_VARIABLE; number <= LAST_COMMON_VARIABLE; number++) {
		if (!interp_variable(interp, number, &value))
			continue;
		fprintf(out, "%s\"#%d\":%.15g", separator, number, value + 0.0);
		separator = ",";
	}
	fputs("}}\n", out);
}

void record_json_alarm(const struct alarm *alarm, FILE *out)
{
	json_t *record = json_pack("{ss sI sI ss ss}", "op", "alarm", "line",
				   (json_int_t)alarm->line, "column", (json_int_t)alarm->column,
				   "code", alarm->code, "message", alarm->message);

	/* Fails, and so leaves the key out, for a name that is not UTF-8. */
	if (alarm->file[0])
		json_object_set_new(record, "file", json_string(alarm->file));
	if (alarm->source[0])
		json_object_set_new(record, "block", json_string(alarm->source));
	if (alarm->calls[0])
		json_object_set_new(record, "calls", json_string(alarm->calls));
	json_dumpf(record, out, JSON_COMPACT);
	fputc('\n', out);
	json_decref(record);
}

static char *put_word(char *at, char address, double number)
{
	*at++ = ' ';
	*at++ = address;
	return put_number(at, number);
}

static char *put_text_move(char *at, const struct machine *machine, const struct action *action)
{
	const struct move *move = &action->move;

	if (action->kind == ACTION_ARC)
		at = put(at, move->arc.sweep > 0 ? " ccw" : " cw");
	for (int i = 0; i < machine->axis_count; i++)
		if (!machine->axis[i].rotary || move->to.at[i] != 0 || move->from.at[i] != 0)
			at = put_word(at, machine->axis[i].name, move->to.at[i]);
	if (action->kind == ACTION_RAPID)
		return at;
	at = put_word(at, 'F', move->feed);
	if (action->kind == ACTION_ARC) {
		at = put(at, " around");
		for (int i = 0; i < 2; i++)
			at = put_word(at, machine->axis[move->arc.axis[i]].name,
				      move->arc.center[i]);
	}
	if (move->sync)
		at = put_number(put(put(put(at, " "), syncs[move->sync]), " "), move->pitch);
	if (move->exit_feed > 0)
		at = put_word(put(at, " exit"), 'F', move->exit_feed);
	return put(at, move->exact_stop ? " exact" : "");
}

static char *put_text_event(char *at, const struct action *action)
{
	switch (action->kind) {
	case ACTION_ORIENT:
		return put(at, " orient");
	case ACTION_SPINDLE_WATCH:
		return put(at, action->watch.on ? " on" : " off");
	case ACTION_STOP:
	case ACTION_PRINT:
		return action->text.length ? put_quoted(put(at, " "), action) : at;
	case ACTION_PORT:
		return put(at, action->port_open ? " open" : " close");
	case ACTION_OUTPUTS:
		return put_number(put(put_whole(put(at, " "), action->outputs.bits), " "),
				  action->outputs.word);
	case ACTION_SIGNAL:
		return put(put(put(at, " "), signals[action->signal.name]),
			   action->signal.on ? " on" : " off");
	case ACTION_HANDSHAKE:
		return put(put(at, " "), handshakes[action->handshake]);
	case ACTION_B_CODE:
		return put_word(at, 'B', action->b_code);
	default:
		return at;
	}
}

static char *put_text_details(char *at, const struct machine *machine, const struct action *action)
{
	switch (action->kind) {
	case ACTION_RAPID:
	case ACTION_LINE:
	case ACTION_ARC:
		return put_text_move(at, machine, action);
	case ACTION_DWELL:
		return put(put_number(put(at, " "), action->seconds), " s");
	case ACTION_SPINDLE:
		at = put(put(at, " "), spindle_states[action->spindle.state]);
		return action->spindle.state == SPINDLE_STOP ?
			       at :
			       put_word(at, 'S', action->spindle.rpm);
	case ACTION_COOLANT:
		at = put(at, action->coolant.mist ? " mist" : "");
		at = put(at, action->coolant.flood ? " flood" : "");
		return put(at, action->coolant.mist || action->coolant.flood ? "" : " off");
	case ACTION_TOOL:
		return put_word(at, 'T', action->tool);
	case ACTION_AUX:
		return put_word(at, 'M', action->m_code);
	default:
		return put_text_event(at, action);
	}
}

void record_text(const struct machine *machine, const struct action *action, FILE *out)
{
	char line[MAX_RECORD];
	char *at = put(put(put_whole(line, action->place.line), ": "), operations[action->kind]);

	at = put(put_text_details(at, machine, action), action->skip.mode ? " skip\n" : "\n");
	fwrite_unlocked(line, 1, at - line, out);
}

void record_end_curve(struct curve_record *curve, const struct machine *machine, bool json,
		      FILE *out)
{
	struct move *move = &curve->last.move;
	char line[MAX_RECORD], *at;

	if (!curve->open)
		return;
	curve->open = false;
	if (move->sync)
		move->pitch *= move->curve_feed / move->feed;
	move->feed = curve->first.move.curve_feed;
	if (json) {
		at = put(put_json_move(put(line, "]"), machine, &curve->last), "}\n");
	} else {
		at = put(put_whole(line, curve->first.place.line), ": curve");
		at = put(put_text_move(at, machine, &curve->last), " in ");
		at = put(put_whole(at, curve->chords), " chords\n");
	}
	fwrite_unlocked(line, 1, at - line, out);
}

void record_chord(struct curve_record *curve, const struct machine *machine,
		  const struct action *chord, bool json, FILE *out)
{
	char line[MAX_RECORD], *at = line;

	if (!curve->open) {
		*curve = (struct curve_record){ .open = true, .first = *chord };
		at = put_whole(put(at, "{\"op\":\"curve\",\"line\":"), chord->place.line);
	}
	at = put_json_point(put(at, curve->chords++ ? "," : ",\"points\":["), machine,
			    &chord->move.to);
	if (json)
		fwrite_unlocked(line, 1, at - line, out);
	curve->last = *chord;
	if (chord->move.curve == CURVE_LAST)
		record_end_curve(curve, machine, json, out);
}
