// SPDX-License-Identifier: GPL-2.0-only
/* G05, G05.1 and G08: when their modes may begin, and what a block may hold in them. */
#include <string.h>

#include "lang/fanuc/fanuc.h"

#define ABSENT (-1)
#define MAX_PRECISION 10

/* The P of G05. */
enum {
	HIGH_SPEED_OFF = 0,
	HIGH_SPEED_REMOTE = 1,
	HIGH_SPEED_LINES = 2,
	HIGH_SPEED_PRECISE = 10000,
	HIGH_SPEED_LAST_CYCLE = 10999
};

/* What both contour modes need at their start, and what only G05.1 Q1 does. */
static const enum g_number plain_modes[] = {
	G_POLAR_PATH_OFF, G_POLAR_INPUT_OFF, G_CUTTER_OFF, G_NORMAL_OFF,
	G_SCALING_OFF,	  G_MIRROR_OFF,	     G_BLEND_MODE, G_ROTATION_OFF,
	G_CYCLE_OFF,	  G_PER_MINUTE,	     G_RPM,	   G_NONE,
};

static const enum g_number fine_modes[] = { G_FLUCTUATION_OFF, G_MACRO_OFF, G_INFEED_OFF, G_NONE };

static const enum g_number fast_line_modes[] = {
	G_POLAR_PATH_OFF,
	G_SCALING_OFF,
	G_ROTATION_OFF,
	G_NONE,
};

/* All that the strict form of G05 P10000 allows. */
static const enum g_number precise_codes[] = {
	G_LINE,	       G_ARC_CW,       G_ARC_CCW,  G_HIGH_SPEED,  G_CONTOUR,
	G_NURBS,       G_PLANE_XY,     G_PLANE_ZX, G_PLANE_YZ,	  G_CUTTER_OFF,
	G_CUTTER_LEFT, G_CUTTER_RIGHT, G_ABSOLUTE, G_INCREMENTAL, G_NONE,
};

static int check_modes(struct fanuc *fanuc, const enum g_number *modes, enum fault fault,
		       const char *name)
{
	for (; *modes != G_NONE; modes++) {
		int code = fanuc_mode(fanuc, gcode_find(*modes)->group);

		if (code != *modes)
			return refuse_block(fanuc, fault, "%s cannot begin under %s; give %s first",
					    name, gcode_name(code).text, gcode_name(*modes).text);
	}
	return 0;
}

static int check_fine(struct fanuc *fanuc)
{
	const struct fanuc_modal *modal = &fanuc->state.modal;

	if (modal->contour == CONTOUR_FINE)
		return 0;
	if (modal->g[GROUP_LENGTH] != G_LENGTH_OFF && !modal->length_dropped)
		return refuse_block(fanuc, FAULT_FINE_START,
				    "G05.1 Q1 must come before G43 or G44, or after a G49");
	if (modal->g[GROUP_MOTION] % 10 || modal->g[GROUP_MOTION] > G_ARC_CCW)
		return refuse_block(fanuc, FAULT_FINE_START,
				    "G05.1 Q1 begins only under G00 to G03");
	if (check_modes(fanuc, plain_modes, FAULT_FINE_START, "G05.1 Q1"))
		return -1;
	return check_modes(fanuc, fine_modes, FAULT_FINE_START, "G05.1 Q1");
}

/* Turning one mode off leaves another alone. */
static void switch_contour(struct fanuc *fanuc, enum contour_mode mode, bool on)
{
	struct fanuc_modal *modal = &fanuc->state.modal;

	if (!on && modal->contour != mode)
		return;
	/* The F of G05 P2 is per minute, and must not pass for one of another feed mode. */
	if (mode == CONTOUR_FAST_LINES && modal->g[GROUP_FEED_MODE] != G_PER_MINUTE)
		modal->feed_nm = 0;
	modal->contour = on ? mode : CONTOUR_NORMAL;
	modal->precision = 0;
	fanuc->next_flags |= ACTION_NO_REVERSE;
}

static int take_precision(struct fanuc *fanuc)
{
	int *precision = &fanuc->state.modal.precision;

	if (!peek_word(fanuc, 'R'))
		return 0;
	if (take_whole(fanuc, 'R', precision))
		return -1;
	if (*precision < 1 || *precision > MAX_PRECISION)
		return refuse_block(fanuc, FAULT_RANGE, "the precision level is R1 to R%d, not R%d",
				    MAX_PRECISION, *precision);
	return 0;
}

static int check_precise(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;

	if (!parameters->dry_run_feed)
		return refuse_block(fanuc, FAULT_NO_DRY_RUN_FEED,
				    "G05 P10000 needs a feed in parameter 1410");
	if (!parameters->max_feed)
		return refuse_block(fanuc, FAULT_NO_MAX_FEED,
				    "G05 P10000 needs a feed in parameter 1422");
	if (fanuc->state.modal.contour == CONTOUR_PRECISE)
		return 0;
	if (fanuc->state.modal.interruptible)
		return refuse_block(fanuc, FAULT_PRECISE_START,
				    "G05 P10000 cannot begin under M96; give M97 first");
	return check_modes(fanuc, plain_modes, FAULT_PRECISE_START, "G05 P10000");
}

