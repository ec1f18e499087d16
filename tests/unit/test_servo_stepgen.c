// SPDX-License-Identifier: GPL-2.0-only
/* The step generator, watched as a drive would see its two pins. */
#include "support/random_path.h"

#include "servo/stepgen.h"

#define PERIOD_NS 1000000
#define GRID_NS 20000

struct motor {
	struct stepgen gen;
	u64 now_ns, rise_ns, fall_ns, turn_ns;
	s64 steps, command_pm;
	u64 longest_gap_ns;
};

static struct joint_config drive_timing(void)
{
	return (struct joint_config){ .velocity_pm_s = 125 * MM,
				      .step_fm = 5 * MM,
				      .step_width_ns = 5000,
				      .step_idle_ns = 5000,
				      .dir_setup_ns = 10000,
				      .dir_hold_ns = 20000 };
}

static struct motor motor_with(const struct joint_config *config)
{
	struct motor motor = { .now_ns = NSEC_PER_SEC };

	assert_null(stepgen_fault(config, GRID_NS));
	stepgen_configure(&motor.gen, config, PERIOD_NS, GRID_NS);
	return motor;
}

static void edge(struct motor *motor, u64 ns)
{
	const struct joint_config *config = &motor->gen.config;
	enum stepgen_pin pin = stepgen_edge(&motor->gen);

	if (pin == STEPGEN_DIR) {
		assert_false(motor->gen.step);
		assert_true(ns - motor->fall_ns >= config->dir_hold_ns);
		motor->turn_ns = ns;
	} else if (motor->gen.step) {
		assert_true(ns - motor->fall_ns >= config->step_idle_ns);
		assert_true(ns - motor->turn_ns >= config->dir_setup_ns);
		motor->longest_gap_ns = max(motor->longest_gap_ns, ns - motor->rise_ns);
		motor->rise_ns = ns;
		motor->steps += motor->gen.forward ? 1 : -1;
	} else {
		assert_true(ns - motor->rise_ns >= config->step_width_ns);
		motor->fall_ns = ns;
	}
	stepgen_written(&motor->gen, pin, ns);
}

/* The timer fires on the grid, up to @jitter_ns late. */
static void period(struct motor *motor, s64 move_pm, u32 jitter_ns, uint64_t *seed)
{
	stepgen_move(&motor->gen, move_pm, motor->now_ns);
	motor->command_pm += move_pm;
	for (int i = 0; i < PERIOD_NS / GRID_NS; i++, motor->now_ns += GRID_NS) {
		u64 ns = motor->now_ns + seeded_between(seed, 0, jitter_ns);

		if (motor->gen.due_ns <= ns)
			edge(motor, ns);
	}
}

static void every_time_holds_and_no_step_is_lost_however_late_the_timer(void **state)
{
	uint64_t seed = 1;

	for (int run = 0; run < 200; run++) {
		struct joint_config config = {
			.step_fm = seeded_scale(&seed, 1e8, 1e11),
			.step_width_ns = seeded_scale(&seed, 100, 100000),
			.step_idle_ns = seeded_scale(&seed, 100, 100000),
			.dir_setup_ns = seeded_scale(&seed, 100, 300000),
			.dir_hold_ns = seeded_scale(&seed, 100, 300000),
		};
		struct motor motor = motor_with(&config);
		s64 most_pm = config.step_fm / 1000 * 3;

		for (int i = 0; i < 200; i++)
			period(&motor, seeded_between(&seed, -most_pm, most_pm), GRID_NS - 1,
			       &seed);
		for (int i = 0; i < 20; i++)
			period(&motor, 0, GRID_NS - 1, &seed);
		assert_close((double)motor.steps, 1000.0 * motor.command_pm / config.step_fm,
			     0.5001);
		assert_true(motor.gen.due_ns == STEPGEN_NEVER);
		assert_false(motor.gen.step);
	}
}

static void steps_are_even_to_within_the_grid(void **state)
{
	struct joint_config config = drive_timing();
	uint64_t seed = 2;

	for (int rate = 130; rate <= 25000; rate += 1990) {
		struct motor motor = motor_with(&config);

		for (int i = 0; i < 500; i++) {
			if (i == 20)
				motor.longest_gap_ns = 0;
			period(&motor, rate * 5000LL, 0, &seed);
			assert_false(stepgen_lagging(&motor.gen));
		}
		assert_between((double)motor.longest_gap_ns, 1e9 / rate - 1, 1e9 / rate + GRID_NS);
		assert_close((double)motor.steps, rate / 2.0, 2);
	}
}

static void a_speed_that_the_grid_cannot_carry_is_refused(void **state)
{
	struct joint_config config = drive_timing();

	config.velocity_pm_s = 126 * MM;
	assert_non_null(stepgen_fault(&config, GRID_NS));
	/* A pulse of a whole grid period may need two. */
	config.velocity_pm_s = 84 * MM;
	config.step_width_ns = GRID_NS;
	assert_non_null(stepgen_fault(&config, GRID_NS));
	config.velocity_pm_s = 83 * MM;
	assert_null(stepgen_fault(&config, GRID_NS));
	config.step_fm = 0;
	assert_non_null(stepgen_fault(&config, GRID_NS));
}

static void a_timer_that_stays_away_shows_as_lag_and_a_drop_ends_the_pulse(void **state)
{
	struct joint_config config = drive_timing();
	struct motor motor = motor_with(&config);

	for (int i = 0; i < 5; i++) {
		assert_false(stepgen_lagging(&motor.gen));
		stepgen_move(&motor.gen, MM / 8, motor.now_ns);
	}
	assert_true(stepgen_lagging(&motor.gen));
	while (!motor.gen.step)
		edge(&motor, motor.gen.due_ns);
	stepgen_drop(&motor.gen);
	edge(&motor, motor.gen.due_ns);
	assert_false(motor.gen.step);
	assert_true(motor.gen.due_ns == STEPGEN_NEVER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_time_holds_and_no_step_is_lost_however_late_the_timer),
		cmocka_unit_test(steps_are_even_to_within_the_grid),
		cmocka_unit_test(a_speed_that_the_grid_cannot_carry_is_refused),
		cmocka_unit_test(a_timer_that_stays_away_shows_as_lag_and_a_drop_ends_the_pulse),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
