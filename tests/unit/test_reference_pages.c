// SPDX-License-Identifier: GPL-2.0-only
/* The manual lists what the tables hold, no more and no less. */
#include <string.h>

#include "base/fault.h"
#include "lang/macro/macro.h"
#include "machine/keys.h"
#include "support/program.h"

static const char *read_page(const char *path)
{
	static char page[65536];
	FILE *file = fopen(path, "r");

	assert_non_null(file);
	page[fread(page, 1, sizeof(page) - 1, file)] = '\0';
	assert_true(feof(file));
	fclose(file);
	return page;
}

static __printf(2, 3) const char *find_row(const char *page, const char *format, ...)
{
	char start[160];
	const char *row;
	va_list args;

	va_start(args, format);
	vsnprintf(start, sizeof(start), format, args);
	va_end(args);
	row = strstr(page, start);
	if (!row)
		fail_msg("no row begins with %s", start);
	return row;
}

/* The table rows whose first cell is @prefix and then a digit. */
static size_t count_rows(const char *page, const char *prefix)
{
	size_t count = 0;

	for (const char *row = strstr(page, "\n| "); row; row = strstr(row + 1, "\n| ")) {
		const char *cell = row + strlen("\n| ");

		count += !strncmp(cell, prefix, strlen(prefix)) &&
			 strspn(cell + strlen(prefix), "0123456789");
	}
	return count;
}

static void g_codes_are_listed(void **state)
{
	const char *page = read_page("docs/reference/g-codes.md");
	const char *not_built = find_row(page, "\n## Not built");

	for (size_t i = 0; i < gcode_count; i++) {
		const struct gcode *gcode = &gcode_table[i];
		const char *row =
			find_row(page, "\n| %s | %02d | %s |", gcode_name(gcode->number).text,
				 gcode->group, gcode->title);

		assert_int_equal(row < not_built, gcode->built);
		assert_ptr_equal(gcode_find(gcode->number), gcode);
	}
	assert_int_equal(count_rows(page, "G"), gcode_count);
}

static void parameters_are_listed(void **state)
{
	const char *page = read_page("docs/reference/parameters.md");

	for (size_t i = 0; i < parameter_count; i++) {
		const struct parameter *parameter = &parameter_table[i];

		if (parameter->binary)
			find_row(page, "\n| %d | 8 bits | 0 |", parameter->number);
		else if (parameter->bit != PARAMETER_WHOLE && parameter->kind == PARAMETER_PER_AXIS)
			find_row(page, "\n| %d#%d:axis | 0, 1 |", parameter->number,
				 parameter->bit);
		else if (parameter->bit != PARAMETER_WHOLE)
			find_row(page, "\n| %d#%d | %s | %d |", parameter->number, parameter->bit,
				 parameter->kind == PARAMETER_ZERO_ONLY ? "0" : "0, 1",
				 parameter->initial);
		else if (parameter->kind == PARAMETER_COMMON)
			find_row(page, "\n| %d | %d to %d | %d |", parameter->number,
				 parameter->min, parameter->max, parameter->initial);
		else
			find_row(page, "\n| %d:axis | %d to %d |", parameter->number,
				 parameter->min, parameter->max);
	}
	assert_int_equal(count_rows(page, ""), parameter_count);
}

static void variables_are_listed(void **state)
{
	const char *page = read_page("docs/reference/variables.md");

	for (size_t i = 0; i < system_variable_count; i++) {
		const struct system_variable *variable = &system_variables[i];

		find_row(page, "\n| #%d to #%d | %s%s%s |", variable->first,
			 variable->first + (variable->rows - 1) * variable->stride +
				 variable->columns - 1,
			 variable->read ? "R" : "", variable->write ? "W" : "",
			 variable->live ? ", waits" : "");
	}
	assert_int_equal(count_rows(page, "#"), system_variable_count);
}

static void alarms_are_listed(void **state)
{
	const char *page = read_page("docs/reference/alarms.md");

	for (int fault = 0; fault < FAULT_COUNT; fault++)
		find_row(page, "\n| %s |", fault_code(fault));
	assert_int_equal(count_rows(page, "PS") + count_rows(page, "OT") + count_rows(page, "SW00"),
			 FAULT_COUNT);
}

static void machine_keys_are_listed(void **state)
{
	const struct key *const sections[] = { machine_keys, spindle_keys, axis_keys };
	const char *page = read_page("docs/machine-file.md");

	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		for (const struct key *key = sections[i]; key->name; key++) {
			if (key->type == KEY_CHOICE)
				find_row(page, "\n| `%s` | `%s`", key->name, key->choices[0]);
			else
				find_row(page, "\n| `%s` | %.10g to %.10g |", key->name, key->min,
					 key->max);
		}
	}
}

static void every_built_g_code_runs_or_alarms(void **state)
{
	for (size_t i = 0; i < gcode_count; i++) {
		struct program *program = program_new("");
		char text[32];

		snprintf(text, sizeof(text), "%s%s\nM30\n", gcode_name(gcode_table[i].number).text,
			 gcode_table[i].number == G_HIGH_SPEED ? " P0" : "");
		program_run(program, text);
		assert_int_equal(!strcmp(program->alarm.code, "SW0001"), !gcode_table[i].built);
		program_free(program);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(g_codes_are_listed),
		cmocka_unit_test(parameters_are_listed),
		cmocka_unit_test(variables_are_listed),
		cmocka_unit_test(alarms_are_listed),
		cmocka_unit_test(machine_keys_are_listed),
		cmocka_unit_test(every_built_g_code_runs_or_alarms),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
