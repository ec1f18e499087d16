// SPDX-License-Identifier: GPL-2.0-only
/* From an F word to the speed of a move. */
#include "lang/fanuc/fanuc.h"
#include "path/arc.h"

#define MIN_FEED_MM 0.001

/* What an F without a decimal point counts, in parts of its unit. */
#define BARE_PER_INCH 100
#define BARE_PER_MM_A_TURN 100
#define BARE_PER_INCH_A_TURN 10000
#define BARE_PER_INVERSE_MINUTE 1000

static double with_point(const struct fanuc *fanuc, const struct word *word, int bare_parts)
{
	if (fanuc_is_in_units(fanuc, word))
		return word_value(word);
	return word_value(word) / bare_parts;
}

static double per_minute(const struct fanuc *fanuc, const struct word *word)
{
	if (fanuc_mode(fanuc, GROUP_UNITS) == G_INCH)
		return with_point(fanuc, word, BARE_PER_INCH) * MM_PER_INCH;
	return word_value(word);
}

static double per_turn(const struct fanuc *fanuc, const struct word *word)
{
	if (fanuc_mode(fanuc, GROUP_UNITS) == G_INCH)
		return with_point(fanuc, word, BARE_PER_INCH_A_TURN) * MM_PER_INCH;
	return with_point(fanuc, word, BARE_PER_MM_A_TURN);
}

/* A word that is written like an F under G94. */
int feed_take_rate(struct fanuc *fanuc, char address, double *feed)
{
	const struct word *word = take_word(fanuc, address);

	if (!word)
		return 0;
	*feed = per_minute(fanuc, word);
	return word_check_sign(&fanuc->block, word, fanuc->alarm);
}

int feed_read(struct fanuc *fanuc)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	struct fanuc_modal *modal = &fanuc->state.modal;
	const struct word *word = take_word(fanuc, 'F');
	int mode = fanuc_mode(fanuc, GROUP_FEED_MODE);

	fanuc->inverse_time = 0;
	if (!word)
		return 0;
	modal->feed_is_rapid = modal->feed_is_digit = false;
	if (fanuc_mode(fanuc, GROUP_MOTION) == G_THREAD &&
	    fanuc_mode(fanuc, GROUP_CYCLE) == G_CYCLE_OFF) {
		modal->lead_nm = llround(per_turn(fanuc, word) * NM_PER_MM);
	} else if (mode == G_INVERSE_TIME) {
		fanuc->inverse_time = with_point(fanuc, word, BARE_PER_INVERSE_MINUTE);
	} else if (mode == G_PER_TURN) {
		modal->feed_nm = llround(per_turn(fanuc, word) * NM_PER_MM);
	} else if (parameters->one_digit_feed && !word->point && !word->minus &&
		   word->digits <= 9) {
		modal->feed_is_rapid = !word->digits;
		modal->feed_is_digit = true;
		modal->feed_nm = word->digits ? (int64_t)parameters->digit_feed[word->digits - 1] *
							NM_PER_MM :
						0;
	} else {
		modal->feed_nm = llround(per_minute(fanuc, word) * NM_PER_MM);
	}
	return word_check_sign(&fanuc->block, word, fanuc->alarm);
}

static double turning_rpm(const struct fanuc *fanuc)
{
	return fanuc->state.modal.spindle == SPINDLE_STOP ? 0 : fanuc->state.modal.rpm;
}

/* 0 under G93, where each move has its own. */
double feed_per_minute(const struct fanuc *fanuc)
{
	return nm_to_mm(fanuc->state.modal.feed_nm) *
	       (fanuc_mode(fanuc, GROUP_FEED_MODE) == G_PER_TURN ? turning_rpm(fanuc) : 1);
}

double feed_as_programmed(const struct fanuc_modal *modal)
{
	int64_t nm = modal->g[GROUP_MOTION] == G_THREAD ? modal->lead_nm : modal->feed_nm;

	return (double)nm / (modal->g[GROUP_UNITS] == G_INCH ? MM_PER_INCH * NM_PER_MM : NM_PER_MM);
}

/*
 * Under G20 a degree counts as an inch in the length that F is measured along, but an action
 * counts it as a millimetre. Returns the factor that keeps the time of the line.
 */
static double inch_rotary_factor(const struct fanuc *fanuc, const struct vec *step)
{
	struct vec as_programmed = *step;

	if (fanuc_mode(fanuc, GROUP_UNITS) != G_INCH || fanuc->geometry.space.kind == SPACE_POLAR ||
	    fanuc->geometry.space.kind == SPACE_CYLINDER || vec_length(*step) == 0)
		return 1;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (fanuc->machine->axis[axis].rotary)
			as_programmed.at[axis] *= MM_PER_INCH;
	return vec_length(*step) / vec_length(as_programmed);
}

