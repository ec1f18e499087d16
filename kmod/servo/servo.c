// SPDX-License-Identifier: GPL-2.0-only
/* The servo tick. Its budget is 10,000 instructions with six joints moving. */
#include "servo.h"
#include "poly.h"

#define UNCONFIGURED_PERIOD_NS 1000000

/* Segments are checked to the travel limits to within rounding. */
#define TRAVEL_ROUNDING_PM 16

void servo_init(struct servo *servo, struct drive *drive, u32 queue_size, void *queue_memory)
{
	memset(servo, 0, sizeof(*servo));
	servo->drive = drive;
	servo->config.period_ns = UNCONFIGURED_PERIOD_NS;
	servo->clock.override[SWARF_CLASS_FEED] = SWARF_OVERRIDE_ONE;
	servo->clock.override[SWARF_CLASS_RAPID] = SWARF_OVERRIDE_ONE;
	servo->refused_joint = -1;
	servo->retired = 1;
	queue_init(&servo->queue, queue_size, queue_memory);
	servo_empty_queue(servo);
}

static void adopt_joint(struct servo *servo, const struct servo_config *config, u32 j)
{
	const struct joint_config *next = &config->joint[j];
	struct joint *joint = &servo->joint[j];
	u64 move = times_seconds(next->velocity_pm_s, config->period_ns);

	if (j >= config->joint_count) {
		*joint = (struct joint){ 0 };
		return;
	}
	joint->most_move_pm = move + move / 16 + 4096;
	if (next->step_fm != servo->config.joint[j].step_fm || joint->command_pm < next->min_pm ||
	    joint->command_pm > next->max_pm)
		joint->homed = false;
}

int servo_configure(struct servo *servo, const struct servo_config *config,
		    struct config_fault *fault)
{
	struct drive *drive = servo->drive;
	int error = config_check(config, fault);

	if (error)
		return error;
	if (config->joint_count > drive->max_joints)
		return config_refuse(fault, drive->max_joints, "the drive has no such joint");
	if (servo_active(servo)) {
		config_refuse(fault, -1, "the path is in use");
		return -EBUSY;
	}
	error = drive->ops->configure ? drive->ops->configure(drive, config, fault) : 0;
	if (error)
		return error;
	for (u32 j = 0; j < SWARF_MAX_JOINTS; j++)
		adopt_joint(servo, config, j);
	servo->config = *config;
	clock_configure(&servo->clock, config);
	servo_empty_queue(servo);
	return 0;
}

static void read_inputs(struct servo *servo)
{
	struct drive_inputs *in = &servo->in;

	memset(in, 0, sizeof(*in));
	if (servo->drive->ops->read)
		servo->drive->ops->read(servo->drive, in);
	if (in->estop)
		servo_alarm(servo, SWARF_ALARM_ESTOP, 0);
	if (in->limit_min | in->limit_max)
		servo_alarm(servo, SWARF_ALARM_LIMIT, in->limit_min | in->limit_max);
	if (in->lagging)
		servo_alarm(servo, SWARF_ALARM_FOLLOWING, in->lagging);
}

/* The clock does not make up for lost time: a late tick slows the axes and never jumps them. */
static void watch_lateness(struct servo *servo, u64 late_ns)
{
	u32 period_ns = servo->config.period_ns;

	servo->worst_late_ns = max(servo->worst_late_ns, late_ns);
	if (late_ns > period_ns / 2)
		servo->late_ticks += 1 + div_u64(late_ns, period_ns);
	if (late_ns > servo->config.late_limit_ns && clock_moving(&servo->clock))
		servo_alarm(servo, SWARF_ALARM_LATE_TICK, 0);
}

/* Acts on the last tick before the time-out, so that braking has begun by then. */
static void watch_owner(struct servo *servo)
{
	u64 silence_ns = servo->time_ns + servo->config.period_ns - servo->heartbeat_ns;
	bool live =
		servo->state != SWARF_STATE_IDLE || servo->out.outputs || servo->out.spindle_mrpm;
	bool winding_down = servo->state == SWARF_STATE_STOPPING && !servo->keep_outputs;

	if (live && !winding_down && silence_ns > (u64)servo->config.heartbeat_ms * NSEC_PER_MSEC)
		servo_alarm(servo, SWARF_ALARM_HEARTBEAT, 0);
}

