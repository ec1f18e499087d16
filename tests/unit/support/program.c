// SPDX-License-Identifier: GPL-2.0-only
#include "program.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct scratch_file scratch_file_new(const void *bytes, size_t size)
{
	struct scratch_file file = { .fd = memfd_create("scratch", MFD_CLOEXEC) };

	assert_true(file.fd >= 0);
	assert_int_equal(write(file.fd, bytes, size), size);
	snprintf(file.path, sizeof(file.path), "/proc/self/fd/%d", file.fd);
	return file;
}

void scratch_file_free(struct scratch_file *file)
{
	close(file->fd);
}

struct program *program_new_on(const struct machine *machine)
{
	struct program *program = calloc(1, sizeof(*program));

	if (!program)
		abort();
	program->machine = *machine;
	program->interp = interp_new(&program->machine, &program->alarm);
	assert_non_null(program->interp);
	return program;
}

struct program *program_new(const char *settings)
{
	struct machine machine;
	struct alarm alarm;
	char setting[64];
	int used;

	assert_int_equal(machine_load(&machine, "mill", &alarm), 0);
	for (; sscanf(settings, "%63s%n", setting, &used) == 1; settings += used)
		if (parameter_set(&machine, setting, NULL, NOWHERE, &alarm))
			fail_msg("%s", alarm.message);
	assert_int_equal(machine_check(&machine, &alarm), 0);
	return program_new_on(&machine);
}

void program_free(struct program *program)
{
	interp_free(program->interp);
	free(program->actions);
	free(program);
}

int program_start(struct program *program, const void *bytes, size_t size)
{
	struct scratch_file scratch = scratch_file_new(bytes, size);
	struct program_file file = { .path = scratch.path, .name = "test.nc" };
	int status;

	program->count = 0;
	program->alarm = (struct alarm){ 0 };
	status = interp_start(program->interp, &file, 1, &program->position, &program->alarm);
	scratch_file_free(&scratch);
	return status;
}

static bool is_move(const struct action *action)
{
	return action->kind == ACTION_RAPID || action->kind == ACTION_LINE ||
	       action->kind == ACTION_ARC;
}

static void keep(struct program *program, const struct action *action)
{
	if (program->count == program->capacity) {
		program->capacity = 2 * program->capacity + 16;
		program->actions =
			reallocarray(program->actions, program->capacity, sizeof(*action));
		if (!program->actions)
			abort();
	}
	assert_true(!program->count || program->actions[program->count - 1].block <= action->block);
	program->actions[program->count++] = *action;
	if (!is_move(action))
		return;
	for (int axis = 0; axis < MAX_AXES; axis++)
		assert_true(action->move.from.at[axis] == program->position.at[axis]);
	program->position = action->move.to;
}

bool program_run_bytes(struct program *program, const void *bytes, size_t size)
{
	struct action action = { .kind = ACTION_DWELL };
	enum interp_result result = INTERP_BUSY;

	if (program_start(program, bytes, size))
		return false;
	while (result != INTERP_ALARM && action.kind != ACTION_END) {
		result = interp_next(program->interp, &action, &program->alarm);
		if (result == INTERP_ACTION)
			keep(program, &action);
		interp_reach(program->interp, interp_block(program->interp));
	}
	interp_reset(program->interp);
	return result != INTERP_ALARM;
}

bool program_run(struct program *program, const char *text)
{
	return program_run_bytes(program, text, strlen(text));
}

static __printf(2, 3) void append(struct program *program, const char *format, ...)
{
	size_t used = strlen(program->summary);
	va_list args;

	va_start(args, format);
	vsnprintf(program->summary + used, sizeof(program->summary) - used, format, args);
	va_end(args);
}

/* To 0.1 um, and without a negative zero. */
static double rounded(double number)
{
	return round(number * 1e4) / 1e4 + 0.0;
}

static void append_move(struct program *program, const struct action *action)
{
	const struct move *move = &action->move;

	if (action->kind == ACTION_ARC)
		append(program, "%s", move->arc.sweep > 0 ? "ccw" : "cw");
	else if (move->curve != CURVE_NONE)
		append(program, "curve");
	else
		append(program, "%s", action->kind == ACTION_RAPID ? "rapid" : "line");
	for (int i = 0; i < program->machine.axis_count; i++)
		if (move->to.at[i] != move->from.at[i])
			append(program, " %c%.10g", program->machine.axis[i].name,
			       rounded(move->to.at[i]));
	if (action->kind != ACTION_RAPID)
		append(program, " F%.10g",
		       rounded(move->curve != CURVE_NONE ? move->curve_feed : move->feed));
	if (move->exit_feed > 0)
		append(program, " exit %.10g", rounded(move->exit_feed));
	if (action->kind == ACTION_ARC)
		append(program, " @%.10g,%.10g", rounded(move->arc.center[0]),
		       rounded(move->arc.center[1]));
}

static void append_action(struct program *program, const struct action *action)
{
	static const char *const names[] = {
		[ACTION_STOP] = "stop",	    [ACTION_OPTIONAL_STOP] = "optional stop",
		[ACTION_ORIENT] = "orient", [ACTION_SPINDLE_WATCH] = "watch",
		[ACTION_PORT] = "port",	    [ACTION_OUTPUTS] = "outputs",
		[ACTION_SIGNAL] = "signal", [ACTION_HANDSHAKE] = "handshake",
		[ACTION_B_CODE] = "b code", [ACTION_INTERRUPTED] = "interrupted",
	};

	if (is_move(action))
		append_move(program, action);
	else if (action->kind == ACTION_DWELL)
		append(program, "dwell %g", action->seconds);
	else if (action->kind == ACTION_SPINDLE && action->spindle.state == SPINDLE_STOP)
		append(program, "spindle off");
	else if (action->kind == ACTION_SPINDLE)
		append(program, "spindle %s %g", action->spindle.state == SPINDLE_CW ? "cw" : "ccw",
		       action->spindle.rpm);
	else if (action->kind == ACTION_COOLANT)
		append(program, "coolant%s%s%s", action->coolant.mist ? " mist" : "",
		       action->coolant.flood ? " flood" : "",
		       action->coolant.mist || action->coolant.flood ? "" : " off");
	else if (action->kind == ACTION_TOOL)
		append(program, "tool %u", action->tool);
	else if (action->kind == ACTION_AUX)
		append(program, "M%u", action->m_code);
	else if (action->kind == ACTION_END)
		append(program, "end");
	else if (action->kind == ACTION_PRINT)
		append(program, "print '%s'", action->text.bytes);
	else
		append(program, "%s", names[action->kind]);
}

const char *program_summary(struct program *program)
{
	program->summary[0] = '\0';
	for (size_t i = 0; i < program->count; i++) {
		struct action action = program->actions[i];

		append(program, "%s", i ? "; " : "");
		while (is_move(&action) && program->actions[i].move.curve == CURVE_MORE &&
		       i + 1 < program->count)
			action.move.to = program->actions[++i].move.to;
		append_action(program, &action);
	}
	if (program->alarm.message[0])
		append(program, "%s%s", program->count ? "; " : "", program->alarm.code);
	return program->summary;
}

int64_t seeded_between(uint64_t *seed, int64_t low, int64_t high)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return low + (int64_t)((*seed >> 24) % (uint64_t)(high - low + 1));
}

double seeded_real(uint64_t *seed, double low, double high)
{
	return low + (high - low) * (double)seeded_between(seed, 0, 1 << 30) / (1 << 30);
}
