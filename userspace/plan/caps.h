/* SPDX-License-Identifier: GPL-2.0-only */
/* From the limits of the axes to limits along the path. */
#ifndef PLAN_CAPS_H
#define PLAN_CAPS_H

#include "machine/machine.h"
#include "plan/element.h"
#include "plan/ramp.h"

/* What the planner uses of an axis. */
struct caps caps_of_axis(const struct axis *axis);

/* Any motion along s within the result keeps every axis within its limits. */
struct caps caps_along(const struct machine *machine, const struct bounds *bounds, double feed);

#endif
