/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the settled part of a course as a function of time. */
#ifndef PLAN_CURSOR_H
#define PLAN_CURSOR_H

#include "plan/course.h"

struct cursor {
	uint64_t span, leg;
	double time; /* within the span */
};

/* Whether at least @seconds, or a stop, lie ahead in the settled spans. */
bool cursor_can_go(const struct cursor *cursor, const struct course *course, double seconds);

/* Moves on by @seconds, but not past a stop. */
struct cursor cursor_after(const struct cursor *cursor, const struct course *course,
			   double seconds);

bool cursor_at_stop(const struct cursor *cursor, const struct course *course);

/* Position, velocity and acceleration. */
struct jet cursor_motion(const struct cursor *cursor, const struct course *course);

/* For how long the motion stays one smooth function that a single segment can follow. */
double cursor_smooth_for(const struct cursor *cursor, const struct course *course);

#endif
