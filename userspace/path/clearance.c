// SPDX-License-Identifier: GPL-2.0-only
#include "path/clearance.h"

static void forget_before(struct clearance *clearance, uint64_t wall)
{
	if (wall > clearance->first_wall)
		clearance->first_wall = wall;
	while (clearance->first_cut < clearance->cut_count &&
	       clearance->cuts[clearance->first_cut % CLEARANCE_CUTS].wall <= wall)
		clearance->first_cut++;
}

void clearance_forget(struct clearance *clearance, unsigned int keep)
{
	if (clearance->wall_count >= keep)
		forget_before(clearance, clearance->wall_count - keep);
}

static void measure(const struct wall *wall, const struct cut *cut, struct gouge *gouge)
{
	double radius = fmin(wall->radius, cut->radius);
	double needed = radius - CLEARANCE_SLACK_MM - wall->segment.blur - cut->segment.blur;
	double distance = segment_distance(&wall->segment, &cut->segment, needed);

	if (distance >= needed)
		return;
	if (gouge->depth == 0 || cut->block < gouge->first_block)
		gouge->first_block = cut->block;
	if (radius - distance > gouge->depth) {
		gouge->depth = radius - distance;
		gouge->place = cut->place;
		gouge->wall_line = wall->line;
	}
}

/*
 * Where a contour runs into itself, the earlier wall was an approach or has been cut away: the
 * tool crosses it on purpose. One that merely ends at its start is whole, and keeps its walls.
 */
static bool runs_into(const struct segment *segment, double length, double start_along,
		      const struct wall *wall)
{
	if (start_along + length - wall->end_along < wall->radius ||
	    xy_distance(segment->to, wall->segment.from) <= CLEARANCE_SLACK_MM)
		return false;
	/* Walls with less than a tool radius of contour between them touch at the start anyway. */
	if (start_along - wall->end_along < wall->radius)
		return segment_point_distance(&wall->segment, segment->to) <= CLEARANCE_SLACK_MM;
	return segment_distance(segment, &wall->segment, 2 * CLEARANCE_SLACK_MM) <=
	       CLEARANCE_SLACK_MM;
}

void clearance_add_wall(struct clearance *clearance, const struct segment *segment, double radius,
			unsigned int line, struct gouge *gouge)
{
	double length = segment->sweep != 0 ? segment->radius * fabs(segment->sweep) :
					      xy_distance(segment->from, segment->to);
	struct wall *wall = &clearance->walls[clearance->wall_count % CLEARANCE_WALLS];

	clearance_forget(clearance, CLEARANCE_WALLS - 1);
	for (uint64_t i = clearance->first_wall; i < clearance->wall_count; i++)
		if (runs_into(segment, length, clearance->along,
			      &clearance->walls[i % CLEARANCE_WALLS]))
			forget_before(clearance, i + 1);
	clearance->along += length;
	clearance->wall_count++;
	*wall = (struct wall){ *segment, radius, clearance->along, line };
	for (uint64_t i = clearance->first_cut; i < clearance->cut_count; i++)
		measure(wall, &clearance->cuts[i % CLEARANCE_CUTS], gouge);
}

void clearance_add_cut(struct clearance *clearance, const struct segment *segment, double radius,
		       const struct action *action, struct gouge *gouge)
{
	struct cut *cut = &clearance->cuts[clearance->cut_count++ % CLEARANCE_CUTS];

	if (clearance->cut_count - clearance->first_cut > CLEARANCE_CUTS)
		clearance->first_cut++;
	*cut = (struct cut){ *segment, radius, clearance->wall_count, action->block,
			     action->place };
	for (uint64_t i = clearance->first_wall; i < clearance->wall_count; i++)
		measure(&clearance->walls[i % CLEARANCE_WALLS], cut, gouge);
}
