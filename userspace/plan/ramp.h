/* SPDX-License-Identifier: GPL-2.0-only */
/* Jerk-limited travel along one coordinate, starting and ending without acceleration. */
#ifndef PLAN_RAMP_H
#define PLAN_RAMP_H

struct caps {
	double speed, acceleration, jerk;
};

struct ramp_point {
	double s, speed, acceleration;
};

#define RAMP_PHASES 7
#define RAMP_CRUISE 3

struct ramp {
	double duration;
	struct ramp_phase {
		double start, end; /* times */
		double jerk;
		struct ramp_point from;
	} phase[RAMP_PHASES];
};

/* How long a change of speed by @change takes. */
double ramp_time(const struct caps *caps, double change);

/*
 * The highest speed from which, within @length, any speed down to @slower can be reached; equally,
 * the highest that can be reached from any of those. It never falls as @slower rises.
 */
double ramp_reach(const struct caps *caps, double slower, double length);

/* The fastest way over @length. Each end speed must be within ramp_reach() of the other. */
void ramp_plan(struct ramp *ramp, const struct caps *caps, double entry, double exit,
	       double length);

/* The phase that @time is in; the last one, for any time after the end. */
const struct ramp_phase *ramp_phase_at(const struct ramp *ramp, double time);
struct ramp_point ramp_at(const struct ramp *ramp, double time);
double ramp_time_at(const struct ramp *ramp, double s);

#endif
