/* SPDX-License-Identifier: GPL-2.0-only */
/* From motion in floating point to a segment in integers. */
#ifndef PLAN_FIT_H
#define PLAN_FIT_H

#include <linux/swarf.h>

#include "machine/machine.h"
#include "plan/element.h"

#define PM_PER_MM 1e9

static inline int64_t mm_to_pm(double mm)
{
	return llround(mm * PM_PER_MM);
}

static inline double pm_to_mm(int64_t pm)
{
	return (double)pm / PM_PER_MM;
}

/*
 * Sets the coefficients so that the segment, whose duration is set, has these ends. Segments that
 * share an end join exactly, and an end at rest is exactly at rest.
 */
void fit_segment(struct swarf_segment *segment, int axis_count, const struct jet *start,
		 const struct jet *end);

/* Whether the segment passes through @middle and keeps the jerk limits. */
bool fit_is_good(const struct swarf_segment *segment, const struct machine *machine,
		 const struct vec *middle);

#endif
