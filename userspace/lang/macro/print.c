// SPDX-License-Identifier: GPL-2.0-only
/* POPEN, PCLOS, DPRNT and BPRNT. They are actions, so they happen when the machine gets there. */
#include <string.h>

#include "lang/macro/macro.h"

#define MAX_BINARY_FORMAT 8
#define MAX_DECIMAL_FORMAT 99

int print_port(struct fanuc *fanuc, struct scanner *scanner, bool open)
{
	if (statement_finish(scanner))
		return -1;
	fanuc_emit(fanuc, ACTION_PORT)->port_open = open;
	return 0;
}

static int append(struct fanuc *fanuc, struct action *action, const void *bytes, size_t size)
{
	if (action->text.length + size > ACTION_MAX_TEXT)
		return refuse_block(fanuc, FAULT_TOO_LONG,
				    "the printed line is longer than %d characters",
				    ACTION_MAX_TEXT);
	memcpy(action->text.bytes + action->text.length, bytes, size);
	action->text.length += size;
	return 0;
}

static int append_binary(struct fanuc *fanuc, struct action *action, double value, int decimals)
{
	double scaled = round_decimal(value * pow(10, decimals));
	unsigned char bytes[4];

	if (fabs(scaled) > INT32_MAX)
		return refuse_block(fanuc, FAULT_PRINT_WIDTH,
				    "%.10g with %d decimals does not fit 32 bits", value, decimals);
	for (int i = 0; i < 4; i++)
		bytes[i] = (uint32_t)(int32_t)scaled >> (24 - 8 * i);
	return append(fanuc, action, bytes, sizeof(bytes));
}

static int append_decimal(struct fanuc *fanuc, struct action *action, double value, int places,
			  int decimals)
{
	bool compact = fanuc->machine->parameters.print_compact;
	double scaled = round_decimal(fabs(value) * pow(10, decimals));
	const char *sign = value < 0 && scaled > 0 ? "-" : compact ? "" : " ";
	int width = places + (decimals ? 1 + decimals : 0);
	char digits[64], text[80];

	/* Dropping the leading digits would print a wrong measurement. */
	if (scaled >= pow(10, places + decimals))
		fanuc_warn(fanuc, FAULT_PRINT_WIDENED, 0,
			   "%.10g has more than %d digits before the point, so its field grows",
			   value, places);
	snprintf(digits, sizeof(digits), "%.*f", decimals, scaled / pow(10, decimals));
	snprintf(text, sizeof(text), "%s%*s", sign, compact ? 0 : width,
		 digits + (!places && decimals && digits[0] == '0'));
	return append(fanuc, action, text, strlen(text));
}

static int append_variable(struct fanuc *fanuc, struct scanner *scanner, struct action *action)
{
	bool binary = action->text.binary;
	double value;
	int format;

	fanuc->code.count = 0;
	if (compile_operand(scanner, &fanuc->code) ||
	    macro_evaluate(fanuc, fanuc->code.ops, fanuc->code.count, 0, &value))
		return -1;
	format = scan_char(scanner, '[') ? scan_whole(scanner) : -1;
	if (format < 0 || !scan_char(scanner, ']') ||
	    format > (binary ? MAX_BINARY_FORMAT : MAX_DECIMAL_FORMAT))
		return scan_refuse(scanner, FAULT_STATEMENT, scan_column(scanner),
				   "a printed variable needs a format, as in #1[%s]",
				   binary ? "3" : "53");
	if (binary)
		return append_binary(fanuc, action, vacant_as_zero(value), format);
	return append_decimal(fanuc, action, vacant_as_zero(value), format / 10, format % 10);
}

int print_line(struct fanuc *fanuc, struct scanner *scanner, bool binary)
{
	struct action *action = fanuc_emit(fanuc, ACTION_PRINT);

	action->text.binary = binary;
	action->text.adds_cr = fanuc->machine->parameters.print_adds_cr;
	if (!scan_char(scanner, '['))
		return scan_refuse(scanner, FAULT_STATEMENT, scan_column(scanner),
				   "the text to print stands in square brackets");
	while (!scan_char(scanner, ']')) {
		char c = *scanner->at;

		if (!c || c & 0x80)
			return scan_refuse(scanner, FAULT_STATEMENT, scan_column(scanner),
					   "the text to print must be ASCII, and end in ]");
		if (c == '#' ? append_variable(fanuc, scanner, action) :
			       append(fanuc, action, c == '*' ? " " : &c, 1))
			return -1;
		scanner->at += c != '#';
	}
	return statement_finish(scanner);
}
