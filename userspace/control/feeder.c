// SPDX-License-Identifier: GPL-2.0-only
#include "control/feeder.h"

#include <string.h>

#include "control/alarms.h"

/* More is queued only for the sake of a stalled disk; the slowest machine stops in 25 s. */
#define LEAD_NS (90 * 1000000000ULL)

#define READS_PER_FEED 256
#define FILE_SHIFT 56

void feeder_restart(struct feeder *feeder, const struct vec *position)
{
	sequence_restart(&feeder->sequence, position);
	memset(feeder->files, 0, sizeof(feeder->files));
	feeder_pass_barrier(feeder);
}

void feeder_pass_barrier(struct feeder *feeder)
{
	feeder->barrier = BARRIER_NONE;
	feeder->drained = false;
	feeder->caught_up = true;
}

static void set_barrier(struct feeder *feeder, enum barrier barrier)
{
	planner_stop(feeder->sequence.planner);
	feeder->barrier = barrier;
}

/* Segments have room for a block and a line, so the file goes into the top of the block. */
static void tag_with_file(struct feeder *feeder, struct action *action)
{
	uint64_t file = 0;

	while (file < FEEDER_FILES - 1 && feeder->files[file] &&
	       feeder->files[file] != action->place.file)
		file++;
	feeder->files[file] = action->place.file;
	action->block |= file << FILE_SHIFT;
}

uint64_t feeder_block(uint64_t tag)
{
	return tag & ((1ULL << FILE_SHIFT) - 1);
}

const char *feeder_file(const struct feeder *feeder, uint64_t tag)
{
	return feeder->files[tag >> FILE_SHIFT];
}

static void plan_action(struct feeder *feeder, struct action *action)
{
	feeder->caught_up = false;
	tag_with_file(feeder, action);
	if (!sequence_plan(&feeder->sequence, action))
		feeder->barrier = BARRIER_ACTION;
}

/* Returns the work that it took, in reads of a plain block. */
static int read_action(struct feeder *feeder)
{
	switch (interp_next(feeder->interp, &feeder->action, &feeder->alarm)) {
	case INTERP_ACTION:
		if (alarm_of_action(&feeder->alarm, &feeder->action, feeder->tolerates_aux))
			set_barrier(feeder, BARRIER_ALARM);
		else
			plan_action(feeder, &feeder->action);
		break;
	case INTERP_BUSY:
		return READS_PER_FEED / 8;
	case INTERP_WAIT:
		set_barrier(feeder, BARRIER_READ_AHEAD);
		break;
	case INTERP_ALARM:
		set_barrier(feeder, BARRIER_ALARM);
		break;
	}
	return 1;
}

bool feeder_hungry(const struct feeder *feeder, const struct swarf_status *status)
{
	return !feeder->drained && status->room >= SWARF_MAX_BATCH && status->queued_ns < LEAD_NS;
}

int feeder_feed(struct feeder *feeder, const struct swarf_status *status)
{
	unsigned int count = 0, reads = 0;

	while (count < SWARF_MAX_BATCH && reads < READS_PER_FEED && !feeder->drained) {
		struct swarf_segment *segment = &feeder->batch[count];

		if (planner_next(feeder->sequence.planner, segment)) {
			segment->sequence = status->tail + count++;
			segment->generation = status->generation;
		} else if (feeder->barrier) {
			feeder->drained = true;
		} else {
			reads += read_action(feeder);
		}
	}
	return count ? link_push(feeder->link, feeder->batch, count) : 0;
}
