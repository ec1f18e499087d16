/* SPDX-License-Identifier: GPL-2.0-only */
/* The figures of G51.1, G51 and G68: the part of the geometry that can outlast a reset. */
#ifndef LANG_GEOMETRY_PLACEMENT_H
#define LANG_GEOMETRY_PLACEMENT_H

#include "base/vec.h"

/* Each part counts only while its G code is in force. Points are in program coordinates. */
struct placement {
	struct vec mirror_at;
	struct vec scale_center, scale;
	double turn_center[2], turn_degrees;
	int turn_axis[2];
	unsigned int mirror_axes;
	int turns; /* G68 has turned a plane, apart from any 3D conversion */
	int tilts; /* the levels of 3D conversion */
};

#endif
