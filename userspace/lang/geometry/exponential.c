// SPDX-License-Identifier: GPL-2.0-only
/*
 * G02.3 and G03.3: a helix of constant angle J on a taper of angle I. With X in work coordinates,
 * the rotary axis stands at tan J / tan I * ln(X tan I / R + 1) radians, or at minus that.
 */
#include "lang/fanuc/fanuc.h"

#define MIN_DEGREES 1
#define MAX_DEGREES 89

struct helix {
	double taper, lead; /* the tangents of I and J */
	double radius, span;
};

static int take_tangent(struct fanuc *fanuc, char address, double *tangent)
{
	double degrees = 0;

	if (take_angle(fanuc, address, &degrees))
		return -1;
	if (fabs(degrees) < MIN_DEGREES || fabs(degrees) > MAX_DEGREES)
		return refuse_block(
			fanuc, FAULT_EXPONENTIAL_WORDS,
			"%c must be an angle of %d to %d degrees, of either sign, not %.3f",
			address, MIN_DEGREES, MAX_DEGREES, degrees);
	*tangent = tan(degrees * RADIANS_PER_DEGREE);
	return 0;
}

static int take_helix(struct fanuc *fanuc, struct helix *helix)
{
	int64_t span = (int64_t)fanuc->machine->parameters.geometry.exponential_span * NM_PER_UM;
	int64_t radius = 0;

	if (!span && !peek_word(fanuc, 'K'))
		return refuse_block(fanuc, FAULT_EXPONENTIAL_WORDS,
				    "the span is given neither by K nor by parameter 5643");
	if (take_tangent(fanuc, 'I', &helix->taper) || take_tangent(fanuc, 'J', &helix->lead) ||
	    take_length(fanuc, 'K', &span) || take_length(fanuc, 'R', &radius))
		return -1;
	if (!radius || span < 0)
		return refuse_block(
			fanuc, FAULT_EXPONENTIAL_WORDS,
			"an exponential curve needs an R that is not zero, and no negative K");
	helix->radius = nm_to_mm(radius);
	helix->span = nm_to_mm(span);
	return 0;
}

static int add_turn(struct fanuc *fanuc, const struct helix *helix, int linear, int rotary,
		    struct draft *draft)
{
	double offset = nm_to_mm(state_offset_nm(&fanuc->state, linear));
	double from = draft->shape.from.at[linear] - offset,
	       to = draft->shape.to.at[linear] - offset;
	double first = from * helix->taper / helix->radius + 1;
	double last = to * helix->taper / helix->radius + 1;
	double degrees;

	if (first <= 0 || last <= 0)
		return refuse_block(
			fanuc, FAULT_EXPONENTIAL_VALUE,
			"the taper comes to a point at %c%.4f, and the move reaches past it",
			fanuc->machine->axis[linear].name, -helix->radius / helix->taper);
	degrees = helix->lead / helix->taper * log(last / first) / RADIANS_PER_DEGREE;
	if (fanuc_mode(fanuc, GROUP_MOTION) == G_EXPONENTIAL_MINUS)
		degrees = -degrees;
	draft->target.nm[rotary] += llround(degrees * NM_PER_MM);
	draft->shape.to.at[rotary] = nm_to_mm(draft->target.nm[rotary]);
	draft->shape.kind = SHAPE_EXPONENTIAL;
	draft->shape.exponential = (struct exponential){
		.rotary = rotary,
		.growth = last / first - 1,
		.max_step = fmin(1, helix->span / fabs(to - from)),
	};
	return feed_take_rate(fanuc, 'Q', &draft->end_feed);
}

int exponential_run(struct fanuc *fanuc)
{
	const struct machine *machine = fanuc->machine;
	int linear = machine->parameters.geometry.exponential_linear - 1;
	int rotary = machine->parameters.geometry.exponential_rotary - 1;
	struct axis_words words;
	struct helix helix;
	struct point target;
	struct draft draft;

	if (linear < 0 || linear >= machine->axis_count || rotary < 0 ||
	    rotary >= machine->axis_count || linear == rotary)
		return refuse_block(
			fanuc, FAULT_EXPONENTIAL_AXES,
			"parameters 5641 and 5642 must name the linear and the rotary axis; they hold %d and %d",
			linear + 1, rotary + 1);
	if (take_axes(fanuc, &words))
		return -1;
	target = route_target(fanuc, &words);
	draft = route_draft(fanuc, ACTION_LINE, &target);
	if (target.nm[linear] != fanuc->position.nm[linear] && !(words.named & 1U << rotary) &&
	    (take_helix(fanuc, &helix) ||
	     (helix.span > 0 && add_turn(fanuc, &helix, linear, rotary, &draft))))
		return -1;
	/* Where the block comes down to a line, these say nothing. */
	fanuc->untaken &= ~(CENTER_ADDRESSES | ADDRESS('R') | ADDRESS('Q'));
	return route_send(fanuc, &draft);
}
