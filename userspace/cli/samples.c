// SPDX-License-Identifier: GPL-2.0-only
#include "cli/samples.h"

#include <stdint.h>

void samples_header(FILE *out, const struct machine *machine)
{
	fputc('t', out);
	for (int i = 0; i < machine->axis_count; i++)
		fprintf(out, ",%c", machine->axis[i].name);
	fputc('\n', out);
}

/* Writes backwards from @end, and returns the start. printf() would take most of a simulation. */
static char *put_fixed(char *end, int64_t value, int decimals)
{
	uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;

	for (int digit = 0; rest || digit <= decimals; digit++, rest /= 10) {
		if (digit == decimals)
			*--end = '.';
		*--end = '0' + rest % 10;
	}
	if (value < 0)
		*--end = '-';
	return end;
}

void samples_row(FILE *out, const struct swarf_status *status)
{
	char row[24 * (SWARF_MAX_JOINTS + 1)], *end = row + sizeof(row), *start = end;

	*--start = '\n';
	for (int j = status->joint_count; j--;) {
		start = put_fixed(start, status->joint[j].command_pm, 9);
		*--start = ',';
	}
	start = put_fixed(start, status->time_ns / 1000, 6);
	fwrite_unlocked(start, end - start, 1, out);
}
