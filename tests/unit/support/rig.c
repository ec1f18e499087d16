// SPDX-License-Identifier: GPL-2.0-only
#include "rig.h"

#include <stdlib.h>

#include "link/settings.h"

#define MOST_TICKS 20000000

struct machine rig_mill(void)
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
	*inputs = ((struct rig *)drive)->inputs;
}

static const struct drive_ops rig_ops = { .name = "rig", .read = read_inputs };

struct rig *rig_new(const struct machine *machine, unsigned int queue_size)
{
	struct rig *rig = calloc(1, sizeof(*rig));
	struct servo_config config;
	struct config_fault fault;

	rig->drive = (struct drive){ .ops = &rig_ops, .max_joints = SWARF_MAX_JOINTS };
	rig->machine = *machine;
	rig->memory = calloc(1, queue_bytes(queue_size));
	rig->planner = planner_new(&rig->machine);
	planner_restart(rig->planner, &(struct vec){ 0 });
	servo_init(&rig->servo, &rig->drive, queue_size, rig->memory);
	settings_of_machine(&config, machine);
	assert_int_equal(servo_configure(&rig->servo, &config, &fault), 0);
	rig_do(rig, SWARF_IOC_ENABLE, 0, 1);
	for (int i = 0; i < machine->axis_count; i++)
		rig_do(rig, SWARF_IOC_SET_POSITION, i, 0);
	return rig;
}

void rig_free(struct rig *rig)
{
	planner_free(rig->planner);
	free(rig->segments);
	free(rig->memory);
	free(rig);
}

int rig_command(struct rig *rig, unsigned int request, unsigned int index, int64_t value)
{
	struct swarf_command command = { .index = index, .value = value };
	int error = servo_command(&rig->servo, request, &command);

	servo_status(&rig->servo, &rig->status);
	return error;
}

int rig_send(struct rig *rig, const struct swarf_segment *segments, unsigned int count, bool splice)
{
	struct intake intake;
	int error;

	for (unsigned int i = 0; i < count; i++)
		*servo_intake_slot(&rig->servo, i) = segments[i];
	error = servo_intake_begin(&rig->servo, &intake, count, splice);
	error = servo_intake_commit(&rig->servo, &intake,
				    error ?: servo_intake_check(&rig->servo, &intake));
	servo_status(&rig->servo, &rig->status);
	return error;
}

static void collect(struct rig *rig)
{
	for (;; rig->count++) {
		if (rig->count == rig->capacity) {
			rig->capacity = 2 * rig->capacity + 64;
			rig->segments =
				reallocarray(rig->segments, rig->capacity, sizeof(*rig->segments));
		}
		if (!planner_next(rig->planner, &rig->segments[rig->count]))
			return;
	}
}

void rig_plan_action(struct rig *rig, const struct action *action)
{
	if (action->kind == ACTION_DWELL)
		planner_pause(rig->planner, action, action->seconds, NULL);
	else if (action->kind == ACTION_SPINDLE)
		planner_pause(
			rig->planner, action, 0,
			&(struct switches){ .on = 1, .spindle = true, .rpm = action->spindle.rpm });
	else if (action->kind != ACTION_END)
		planner_move(rig->planner, action);
	collect(rig);
}

void rig_plan_stop(struct rig *rig)
{
	planner_stop(rig->planner);
	collect(rig);
}

void rig_plan(struct rig *rig, const char *text)
{
	struct program *program = program_new_on(&rig->machine);

	if (!program_run(program, text))
		fail_msg("%s", program->alarm.message);
	for (size_t i = 0; i < program->count; i++)
		rig_plan_action(rig, &program->actions[i]);
	rig_plan_stop(rig);
	program_free(program);
}

