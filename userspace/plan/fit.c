// SPDX-License-Identifier: GPL-2.0-only
#include "plan/fit.h"

#define MOST_MISS_PM 1000

/* What the rounding of both ends can add to the third derivative. */
#define JERK_ROUNDING_PM 128

void fit_segment(struct swarf_segment *segment, int axis_count, const struct jet *start,
		 const struct jet *end)
{
	double t = segment->duration_ns * 1e-9;

	for (int i = 0; i < axis_count; i++) {
		__s64 *c = segment->coefficient_pm[i];
		int64_t e0, e1, e2;

		c[0] = mm_to_pm(start->p.at[i]);
		c[1] = mm_to_pm(start->d1.at[i] * t);
		c[2] = mm_to_pm(start->d2.at[i] * t * t / 2);
		/* What those three miss at the end, in value, slope and half the bend. */
		e0 = mm_to_pm(end->p.at[i]) - c[0] - c[1] - c[2];
		e1 = mm_to_pm(end->d1.at[i] * t) - c[1] - 2 * c[2];
		e2 = mm_to_pm(end->d2.at[i] * t * t / 2) - c[2];
		c[3] = 10 * e0 - 4 * e1 + e2;
		c[4] = -15 * e0 + 7 * e1 - 2 * e2;
		c[5] = 6 * e0 - 3 * e1 + e2;
	}
}

static double peak_third_derivative(const __s64 *c)
{
	double k0 = 6.0 * c[3], k1 = 24.0 * c[4], k2 = 60.0 * c[5];
	double peak = fmax(fabs(k0), fabs(k0 + k1 + k2));
	double u = c[5] ? -k1 / (2 * k2) : 0;

	return u > 0 && u < 1 ? fmax(peak, fabs(k0 + u * (k1 + u * k2))) : peak;
}

bool fit_is_good(const struct swarf_segment *segment, const struct machine *machine,
		 const struct vec *middle)
{
	double t = segment->duration_ns * 1e-9;

	for (int i = 0; i < machine->axis_count; i++) {
		const __s64 *c = segment->coefficient_pm[i];
		double most = 1.001 * machine->axis[i].max_jerk * PM_PER_MM * t * t * t;
		double half_way = c[1] / 2.0 + c[2] / 4.0 + c[3] / 8.0 + c[4] / 16.0 + c[5] / 32.0;

		if (fabs(half_way - (double)(mm_to_pm(middle->at[i]) - c[0])) > MOST_MISS_PM ||
		    peak_third_derivative(c) > most + JERK_ROUNDING_PM)
			return false;
	}
	return true;
}
