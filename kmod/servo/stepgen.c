// SPDX-License-Identifier: GPL-2.0-only
#include "stepgen.h"
#include "fixed.h"

#define FM_PER_PM 1000
#define MIN_STEP_FM 1000000ULL	      /* a million steps to the mm */
#define MAX_STEP_FM 10000000000000ULL /* 10 mm */
#define MAX_TIMING_NS 1000000

/* An edge comes a little after its grid point, so a wait ends on the first point after it. */
static u32 on_grid(u32 wait_ns, u32 grid_ns)
{
	return (wait_ns / grid_ns + 1) * grid_ns;
}

static u32 cycle_ns(const struct joint_config *config, u32 grid_ns)
{
	return on_grid(config->step_width_ns, grid_ns) + on_grid(config->step_idle_ns, grid_ns);
}

static bool timing_valid(u32 ns)
{
	return ns && ns <= MAX_TIMING_NS;
}

const char *stepgen_fault(const struct joint_config *config, u32 grid_ns)
{
	if (config->step_fm < MIN_STEP_FM || config->step_fm > MAX_STEP_FM)
		return "step outputs need 0.1 to 1e6 steps per unit";
	if (!timing_valid(config->step_width_ns) || !timing_valid(config->step_idle_ns) ||
	    !timing_valid(config->dir_setup_ns) || !timing_valid(config->dir_hold_ns))
		return "a step or direction time is outside 1 ns to 1 ms";
	if (times_seconds(config->velocity_pm_s * FM_PER_PM, cycle_ns(config, grid_ns)) >
	    config->step_fm)
		return "full speed needs more steps a second than the timer can make";
	return NULL;
}

void stepgen_configure(struct stepgen *gen, const struct joint_config *config, u32 period_ns,
		       u32 grid_ns)
{
	u32 turn_ns =
		on_grid(config->dir_hold_ns, grid_ns) + on_grid(config->dir_setup_ns, grid_ns);

	if (config->step_fm != gen->config.step_fm)
		stepgen_drop(gen);
	gen->config = *config;
	gen->period_ns = period_ns;
	gen->most_lag_fm = 2 * config->step_fm + times_seconds(config->velocity_pm_s * FM_PER_PM,
							       4 * period_ns + turn_ns);
}

/* When the command is half a step past the motor, in the direction that it is owed. */
static u64 crossing_ns(const struct stepgen *gen)
{
	u64 past_fm = magnitude(gen->owed_fm) - gen->config.step_fm / 2;
	u64 move_fm = magnitude(gen->move_fm);

	if ((gen->owed_fm < 0) != (gen->move_fm < 0) || past_fm >= move_fm)
		return gen->start_ns;
	return gen->start_ns + gen->period_ns -
	       q48_mul(q48_ratio(past_fm, move_fm, Q48_ONE), gen->period_ns);
}

static void find_due(struct stepgen *gen)
{
	if (gen->step)
		gen->due_ns = gen->step_ready_ns;
	else if (magnitude(gen->owed_fm) <= (gen->config.step_fm + 1) / 2)
		gen->due_ns = STEPGEN_NEVER;
	else if (gen->forward != (gen->owed_fm > 0))
		gen->due_ns = max(gen->dir_ready_ns, gen->start_ns);
	else
		gen->due_ns = max(gen->step_ready_ns, crossing_ns(gen));
}

void stepgen_move(struct stepgen *gen, s64 move_pm, u64 start_ns)
{
	gen->move_fm = move_pm * FM_PER_PM;
	gen->owed_fm += gen->move_fm;
	gen->start_ns = start_ns;
	find_due(gen);
}

void stepgen_drop(struct stepgen *gen)
{
	gen->owed_fm = 0;
	gen->move_fm = 0;
	find_due(gen);
}

enum stepgen_pin stepgen_edge(struct stepgen *gen)
{
	if (!gen->step && gen->forward != (gen->owed_fm > 0)) {
		gen->forward = !gen->forward;
		return STEPGEN_DIR;
	}
	gen->step = !gen->step;
	if (gen->step)
		gen->owed_fm -= gen->forward ? gen->config.step_fm : -gen->config.step_fm;
	return STEPGEN_STEP;
}

/* Hold counts from the end of a pulse, so a drive may step on either edge. */
void stepgen_written(struct stepgen *gen, enum stepgen_pin pin, u64 now_ns)
{
	const struct joint_config *config = &gen->config;

	if (pin == STEPGEN_DIR) {
		gen->step_ready_ns = max(gen->step_ready_ns, now_ns + config->dir_setup_ns);
	} else if (gen->step) {
		gen->step_ready_ns = now_ns + config->step_width_ns;
	} else {
		gen->step_ready_ns = now_ns + config->step_idle_ns;
		gen->dir_ready_ns = now_ns + config->dir_hold_ns;
	}
	find_due(gen);
}

s64 stepgen_error_pm(const struct stepgen *gen)
{
	return div_s64(gen->owed_fm, FM_PER_PM);
}

bool stepgen_lagging(const struct stepgen *gen)
{
	return magnitude(gen->owed_fm) > gen->most_lag_fm;
}
