// SPDX-License-Identifier: GPL-2.0-only
#include "poly.h"
#include "fixed.h"

#define GUARD_BITS 6

/* Each halving brings the control points four times nearer to the curve. */
#define MAX_HALVINGS 16
/* A curve that rides a limit is tested everywhere; this bounds the work for one polynomial. */
#define MAX_SPLITS 256

s64 poly_position(const s64 coefficient_pm[SWARF_COEFFICIENTS], u64 u)
{
	s64 sum = 0;

	for (int k = SWARF_COEFFICIENTS - 1; k > 0; k--)
		sum = q62_scale(sum + coefficient_pm[k] * (1 << GUARD_BITS), u);
	return coefficient_pm[0] + ((sum + (1 << (GUARD_BITS - 1))) >> GUARD_BITS);
}

struct poly poly_from(const s64 coefficient_pm[SWARF_COEFFICIENTS])
{
	struct poly poly = { .degree = SWARF_COEFFICIENTS - 1 };

	memcpy(poly.c, coefficient_pm, sizeof(poly.c));
	return poly;
}

struct poly poly_derivative(const struct poly *poly)
{
	struct poly slope = { .degree = poly->degree - 1 };

	for (int k = 1; k <= poly->degree; k++)
		slope.c[k - 1] = k * poly->c[k];
	return slope;
}

s64 poly_end(const struct poly *poly)
{
	s64 sum = 0;

	for (int k = 0; k <= poly->degree; k++)
		sum += poly->c[k];
	return sum;
}

/*
 * The control points b[i] = sum over k of C(i, k) / C(n, k) * c[k], less c[0], with guard bits.
 * The curve starts at the first, ends at the last, and never leaves their range.
 */
static void to_bezier(const struct poly *poly, s64 *point)
{
	int n = poly->degree, choose = 1;

	point[0] = 0;
	for (int k = 1; k <= n; k++) {
		choose = choose * (n - k + 1) / k;
		point[k] = div_s64(poly->c[k] * (1 << GUARD_BITS), choose);
	}
	for (int pass = 1; pass <= n; pass++)
		for (int k = n; k >= pass; k--)
			point[k] += point[k - 1];
}

/* De Casteljau's split: @point becomes the second half, and @first the first. */
static void halve(s64 *point, s64 *first, int n)
{
	first[0] = point[0];
	for (int pass = 1; pass <= n; pass++) {
		for (int k = 0; k <= n - pass; k++)
			point[k] = (point[k] + point[k + 1]) >> 1;
		first[pass] = point[0];
	}
}

static struct range hull(const s64 *point, int n)
{
	struct range range = { point[0], point[0] };

	for (int k = 1; k <= n; k++) {
		range.low = min(range.low, point[k]);
		range.high = max(range.high, point[k]);
	}
	return range;
}

/* A limit relative to the start of the curve, with guard bits; no curve reaches the clamp. */
static s64 relative(s64 limit, s64 start)
{
	const s64 far = 1LL << (63 - GUARD_BITS - 1);

	return (clamp(limit, start - far, start + far) - start) * (1 << GUARD_BITS);
}

bool poly_stays_in(const struct poly *poly, struct range allowed, struct range *bound)
{
	s64 low = relative(allowed.low, poly->c[0]), high = relative(allowed.high, poly->c[0]);
	s64 part[MAX_HALVINGS + 1][SWARF_COEFFICIENTS];
	struct range seen = { 0, 0 };
	int top = 0, splits = 0;

	to_bezier(poly, part[0]);
	while (top >= 0) {
		struct range range = hull(part[top], poly->degree);

		if (range.low >= low - (1 << GUARD_BITS) &&
		    range.high <= high + (1 << GUARD_BITS)) {
			seen.low = min(seen.low, range.low);
			seen.high = max(seen.high, range.high);
			top--;
		} else if (top < MAX_HALVINGS && splits++ < MAX_SPLITS) {
			halve(part[top], part[top + 1], poly->degree);
			top++;
		} else {
			return false;
		}
	}
	bound->low = poly->c[0] + seen.low / (1 << GUARD_BITS);
	bound->high = poly->c[0] + seen.high / (1 << GUARD_BITS);
	return true;
}
