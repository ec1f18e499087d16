/* SPDX-License-Identifier: GPL-2.0-only */
/* A servo core on a drive whose inputs the test sets, watched from outside at every tick. */
#ifndef SUPPORT_RIG_H
#define SUPPORT_RIG_H

#include "program.h"

#include "plan/planner.h"
#include "servo/servo.h"

#define MM 1000000000LL

struct rig {
	struct drive drive;
	struct drive_inputs inputs;
	struct machine machine;
	struct servo servo;
	struct swarf_status status;
	void *memory;
	bool silent; /* sends no heartbeat */

	/* Planned and not yet all pushed. */
	struct planner *planner;
	struct swarf_segment *segments;
	size_t count, capacity, pushed;

	/* By differences of the commanded positions: the greatest share of any axis's limit. */
	int64_t last[3][MAX_AXES];
	double speed, velocity_share, acceleration_share, jerk_share;
};

/* Three axes of 200 mm/s, 2000 mm/s2 and 1e5 mm/s3, within 1000 mm, at 1 ms. */
struct machine rig_mill(void);

/* Configured, enabled and homed at zero. */
struct rig *rig_new(const struct machine *machine, unsigned int queue_size);
void rig_free(struct rig *rig);

int rig_command(struct rig *rig, unsigned int request, unsigned int index, int64_t value);
#define rig_do(rig, ...) assert_int_equal(rig_command(rig, __VA_ARGS__), 0)

/* Sends segments as they are. */
int rig_send(struct rig *rig, const struct swarf_segment *segments, unsigned int count,
	     bool splice);

/* Plans onto segments[]. */
void rig_plan_action(struct rig *rig, const struct action *action);
void rig_plan_stop(struct rig *rig);
void rig_plan(struct rig *rig, const char *text);

/* Pushes up to @most of the planned segments, as far as there is room. */
void rig_push(struct rig *rig, size_t most);

/* A new mill that has @text queued and is started. */
struct rig *rig_running(const char *text);

void rig_tick_late(struct rig *rig, uint64_t late_ns);
void rig_run(struct rig *rig, int ticks);

/* Ticks, at least once, until the clock stands and no more is due. Returns how often. */
int rig_run_to_rest(struct rig *rig);

/* Pushes and ticks until everything planned has run. */
int rig_run_to_end(struct rig *rig);

static inline double rig_at(const struct rig *rig, int axis)
{
	return pm_to_mm(rig->status.joint[axis].command_pm);
}

/* Fails unless all motion so far was within these multiples of the limits. */
void rig_assert_within(const struct rig *rig, double acceleration, double jerk);

#define assert_between(value, low, high)                                                           \
	do {                                                                                       \
		double value_ = (value);                                                           \
		if (!(value_ >= (low) && value_ <= (high)))                                        \
			fail_msg("%s is %.12g, not %.12g to %.12g", #value, value_, (double)(low), \
				 (double)(high));                                                  \
	} while (0)

#define assert_close(value, wanted, margin) \
	assert_between(value, (wanted) - (margin), (wanted) + (margin))

#endif