static void enter_segment(struct servo *servo, const struct swarf_segment *segment)
{
	servo->reached_block = segment->block;
	/* A stop may brake through segments, but nothing is switched on or off by them. */
	if (servo->state == SWARF_STATE_STOPPING && !servo->keep_outputs)
		return;
	servo->out.outputs = (servo->out.outputs | segment->outputs_on) & ~segment->outputs_off;
	if (segment->flags & SWARF_SEGMENT_SPINDLE)
		servo->out.spindle_mrpm = segment->spindle_mrpm;
}

static bool defers_hold(const struct queue *queue, u64 sequence)
{
	return sequence < queue->tail &&
	       queue_slot(queue, sequence)->segment.flags & SWARF_SEGMENT_DEFER_HOLD;
}

/*
 * A tap that stops in its hole while the spindle turns breaks, so a hold or a reversal waits for
 * the end of such segments. One that has already stopped the clock stays in force.
 */
static bool must_go_on(const struct clock *clock, const struct queue *queue)
{
	return clock_moving(clock) && !clock->reverse && defers_hold(queue, clock->sequence) &&
	       defers_hold(queue, clock->sequence + clock_at_segment_end(clock, queue));
}

static void advance(struct servo *servo)
{
	struct clock *clock = &servo->clock;
	bool was_starved = clock->starved;
	enum clock_order order = CLOCK_BRAKE;

	if (servo->state == SWARF_STATE_RUNNING)
		order = servo->wants_reverse ? CLOCK_REVERSE : CLOCK_FORWARD;
	if (servo->state != SWARF_STATE_STOPPING && must_go_on(clock, &servo->queue))
		order = CLOCK_FORWARD;
	if (!clock_advance(clock, &servo->queue, order)) {
		servo_alarm(servo, SWARF_ALARM_COMMAND, 0);
		return;
	}
	servo->underruns += clock->starved && !was_starved && !clock->reverse;
	while (servo->entered < clock->sequence)
		enter_segment(servo, &queue_slot(&servo->queue, ++servo->entered)->segment);
	servo->retired =
		max(servo->retired, clock->sequence + clock_at_segment_end(clock, &servo->queue));
}

/* The last line of defence: the segments were checked, so this fails only on a fault. */
static bool move_allowed(const struct servo *servo, u32 j, s64 position_pm)
{
	const struct joint_config *limits = &servo->config.joint[j];

	return magnitude((u64)position_pm - servo->joint[j].command_pm) <=
		       servo->joint[j].most_move_pm &&
	       position_pm >= limits->min_pm - TRAVEL_ROUNDING_PM &&
	       position_pm <= limits->max_pm + TRAVEL_ROUNDING_PM;
}

static void evaluate(struct servo *servo)
{
	const struct swarf_segment *segment =
		&queue_slot(&servo->queue, servo->clock.sequence)->segment;
	s64 position_pm[SWARF_MAX_JOINTS];
	u32 count = servo->config.joint_count;
	u64 u;

	if (!servo->clock.rate.value)
		return;
	u = q62_fraction(servo->clock.offset, segment->duration_ns);
	for (u32 j = 0; j < count; j++) {
		position_pm[j] = poly_position(segment->coefficient_pm[j], u);
		if (!move_allowed(servo, j, position_pm[j])) {
			servo_alarm(servo, SWARF_ALARM_COMMAND, BIT(j));
			return;
		}
	}
	for (u32 j = 0; j < count; j++) {
		servo->out.move_pm[j] = position_pm[j] - servo->joint[j].command_pm;
		servo->joint[j].command_pm = position_pm[j];
	}
}

void servo_tick(struct servo *servo, u64 time_ns, u64 late_ns)
{
	servo->tick++;
	servo->time_ns = time_ns;
	memset(servo->out.move_pm, 0, sizeof(servo->out.move_pm));
	read_inputs(servo);
	watch_lateness(servo, late_ns);
	watch_owner(servo);
	if (servo->state != SWARF_STATE_IDLE) {
		advance(servo);
		evaluate(servo);
		servo_finish_stop(servo);
	}
	if (servo->drive->ops->write)
		servo->drive->ops->write(servo->drive, &servo->out, time_ns);
}
