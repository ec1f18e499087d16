/* SPDX-License-Identifier: GPL-2.0-only */
/* A path as its owner uses it, through the bare ABI. What should not fail here ends the test. */
#ifndef SUPPORT_DEVICE_H
#define SUPPORT_DEVICE_H

#include <liburing.h>
#include <stdlib.h>

#include "link/settings.h"
#include "plan/planner.h"

#define GPIO_DEVICE "/dev/swarf0"
#define PINLESS_DEVICE "/dev/swarf1"
#define BOARD_MACHINE "/machine.ini"
#define MM 1000000000LL

#define require(condition)                                                                         \
	do {                                                                                       \
		if (!(condition)) {                                                                \
			printf("# %s:%d: %s (errno %d)\n", __FILE__, __LINE__, #condition, errno); \
			exit(1);                                                                   \
		}                                                                                  \
	} while (0)

struct device {
	int fd;
	struct io_uring ring;
	const struct swarf_status *page;
	struct machine machine;

	struct swarf_segment *segments; /* planned */
	size_t count, pushed;
};

struct machine machine_named(const char *name);

/* Configured, free of alarms, enabled, and homed at zero. */
void device_open(struct device *device, const char *path, const struct machine *machine);
void device_close(struct device *device);

struct swarf_status device_status(const struct device *device);

/* Returns 0 or a negative errno. */
int device_command(struct device *device, unsigned int request, unsigned int index, int64_t value);

/* Replaces segments[] by the moves of @text, from where the path is, numbered to follow on. */
void device_plan(struct device *device, const char *text);

/* Neither waits; the user data of the completion is @tag. */
struct io_uring_sqe *device_prepare(struct device *device, unsigned int operation,
				    struct swarf_batch batch, uint64_t tag);
void device_submit(struct device *device, unsigned int operation, struct swarf_batch batch,
		   uint64_t tag);
struct swarf_batch batch_of(const struct swarf_segment *segments, size_t count);

/* Waits for the next completion, with a heartbeat, and returns its result. */
int device_result(struct device *device, uint64_t *tag);

/* Pushes what is planned, as far as there is room. */
void device_push(struct device *device);

/* Plans, pushes and starts. */
void device_run(struct device *device, const char *text);

/* Sleeps, with a heartbeat. */
void device_sleep(struct device *device, int ms);

/* Keeps the queue full until it has all run, or an alarm has ended it. */
void device_finish(struct device *device);

#endif
