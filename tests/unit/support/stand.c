// SPDX-License-Identifier: GPL-2.0-only
#include "stand.h"

#include <stdlib.h>

#include "link/settings.h"

#define MOST_TICKS 20000000

struct machine stand_mill(void)
{
	struct machine machine;
	struct alarm alarm;

	assert_int_equal(machine_load(&machine, "mill", &alarm), 0);
	machine.axis_count = 3;
	for (int i = 0; i < 3; i++) {
		machine.axis[i].min = -1000;
		machine.axis[i].max = 1000;
		machine.axis[i].max_velocity = 200;
		machine.axis[i].max_acceleration = 2000;
		machine.axis[i].max_jerk = 1e5;
	}
	return machine;
}

static void read_inputs(struct drive *drive, struct drive_inputs *inputs)
{
	*inputs = ((struct stand *)drive)->inputs;
}

static const struct drive_ops stand_ops = { .name = "stand", .read = read_inputs };

struct stand *stand_new(const struct machine *machine, unsigned int queue_size)
{
	struct stand *stand = calloc(1, sizeof(*stand));
	struct servo_config config;
	struct config_fault fault;

	stand->drive = (struct drive){ .ops = &stand_ops, .max_joints = SWARF_MAX_JOINTS };
	stand->machine = *machine;
	stand->memory = calloc(1, queue_bytes(queue_size));
	stand->planner = planner_new(&stand->machine);
	planner_restart(stand->planner, &(struct vec){ 0 });
	servo_init(&stand->servo, &stand->drive, queue_size, stand->memory);
	settings_of_machine(&config, machine);
	assert_int_equal(servo_configure(&stand->servo, &config, &fault), 0);
	stand_do(stand, SWARF_IOC_ENABLE, 0, 1);
	for (int i = 0; i < machine->axis_count; i++)
		stand_do(stand, SWARF_IOC_SET_POSITION, i, 0);
	return stand;
}

void stand_free(struct stand *stand)
{
	planner_free(stand->planner);
	free(stand->segments);
	free(stand->memory);
	free(stand);
}

int stand_command(struct stand *stand, unsigned int request, unsigned int index, int64_t value)
{
	struct swarf_command command = { .index = index, .value = value };
	int error = servo_command(&stand->servo, request, &command);

	servo_status(&stand->servo, &stand->status);
	return error;
}

int stand_send(struct stand *stand, const struct swarf_segment *segments, unsigned int count,
	       bool splice)
{
	struct intake intake;
	int error;

	for (unsigned int i = 0; i < count; i++)
		*servo_intake_slot(&stand->servo, i) = segments[i];
	error = servo_intake_begin(&stand->servo, &intake, count, splice);
	error = servo_intake_commit(&stand->servo, &intake,
				    error ?: servo_intake_check(&stand->servo, &intake));
	servo_status(&stand->servo, &stand->status);
	return error;
}

static void collect(struct stand *stand)
{
	for (;; stand->count++) {
		if (stand->count == stand->capacity) {
			stand->capacity = 2 * stand->capacity + 64;
			stand->segments = reallocarray(stand->segments, stand->capacity,
						       sizeof(*stand->segments));
		}
		if (!planner_next(stand->planner, &stand->segments[stand->count]))
			return;
	}
}

void stand_plan_action(struct stand *stand, const struct action *action)
{
	if (action->kind == ACTION_DWELL)
		planner_pause(stand->planner, action, action->seconds, NULL);
	else if (action->kind == ACTION_SPINDLE)
		planner_pause(
			stand->planner, action, 0,
			&(struct switches){ .on = 1, .spindle = true, .rpm = action->spindle.rpm });
	else if (action->kind != ACTION_END)
		planner_move(stand->planner, action);
	collect(stand);
}

void stand_plan_stop(struct stand *stand)
{
	planner_stop(stand->planner);
	collect(stand);
}

void stand_plan(struct stand *stand, const char *text)
{
	struct program *program = program_new_on(&stand->machine);

	if (!program_run(program, text))
		fail_msg("%s", program->alarm.message);
	for (size_t i = 0; i < program->count; i++)
		stand_plan_action(stand, &program->actions[i]);
	stand_plan_stop(stand);
	program_free(program);
}

