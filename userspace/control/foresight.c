// SPDX-License-Identifier: GPL-2.0-only
#include "control/foresight.h"

#include "base/fault.h"
#include "control/alarms.h"

/* Bounds the wait before a long or endless program. Later blocks are checked as they are read. */
#define MOST_BLOCKS 1000000

/* About a millisecond. A read that finds no action has gone through many lines. */
#define WORK_PER_SHARE 2048
#define WORK_WITHOUT_ACTION 256

static void note_warning(void *context, const struct alarm *warning)
{
	struct foresight *foresight = context;

	if (!foresight->overcut.code[0] && fault_is_overcut(warning))
		foresight->overcut = *warning;
}

int foresight_begin(struct foresight *foresight, const struct interp *interp,
		    const struct program_file *files, int file_count, const struct vec *position,
		    const struct cycle_options *options, struct alarm *alarm)
{
	*foresight = (struct foresight){ .tolerates_aux = options->tolerates_aux };
	foresight->interp = interp_copy(interp, alarm);
	if (!foresight->interp)
		return -1;
	interp_set_block_skip(foresight->interp, options->block_skip);
	interp_set_warnings(foresight->interp, note_warning, foresight);
	interp_set_budget(foresight->interp, MOST_BLOCKS);
	if (!interp_start(foresight->interp, files, file_count, position, alarm))
		return 0;
	foresight_end(foresight);
	return -1;
}

/* A program alarm ends the reading and no more: as on a Fanuc, the blocks before it run. */
int foresight_read(struct foresight *foresight, struct alarm *alarm)
{
	struct action action;

	for (int work = 0; work < WORK_PER_SHARE;) {
		enum interp_result result = interp_next(foresight->interp, &action, alarm);
		bool acts = result == INTERP_ACTION;
		int refused = acts ? alarm_of_action(alarm, &action, foresight->tolerates_aux) : 0;

		if (refused || result == INTERP_ALARM || (acts && action.kind == ACTION_END)) {
			foresight_end(foresight);
			return refused;
		}
		interp_reach(foresight->interp, interp_block(foresight->interp));
		work += result == INTERP_BUSY ? WORK_WITHOUT_ACTION : 1;
	}
	return 0;
}

void foresight_end(struct foresight *foresight)
{
	interp_free(foresight->interp);
	foresight->interp = NULL;
}
