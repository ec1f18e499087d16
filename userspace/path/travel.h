/* SPDX-License-Identifier: GPL-2.0-only */
/* How far a move reaches, and whether the machine does. @action is a rapid, a line or an arc. */
#ifndef PATH_TRAVEL_H
#define PATH_TRAVEL_H

#include "machine/machine.h"
#include "path/action.h"

/* The smallest box that holds the whole move. */
void travel_extents(const struct action *action, struct vec *low, struct vec *high);

/* Returns 0, or -1 with @alarm. An axis that starts beyond a limit may go back, not further. */
int travel_check(const struct machine *machine, const struct action *action, struct alarm *alarm);

/* The same for the forbidden zone of G22. A move that starts in it may only lead outwards. */
int travel_check_zone(const struct machine *machine, const struct action *action,
		      struct alarm *alarm);

#endif