void rig_push(struct rig *rig, size_t most)
{
	size_t end = rig->pushed + min(most, rig->count - rig->pushed);

	while (rig->pushed < end && rig->status.room) {
		size_t room = min(rig->status.room, 256U), count = min(end - rig->pushed, room);
		struct swarf_segment *first = &rig->segments[rig->pushed];
		int error;

		for (size_t i = 0; i < count; i++) {
			first[i].sequence = rig->status.tail + i;
			first[i].generation = rig->status.generation;
		}
		error = rig_send(rig, first, count, false);
		if (error)
			fail_msg("segment %llu, joint %d: %s", rig->status.refused_sequence,
				 rig->status.refused_joint, strerror(-error));
		rig->pushed += count;
	}
}

struct rig *rig_running(const char *text)
{
	struct machine machine = rig_mill();
	struct rig *rig = rig_new(&machine, QUEUE_MIN_SEGMENTS);

	rig_plan(rig, text);
	rig_push(rig, SIZE_MAX);
	rig_do(rig, SWARF_IOC_START, 0, 0);
	return rig;
}

/* Each position is rounded to 1 pm, which a difference of order n multiplies by 2^n. */
static double share(int64_t difference_pm, int order, double limit, double period)
{
	double scale = order == 1 ? period :
		       order == 2 ? period * period :
				    period * period * period;

	return pm_to_mm(llabs(difference_pm) - (2 << order)) / scale / limit;
}

static void watch(struct rig *rig)
{
	double period = rig->machine.servo_period_us * 1e-6, squares = 0;

	for (int i = 0; i < rig->machine.axis_count; i++) {
		const struct axis *axis = &rig->machine.axis[i];
		int64_t position = rig->status.joint[i].command_pm;
		int64_t d1 = position - rig->last[0][i], d2 = d1 - rig->last[1][i];

		rig->velocity_share =
			fmax(rig->velocity_share, share(d1, 1, axis->max_velocity, period));
		rig->acceleration_share =
			fmax(rig->acceleration_share, share(d2, 2, axis->max_acceleration, period));
		rig->jerk_share = fmax(rig->jerk_share,
				       share(d2 - rig->last[2][i], 3, axis->max_jerk, period));
		rig->last[0][i] = position;
		rig->last[1][i] = d1;
		rig->last[2][i] = d2;
		squares += pm_to_mm(d1) * pm_to_mm(d1);
	}
	rig->speed = sqrt(squares) / period;
}

void rig_tick_late(struct rig *rig, uint64_t late_ns)
{
	u32 period_ns = rig->servo.config.period_ns;

	if (!rig->silent)
		servo_command(&rig->servo, SWARF_IOC_HEARTBEAT, &(struct swarf_command){ 0 });
	servo_tick(&rig->servo, rig->servo.time_ns + (1 + late_ns / period_ns) * period_ns,
		   late_ns);
	servo_status(&rig->servo, &rig->status);
	watch(rig);
}

void rig_run(struct rig *rig, int ticks)
{
	while (ticks--)
		rig_tick_late(rig, 0);
}

int rig_run_to_rest(struct rig *rig)
{
	int ticks = 0;

	for (int still = 0; still < 3; ticks++) {
		assert_true(ticks < MOST_TICKS);
		rig_run(rig, 1);
		still = rig->status.flags & SWARF_STATUS_MOVING ? 0 : still + 1;
	}
	return ticks - 3;
}

int rig_run_to_end(struct rig *rig)
{
	int ticks = 0;

	for (; rig->pushed < rig->count || rig->status.queued_ns; ticks++) {
		assert_true(ticks < MOST_TICKS);
		assert_int_equal(rig->status.alarms, 0);
		rig_push(rig, SIZE_MAX);
		rig_run(rig, 1);
	}
	rig_run(rig, 3);
	return ticks;
}

void rig_assert_within(const struct rig *rig, double acceleration, double jerk)
{
	assert_between(rig->velocity_share, 0, 1.001);
	assert_between(rig->acceleration_share, 0, acceleration);
	assert_between(rig->jerk_share, 0, jerk);
}
