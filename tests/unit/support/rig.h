/* SPDX-License-Identifier: GPL-2.0-only */
/* Feeds pieces to a contour without any language, and collects what comes out. */
#ifndef SUPPORT_RIG_H
#define SUPPORT_RIG_H

#include "path/contour.h"
#include "program.h"

#define RIG_CHORD_ERROR 0.0005

struct rig {
	struct machine machine;
	struct contour contour;
	struct vec at; /* the end of the last piece */
	uint64_t block;
	struct action *actions;
	size_t count, capacity;
	struct alarm alarm;
	bool alarmed, warned;
};

struct rig *rig_new(void);
void rig_free(struct rig *rig);
void rig_restart(struct rig *rig, const struct vec *position);

/* A cut at 600 mm/min in the XY plane, from the end of the last one. */
struct piece rig_piece(const struct rig *rig, enum shape_kind kind, struct vec to);

/* Both check that the moves join and that the blocks never fall, and do nothing after an alarm. */
void rig_put(struct rig *rig, struct piece *piece);
void rig_finish(struct rig *rig);

/* The point of a line or an arc at @t, worked out here and not by the code under test. */
struct vec move_point(const struct action *action, double t);

#define assert_near(value, expected, tolerance)                                      \
	do {                                                                         \
		double value_ = (value), expected_ = (expected);                     \
		if (!(fabs(value_ - expected_) <= (tolerance)))                      \
			fail_msg("%s is %.9f, not %.9f", #value, value_, expected_); \
	} while (0)

#endif
