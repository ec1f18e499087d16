// SPDX-License-Identifier: GPL-2.0-only
/* From an F word to the speed of a move. */
#include "lang/fanuc/fanuc.h"
#include "path/arc.h"

#define MIN_FEED_MM 0.001

/* What an F without a decimal point counts, in parts of its unit. */
#define BARE_PER_INCH 100
#define BARE_PER_INVERSE_MINUTE 1000

static double with_point(const struct fanuc *fanuc, const struct word *word, int bare_parts)
{
	if (word->point || fanuc->machine->parameters.calculator_input)
		return word_value(word);
	return word_value(word) / bare_parts;
}

int feed_read(struct fanuc *fanuc)
{
	const struct word *word = take_word(fanuc, 'F');

	fanuc->inverse_time = 0;
	if (!word)
		return 0;
	if (word_check_sign(&fanuc->block, word, fanuc->alarm))
		return -1;
	if (fanuc_mode(fanuc, GROUP_FEED_MODE) == G_INVERSE_TIME)
		fanuc->inverse_time = with_point(fanuc, word, BARE_PER_INVERSE_MINUTE);
	else if (fanuc_mode(fanuc, GROUP_UNITS) == G_INCH)
		fanuc->state.modal.feed_nm =
			llround(with_point(fanuc, word, BARE_PER_INCH) * MM_PER_INCH * NM_PER_MM);
	else
		fanuc->state.modal.feed_nm = llround(word_value(word) * NM_PER_MM);
	return 0;
}

/*
 * Under G20 a degree counts as an inch in the length that F is measured along, but an action
 * counts it as a millimetre. Returns the factor that keeps the time of the line.
 */
static double inch_rotary_factor(const struct fanuc *fanuc, const struct vec *step)
{
	struct vec as_programmed = *step;

	if (fanuc_mode(fanuc, GROUP_UNITS) != G_INCH)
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

	if (parameters->max_feed && feed > parameters->max_feed)
		feed = parameters->max_feed;
	for (int axis = 0; axis < fanuc->machine->axis_count; axis++)
		if (parameters->max_axis_feed[axis] && step->at[axis] != 0)
			feed = fmin(feed, parameters->max_axis_feed[axis] * length /
						  fabs(step->at[axis]));
	return feed;
}

static int refuse_feed(struct fanuc *fanuc, double feed)
{
	if (feed > 0)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "the feed comes to %.3g mm/min, less than the least, %g", feed,
				    MIN_FEED_MM);
	if (fanuc_mode(fanuc, GROUP_FEED_MODE) == G_INVERSE_TIME)
		return refuse_block(fanuc, FAULT_NO_FEED,
				    "under G93 every cutting block needs an F above zero");
	return refuse_block(fanuc, FAULT_NO_FEED,
			    "a cut needs a feed, and no F above zero is in force");
}

int feed_apply(struct fanuc *fanuc, struct action *action)
{
	struct move *move = &action->move;
	bool inverse = fanuc_mode(fanuc, GROUP_FEED_MODE) == G_INVERSE_TIME;
	double feed = nm_to_mm(fanuc->state.modal.feed_nm);
	struct vec step = vec_sub(move->to, move->from);
	double length;

	if (action->kind == ACTION_ARC) {
		double radius = arc_radius_at(&move->arc, &move->from);

		length = radius * fabs(move->arc.sweep);
		step.at[move->arc.axis[0]] = step.at[move->arc.axis[1]] = length;
		/* Inverse time counts an arc by its radius, whatever its angle. */
		feed = inverse ? fanuc->inverse_time * radius : feed;
	} else {
		length = vec_length(step);
		feed = inverse ? fanuc->inverse_time * length :
				 feed * inch_rotary_factor(fanuc, &step);
	}
	if (feed < MIN_FEED_MM)
		return refuse_feed(fanuc, feed);
	move->feed = clamp(fanuc, feed, &step, length);
	return 0;
}
