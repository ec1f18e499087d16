/* SPDX-License-Identifier: GPL-2.0-only */
/* Polynomials in u, from 0 to 1, of degree 5 at most. */
#ifndef SERVO_POLY_H
#define SERVO_POLY_H

#include "shim.h"

struct poly {
	int degree;
	s64 c[SWARF_COEFFICIENTS];
};

struct range {
	s64 low, high;
};

/* The position at @u, in Q62, to the nearest pm. */
s64 poly_position(const s64 coefficient_pm[SWARF_COEFFICIENTS], u64 u);

struct poly poly_from(const s64 coefficient_pm[SWARF_COEFFICIENTS]);
struct poly poly_derivative(const struct poly *poly);
s64 poly_end(const struct poly *poly);

/*
 * Whether @poly stays in @allowed for every u, to within a few units of rounding. If so, @bound
 * is a range, usually much narrower, that also holds it.
 */
bool poly_stays_in(const struct poly *poly, struct range allowed, struct range *bound);

#endif
