// SPDX-License-Identifier: GPL-2.0-only
#include "drive.h"

/* With no hardware there is nothing to set up, read or write. */
static const struct drive_ops pinless_ops = { .name = "pinless" };

void pinless_init(struct drive *drive)
{
	*drive = (struct drive){ .ops = &pinless_ops, .max_joints = SWARF_MAX_JOINTS };
}
