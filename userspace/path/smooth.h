/* SPDX-License-Identifier: GPL-2.0-only */
/* Bends a run of short lines into a curve through all their ends, without kinks. */
#ifndef PATH_SMOOTH_H
#define PATH_SMOOTH_H

#include "path/shape.h"

/* The unit tangent for the joint of two lines, or zero if the joint is a corner and stays one. */
struct vec smooth_joint(const struct shape *in, const struct shape *out);

/* Makes a cubic of @line, with these tangents. A line between two corners stays a line. */
void smooth_bend(struct shape *line, const struct vec *start, const struct vec *end);

#endif
