// SPDX-License-Identifier: GPL-2.0-only
#include "plan/ramp.h"

#include <math.h>

#define PEAK_BISECTIONS 12
#define TIME_BISECTIONS 40

/* The time for which the jerk acts, at each end of a change of speed. */
static double jerk_time(const struct caps *caps, double change)
{
	return fmin(caps->acceleration / caps->jerk, sqrt(change / caps->jerk));
}

double ramp_time(const struct caps *caps, double change)
{
	double edge = jerk_time(caps, change);

	return change > 0 ? edge + change / (caps->jerk * edge) : 0;
}

/* A change of speed is symmetric in time, so it runs at the mean of its ends. */
static double distance(const struct caps *caps, double slower, double faster)
{
	return (slower + faster) / 2 * ramp_time(caps, faster - slower);
}

/* The change of speed above @slower that takes exactly @length: distance(), inverted. */
static double change_within(const struct caps *caps, double slower, double length)
{
	double a = caps->acceleration, j = caps->jerk, knee = a * a / j;
	double b = 2 * slower + knee, c = 2 * (length * a - slower * knee);
	double p = 2 * slower / 3, q = length * sqrt(j), u, x;

	if (length >= b * a / j)
		return 2 * c / (b + sqrt(b * b + 4 * c));
	/* Full acceleration is not reached: the root x of the change solves x^3 + 3 p x = q. */
	u = cbrt(q / 2 + sqrt(q * q / 4 + p * p * p));
	x = q / (u * u + p + p * p / (u * u));
	return x * x;
}

/* Slowing to a creep takes more room than stopping; @worst is the end speed that takes most. */
double ramp_reach(const struct caps *caps, double slower, double length)
{
	double knee = caps->acceleration * caps->acceleration / caps->jerk;
	double worst = fmax(slower, fmin(cbrt(length * length * caps->jerk / 32), knee / 2));

	return fmin(caps->speed, worst + change_within(caps, worst, length));
}

static double peak_speed(const struct caps *caps, double entry, double exit, double length)
{
	double low = fmax(entry, exit);
	double high = fmax(low, fmin(caps->speed, low + change_within(caps, low, length)));

	if (distance(caps, entry, high) + distance(caps, exit, high) <= length)
		return high;
	/* Any peak that is low enough will do, since the cruise takes up the rest. */
	for (int i = 0; i < PEAK_BISECTIONS; i++) {
		double middle = (low + high) / 2;

		if (distance(caps, entry, middle) + distance(caps, exit, middle) <= length)
			low = middle;
		else
			high = middle;
	}
	return low;
}

static struct ramp_point phase_at(const struct ramp_phase *phase, double time)
{
	const struct ramp_point *from = &phase->from;
	double t = time - phase->start;

	return (struct ramp_point){
		.s = from->s +
		     t * (from->speed + t * (from->acceleration / 2 + t * phase->jerk / 6)),
		.speed = from->speed + t * (from->acceleration + t * phase->jerk / 2),
		.acceleration = from->acceleration + t * phase->jerk,
	};
}

/* Fills three phases, and returns the time at which they end. */
static double plan_change(struct ramp_phase *phase, const struct caps *caps, double time,
			  struct ramp_point from, double speed)
{
	double change = fabs(speed - from.speed), edge = jerk_time(caps, change);
	double jerk = copysign(caps->jerk, speed - from.speed);
	double lasts[3] = { edge, fmax(0, ramp_time(caps, change) - 2 * edge), edge };

	for (int i = 0; i < 3; i++) {
		/* Timed from zero, since a short phase is lost in a large time. */
		phase[i] = (struct ramp_phase){ 0, lasts[i], (1 - i) * jerk, from };
		from = phase_at(&phase[i], lasts[i]);
		phase[i].start = time;
		time += lasts[i];
		phase[i].end = time;
	}
	return time;
}

void ramp_plan(struct ramp *ramp, const struct caps *caps, double entry, double exit, double length)
{
	double peak = peak_speed(caps, entry, exit, length);
	double rise = distance(caps, entry, peak);
	double cruise = fmax(0, length - rise - distance(caps, exit, peak));
	double time = plan_change(ramp->phase, caps, 0, (struct ramp_point){ 0, entry, 0 }, peak);

	ramp->phase[RAMP_CRUISE] =
		(struct ramp_phase){ time, time + cruise / peak, 0, { rise, peak, 0 } };
	ramp->duration = plan_change(ramp->phase + RAMP_CRUISE + 1, caps, time + cruise / peak,
				     (struct ramp_point){ rise + cruise, peak, 0 }, exit);
}

const struct ramp_phase *ramp_phase_at(const struct ramp *ramp, double time)
{
	int i = 0;

	while (i < RAMP_PHASES - 1 && time >= ramp->phase[i].end)
		i++;
	return &ramp->phase[i];
}

struct ramp_point ramp_at(const struct ramp *ramp, double time)
{
	const struct ramp_phase *phase = ramp_phase_at(ramp, time);
	struct ramp_point point;

	if (time >= 0)
		return phase_at(phase, fmin(time, ramp->duration));
	/* A nanosecond early, from the rounding of segment times. */
	point = ramp->phase[0].from;
	point.s += time * point.speed;
	return point;
}

double ramp_time_at(const struct ramp *ramp, double s)
{
	const struct ramp_phase *phase = &ramp->phase[RAMP_PHASES - 1];
	double low, high;

	while (phase > ramp->phase && s < phase->from.s)
		phase--;
	if (phase == &ramp->phase[RAMP_CRUISE])
		return phase->start + (s - phase->from.s) / phase->from.speed;
	low = phase->start;
	high = phase->end;
	for (int i = 0; i < TIME_BISECTIONS && high - low > 1e-10; i++) {
		double middle = (low + high) / 2;

		if (phase_at(phase, middle).s < s)
			low = middle;
		else
			high = middle;
	}
	return low;
}
