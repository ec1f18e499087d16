/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVO_CHECK_H
#define SERVO_CHECK_H

#include "queue.h"

/*
 * Decides whether the untrusted segment in @slot may follow @before, and if so completes the
 * slot. Returns 0, or an errno of docs/kernel-interface.md with @joint set to the culprit or -1.
 */
int check_segment(const struct servo_config *config, struct slot *slot, const struct slot *before,
		  int *joint);

#endif