void stand_push(struct stand *stand, size_t most)
{
	size_t end = stand->pushed + min(most, stand->count - stand->pushed);

	while (stand->pushed < end && stand->status.room) {
		size_t room = min(stand->status.room, 256U), count = min(end - stand->pushed, room);
		struct swarf_segment *first = &stand->segments[stand->pushed];
		int error;

		for (size_t i = 0; i < count; i++) {
			first[i].sequence = stand->status.tail + i;
			first[i].generation = stand->status.generation;
		}
		error = stand_send(stand, first, count, false);
		if (error)
			fail_msg("segment %llu, joint %d: %s", stand->status.refused_sequence,
				 stand->status.refused_joint, strerror(-error));
		stand->pushed += count;
	}
}

struct stand *stand_running(const char *text)
{
	struct machine machine = stand_mill();
	struct stand *stand = stand_new(&machine, QUEUE_MIN_SEGMENTS);

	stand_plan(stand, text);
	stand_push(stand, SIZE_MAX);
	stand_do(stand, SWARF_IOC_START, 0, 0);
	return stand;
}

/* Each position is rounded to 1 pm, which a difference of order n multiplies by 2^n. */
static double share(int64_t difference_pm, int order, double limit, double period)
{
	double scale = order == 1 ? period :
		       order == 2 ? period * period :
				    period * period * period;

	return pm_to_mm(llabs(difference_pm) - (2 << order)) / scale / limit;
}

static void watch(struct stand *stand)
{
	double period = stand->machine.servo_period_us * 1e-6, squares = 0;

	for (int i = 0; i < stand->machine.axis_count; i++) {
		const struct axis *axis = &stand->machine.axis[i];
		int64_t position = stand->status.joint[i].command_pm;
		int64_t d1 = position - stand->last[0][i], d2 = d1 - stand->last[1][i];

		stand->velocity_share =
			fmax(stand->velocity_share, share(d1, 1, axis->max_velocity, period));
		stand->acceleration_share = fmax(stand->acceleration_share,
						 share(d2, 2, axis->max_acceleration, period));
		stand->jerk_share = fmax(stand->jerk_share,
					 share(d2 - stand->last[2][i], 3, axis->max_jerk, period));
		stand->last[0][i] = position;
		stand->last[1][i] = d1;
		stand->last[2][i] = d2;
		squares += pm_to_mm(d1) * pm_to_mm(d1);
	}
	stand->speed = sqrt(squares) / period;
}

void stand_tick_late(struct stand *stand, uint64_t late_ns)
{
	u32 period_ns = stand->servo.config.period_ns;

	if (!stand->silent)
		servo_command(&stand->servo, SWARF_IOC_HEARTBEAT, &(struct swarf_command){ 0 });
	servo_tick(&stand->servo, stand->servo.time_ns + (1 + late_ns / period_ns) * period_ns,
		   late_ns);
	servo_status(&stand->servo, &stand->status);
	watch(stand);
}

void stand_run(struct stand *stand, int ticks)
{
	while (ticks--)
		stand_tick_late(stand, 0);
}

int stand_run_to_rest(struct stand *stand)
{
	int ticks = 0;

	for (int still = 0; still < 3; ticks++) {
		assert_true(ticks < MOST_TICKS);
		stand_run(stand, 1);
		still = stand->status.flags & SWARF_STATUS_MOVING ? 0 : still + 1;
	}
	return ticks - 3;
}

int stand_run_to_end(struct stand *stand)
{
	int ticks = 0;

	for (; stand->pushed < stand->count || stand->status.queued_ns; ticks++) {
		assert_true(ticks < MOST_TICKS);
		assert_int_equal(stand->status.alarms, 0);
		stand_push(stand, SIZE_MAX);
		stand_run(stand, 1);
	}
	stand_run(stand, 3);
	return ticks;
}

void stand_assert_within(const struct stand *stand, double acceleration, double jerk)
{
	assert_between(stand->velocity_share, 0, 1.001);
	assert_between(stand->acceleration_share, 0, acceleration);
	assert_between(stand->jerk_share, 0, jerk);
}
