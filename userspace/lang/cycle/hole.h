/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the hole cycles share. Levels are program coordinates on the drilling axis. */
#ifndef LANG_CYCLE_HOLE_H
#define LANG_CYCLE_HOLE_H

#include "lang/fanuc/fanuc.h"

/* hole.c */
int hole_rapid(struct fanuc *fanuc, int64_t level_nm);
int hole_feed(struct fanuc *fanuc, int64_t level_nm, const struct move_style *style);
void hole_dwell(struct fanuc *fanuc);
/* The first rapid to R, after which single block stops. */
int hole_approach(struct fanuc *fanuc);
/* The level after one more peck. */
int64_t hole_next_depth(const struct fanuc *fanuc);
/* @distance out of the hole from the depth reached, but not past R. */
int64_t hole_above_depth(const struct fanuc *fanuc, int distance_um);
/* Leaves to R or the initial level; and goes on with the next hole, if there is one. */
int hole_out(struct fanuc *fanuc);
int hole_next(struct fanuc *fanuc);

/* Each starts above the hole, with the length not yet taken up, and ends with hole_next(). */
int drill_begin(struct fanuc *fanuc);
int drill_small_begin(struct fanuc *fanuc);
int bore_begin(struct fanuc *fanuc);
int tap_begin(struct fanuc *fanuc);

#endif
