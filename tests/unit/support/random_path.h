/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded machines and paths that are awkward to plan, and their geometry worked out anew. */
#ifndef SUPPORT_RANDOM_PATH_H
#define SUPPORT_RANDOM_PATH_H

#include "stand.h"

#define PATH_MOVES 40

struct random_path {
	struct action action[PATH_MOVES];
};

/* As likely in each decade. */
double seeded_scale(uint64_t *seed, double low, double high);

/* Four axes, the last rotary, each with limits of its own. */
struct machine random_machine(uint64_t *seed);

/* Moves of up to about @most mm. Block n + 1 is action[n]. */
void random_path(struct random_path *path, double most, double feed, uint64_t *seed);

/* From the stand's position to the block that it is in, or a later one. */
double random_path_distance(const struct random_path *path, const struct stand *stand);

/* SWARF_SEEDS makes the property tests longer. */
int seed_count(int usual);

#endif
