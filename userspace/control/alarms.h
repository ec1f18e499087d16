/* SPDX-License-Identifier: GPL-2.0-only */
/* The alarms of running a machine, in the operator's words. */
#ifndef CONTROL_ALARMS_H
#define CONTROL_ALARMS_H

#include <linux/swarf.h>

#include "machine/machine.h"
#include "path/action.h"

/* For the gravest of status->alarms, which is not zero. */
void alarm_of_status(struct alarm *alarm, const struct machine *machine,
		     const struct swarf_status *status, struct place place);

void alarm_of_refusal(struct alarm *alarm, const struct machine *machine,
		      const struct swarf_status *status, int error, struct place place);

/* Returns 0 if the machine can carry out @action, or -1 with @alarm. */
int alarm_of_action(struct alarm *alarm, const struct action *action, bool tolerates_aux);

#endif