/* G05 */
int high_speed_select(struct fanuc *fanuc)
{
	int p = ABSENT;

	if (take_whole(fanuc, 'P', &p))
		return -1;
	if (p == ABSENT || p == HIGH_SPEED_REMOTE ||
	    (p > HIGH_SPEED_PRECISE && p <= HIGH_SPEED_LAST_CYCLE))
		return refuse_block(
			fanuc, FAULT_NOT_BUILT,
			"the remote buffer and stored high-speed cycles are not built; G05 P0, P2 and P10000 are");
	if (p != HIGH_SPEED_OFF && p != HIGH_SPEED_LINES && p != HIGH_SPEED_PRECISE)
		return refuse_block(fanuc, FAULT_CONTOUR_CODE,
				    "G05 takes P0, P2 or P10000, not P%d", p);
	if ((p == HIGH_SPEED_PRECISE && check_precise(fanuc)) ||
	    (p == HIGH_SPEED_LINES &&
	     check_modes(fanuc, fast_line_modes, FAULT_CONFLICT, "G05 P2")))
		return -1;
	if (p != HIGH_SPEED_PRECISE)
		fanuc->geometry.smooth_axes = 0;
	switch_contour(fanuc, CONTOUR_FAST_LINES, p == HIGH_SPEED_LINES);
	switch_contour(fanuc, CONTOUR_PRECISE, p == HIGH_SPEED_PRECISE);
	return p == HIGH_SPEED_PRECISE ? take_precision(fanuc) : 0;
}

/* G05.1 */
int high_speed_fine(struct fanuc *fanuc)
{
	int q = ABSENT;

	if (take_whole(fanuc, 'Q', &q))
		return -1;
	if (q == 2)
		return spline_smooth_on(fanuc);
	if (q != 0 && q != 1)
		return refuse_block(fanuc, FAULT_CONTOUR_CODE,
				    "G05.1 needs Q1 or Q2 to begin a mode, or Q0 to end it");
	if (q && check_fine(fanuc))
		return -1;
	fanuc->geometry.smooth_axes = 0;
	switch_contour(fanuc, CONTOUR_FINE, q);
	return q ? take_precision(fanuc) : 0;
}

/* G08 */
int high_speed_look_ahead(struct fanuc *fanuc)
{
	int p = ABSENT;

	if (take_whole(fanuc, 'P', &p))
		return -1;
	if (p != 0 && p != 1)
		return refuse_block(fanuc, FAULT_LOOK_AHEAD,
				    "G08 needs P1 to begin its mode, or P0 to end it");
	switch_contour(fanuc, CONTOUR_LOOK_AHEAD, p);
	return 0;
}

static bool uses_macro(const struct block *block)
{
	for (int i = 0; i < block->word_count; i++)
		if (block->list[i].computed)
			return true;
	return block->statement;
}

static bool is_precise_code(int code)
{
	const enum g_number *allowed = precise_codes;

	while (*allowed != G_NONE && *allowed != code)
		allowed++;
	return *allowed != G_NONE;
}

static int check_precise_block(struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;

	if (uses_macro(block))
		return refuse_block(fanuc, FAULT_CONTOUR_CODE,
				    "with 8403#1 at 0, macros need a G05 P0 first");
	for (const struct word *word = block->list; word < block->list + block->word_count; word++)
		if (word->address == 'G' ? !is_precise_code((int)word_scaled(word, 1)) :
					   !!strchr("HMST", word->address))
			return refuse_word(fanuc, FAULT_CONTOUR_CODE, word,
					   "with 8403#1 at 0, %s needs a G05 P0 first",
					   word_name(word).text);
	return 0;
}

static int check_fast_block(struct fanuc *fanuc)
{
	const struct block *block = &fanuc->block;

	if (uses_macro(block) || block->slashed)
		return refuse_block(fanuc, FAULT_ADDRESS,
				    "under G05 P2 there are no macros, corners or block skips");
	for (const struct word *word = block->list; word < block->list + block->word_count; word++)
		if (word->address == 'G' && word_scaled(word, 1) != G_HIGH_SPEED)
			return refuse_word(fanuc, FAULT_G_CODE, word, "%s needs a G05 P0 first",
					   word_name(word).text);
	return 0;
}

/* Whether these modes restrict what a block may hold. */
bool high_speed_is_strict(const struct fanuc *fanuc)
{
	enum contour_mode mode = fanuc->state.modal.contour;

	return mode == CONTOUR_FAST_LINES ||
	       (mode == CONTOUR_PRECISE && !fanuc->machine->parameters.precise_takes_all);
}

int high_speed_check_block(struct fanuc *fanuc)
{
	return fanuc->state.modal.contour == CONTOUR_FAST_LINES ? check_fast_block(fanuc) :
								  check_precise_block(fanuc);
}

/* A block under G05 P2: an increment at a feed per minute, whatever the modes say. */
int high_speed_line(struct fanuc *fanuc)
{
	static const char reason[] = "G05 P2 heeds only X, Y, Z, C and F";
	struct fanuc_modal *modal = &fanuc->state.modal;
	struct move_style style = { .feed = nm_to_mm(modal->feed_nm),
				    .flags = ACTION_NO_SINGLE_BLOCK };
	struct axis_words words;
	struct point target;

	if (fanuc->cut_into)
		interrupt_settle(fanuc, false);
	target = move_here(fanuc);
	take_ignore(fanuc, "ABDEHIJKLPQRSTUVW", reason);
	if (fanuc->block.m_count)
		fanuc_warn(fanuc, FAULT_IGNORED_WORD, fanuc->block.m[0].column, "M is ignored: %s",
			   reason);
	if (feed_take_rate(fanuc, 'F', &style.feed) || take_axes(fanuc, &words) ||
	    take_check_none_left(fanuc))
		return -1;
	modal->feed_nm = llround(style.feed * NM_PER_MM);
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		target.nm[axis] += words.nm[axis];
	return move_line(fanuc, &target, &style);
}