/* Each axis covers at most @step while the feed covers @length. */
static double clamp(const struct fanuc *fanuc, double feed, const struct vec *step, double length)
{
	const struct parameters *parameters = &fanuc->machine->parameters;
	bool fast_lines = fanuc->state.modal.contour == CONTOUR_FAST_LINES;

	if (parameters->max_feed && feed > parameters->max_feed)
		feed = parameters->max_feed;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++) {
		double most = fast_lines ? 0 : parameters->max_axis_feed[axis];

		/* Only the axis of a helix can outrun the feed. */
		if (parameters->geometry.clamps_helix && parameters->max_feed &&
		    (most == 0 || parameters->max_feed < most))
			most = parameters->max_feed;
		if (most != 0 && step->at[axis] != 0)
			feed = fmin(feed, most * length / fabs(step->at[axis]));
	}
	return feed;
}

static int refuse_feed(struct fanuc *fanuc, const struct move *move, double feed)
{
	if (feed > 0)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "the feed comes to %.3g mm/min, less than the least, %g", feed,
				    MIN_FEED_MM);
	if (move->pitch != 0)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "the feed follows the spindle, which is not turning");
	if (fanuc->state.modal.feed_is_rapid)
		return refuse_block(fanuc, FAULT_RAPID_ARC,
				    "F0 means rapid, which only a straight move can be");
	if (fanuc_mode(fanuc, GROUP_FEED_MODE) == G_INVERSE_TIME)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "under G93 every cutting block needs an F above zero");
	return refuse_block(fanuc, FAULT_NO_FEED,
			    "a cut needs a feed, and no F above zero is in force");
}

/* Under G05.1 Q1 an F runs along the whole helix, but an action's feed along its circle. */
static double helix_factor(const struct fanuc *fanuc, const struct move *move, struct vec step)
{
	double circle;

	if (fanuc->state.modal.contour != CONTOUR_FINE)
		return 1;
	circle = arc_radius_at(&move->arc, &move->from) * fabs(move->arc.sweep);
	step.at[move->arc.axis[0]] = step.at[move->arc.axis[1]] = 0;
	return circle / hypot(circle, vec_length(step));
}

/* The feed that the F in force gives a move whose style sets none. */
static double programmed_feed(struct fanuc *fanuc, struct action *action, const struct vec *step)
{
	struct move *move = &action->move;
	bool arc = action->kind == ACTION_ARC;
	int mode = fanuc_mode(fanuc, GROUP_FEED_MODE);
	double feed;

	if (move->sync == SYNC_THREAD)
		return move->pitch * turning_rpm(fanuc);
	/* Inverse time counts an arc by its radius, whatever its angle. */
	if (mode == G_INVERSE_TIME)
		return fanuc->inverse_time *
		       (arc ? arc_radius_at(&move->arc, &move->from) : vec_length(*step));
	feed = nm_to_mm(fanuc->state.modal.feed_nm) *
	       (arc ? helix_factor(fanuc, move, *step) : inch_rotary_factor(fanuc, step));
	if (mode != G_PER_TURN)
		return feed;
	move->sync = SYNC_PER_TURN;
	move->pitch = feed;
	return feed * turning_rpm(fanuc);
}

static int set_feed(struct fanuc *fanuc, struct action *action, const struct vec *step,
		    double length)
{
	struct move *move = &action->move;
	double feed = move->feed > 0 ? move->feed : programmed_feed(fanuc, action, step), seconds;

	if (feed < MIN_FEED_MM)
		return refuse_feed(fanuc, move, feed);
	move->feed = clamp(fanuc, feed, step, length);
	/* A thread cut at another feed is scrap, and a tap fed at another feed breaks. */
	if (move->feed < feed && move->sync != SYNC_RIGID &&
	    (move->sync == SYNC_THREAD || fanuc->flags & ACTION_NO_OVERRIDE))
		return refuse_block(
			fanuc, FAULT_NO_FEED,
			"the thread needs %.0f mm/min, and the highest feed is %.0f; lower the spindle speed",
			feed, move->feed);
	if (move->sync == SYNC_PER_TURN)
		move->pitch *= move->feed / feed;
	seconds = length / move->feed * 60;
	fanuc->clock += seconds;
	if (fanuc->state.modal.life_now.group)
		fanuc->state.modal.life_seconds += seconds;
	return 0;
}

int feed_apply(struct fanuc *fanuc, struct action *action)
{
	const struct move *move = &action->move;
	struct vec step = vec_sub(move->to, move->from);
	double length = vec_length(step);

	if (action->kind == ACTION_ARC) {
		length = arc_radius_at(&move->arc, &move->from) * fabs(move->arc.sweep);
		step.at[move->arc.axis[0]] = step.at[move->arc.axis[1]] = length;
	}
	return set_feed(fanuc, action, &step, length);
}

/* The direction of a curve changes, so the limits of the axes are left to its chords. */
int feed_apply_curve(struct fanuc *fanuc, struct action *action, double length)
{
	if (fanuc_mode(fanuc, GROUP_FEED_MODE) == G_INVERSE_TIME)
		return geometry_refuse(fanuc, "a move that is neither a line nor an arc", "G93");
	return set_feed(fanuc, action, &(struct vec){ 0 }, length);
}
