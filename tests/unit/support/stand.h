/* SPDX-License-Identifier: GPL-2.0-only */
/* A servo core on a drive whose inputs the test sets, watched from outside at every tick. */
#ifndef SUPPORT_STAND_H
#define SUPPORT_STAND_H

#include "program.h"

#include "plan/planner.h"
#include "servo/servo.h"

#define MM 1000000000LL

struct stand {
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
struct machine stand_mill(void);

/* Configured, enabled and homed at zero. */
struct stand *stand_new(const struct machine *machine, unsigned int queue_size);
void stand_free(struct stand *stand);

int stand_command(struct stand *stand, unsigned int request, unsigned int index, int64_t value);
#define stand_do(stand, ...) assert_int_equal(stand_command(stand, __VA_ARGS__), 0)

/* Sends segments as they are. */
int stand_send(struct stand *stand, const struct swarf_segment *segments, unsigned int count,
	       bool splice);

/* Plans onto segments[]. */
void stand_plan_action(struct stand *stand, const struct action *action);
void stand_plan_stop(struct stand *stand);
void stand_plan(struct stand *stand, const char *text);

/* Pushes up to @most of the planned segments, as far as there is room. */
void stand_push(struct stand *stand, size_t most);

/* A new mill that has @text queued and is started. */
struct stand *stand_running(const char *text);

void stand_tick_late(struct stand *stand, uint64_t late_ns);
void stand_run(struct stand *stand, int ticks);

/* Ticks, at least once, until the clock stands and no more is due. Returns how often. */
int stand_run_to_rest(struct stand *stand);

/* Pushes and ticks until everything planned has run. */
int stand_run_to_end(struct stand *stand);

static inline double stand_at(const struct stand *stand, int axis)
{
	return pm_to_mm(stand->status.joint[axis].command_pm);
}

/* Fails unless all motion so far was within these multiples of the limits. */
void stand_assert_within(const struct stand *stand, double acceleration, double jerk);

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
