/* SPDX-License-Identifier: GPL-2.0-only */
/* Fanuc's numbered parameters, in its units. Code names them; only the table knows the numbers. */
#ifndef MACHINE_PARAMETERS_H
#define MACHINE_PARAMETERS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/alarm.h"
#include "base/vec.h"

struct machine;

enum axis_role {
	ROLE_NONE,
	ROLE_X,
	ROLE_Y,
	ROLE_Z,
	ROLE_PARALLEL, /* added to one of the above, never alone */
};

enum reference_point {
	REFERENCE_FIRST,
	REFERENCE_SECOND,
	REFERENCE_THIRD,
	REFERENCE_FOURTH,
	REFERENCE_FLOATING,
	REFERENCE_COUNT
};

/* Those of curves, transforms and compensation. An axis is named by its number, from 1. */
struct geometry_parameters {
	int clamps_helix;
	int slows_corners;
	int slows_by_step;
	int least_arc_percent;
	int inner_angle;
	int inner_percent;
	int inner_before;
	int inner_after;
	int spiral_feed;
	int spiral_radius;
	int least_curve_feed;
	int involute_acceleration;
	int sharp_angle;
	int release_feed;
	int corner_feed;
	int ahead_corner_feed;
	int ahead_angle;
	int speed_step;
	int late_speed_step;
	int axis_speed_step[MAX_AXES];
	int radius_by_h;
	int gain_by_h;
	int starts_around;
	int resumes_at_corner;
	int least_link;
	int vector_length;
	int wheel_axis[2];
	int wheel_center[3][2];
	int turn_adds;
	int scale_per_axis;
	int coarse_scale;
	int scales[MAX_AXES];
	int turn;
	int scale;
	int axis_scale[MAX_AXES];
	int polar_linear;
	int polar_rotary;
	int normal_axis;
	int normal_feed;
	int normal_angle;
	int normal_move;
	int involute_error;
	int least_involute_percent;
	int exponential_linear;
	int exponential_rotary;
	int exponential_span;
	int smooths;
	int smooth_length;
};

/* Lengths are in 0.001 mm or degree, feeds in mm/min or degrees/min. A limit of 0 is no limit. */
struct parameters {
	int axis_role[MAX_AXES];
	int reference[REFERENCE_COUNT][MAX_AXES];
	int straight_rapids;
	int dry_run_feed;
	int max_feed;
	int max_axis_feed[MAX_AXES];
	int arc_tolerance;
	int calculator_input;
	int refuse_repeats;
	int start_in_g01;
	int start_in_g18;
	int start_in_g19;
	int start_in_g91;
	int reset_clears_modes;
	int reset_clears_local;
	int reset_keeps_length;
	int fs15_format;
	int fine_increment;
	int is_rotary[MAX_AXES];
	int rolls_over[MAX_AXES];
	int rolls_by_sign[MAX_AXES];
	int turn[MAX_AXES];
	int zone_is_outside;
	int zone_plus[MAX_AXES];
	int zone_minus[MAX_AXES];
	int digit_feed[9];
	int start_in_g23;
	int several_m_codes;
	int b_code_inch;
	int dwell_in_turns;
	int barrier_m[10];
	int b_code_point;
	int surface_axis;
	int least_fluctuation;
	int length_type_c;
	int length_type_b;
	int length_on_many;
	int length_returns;
	int least_wheel;
	int drill_by_plane;
	int g81_is_external;
	int shift_is_negative;
	int shift_on_second;
	int chip_break;
	int peck_clearance;
	int shift_axis[MAX_AXES];
	int steady_after_overload;
	int steady_otherwise;
	int small_hole_m;
	int overload_speed;
	int normal_speed;
	int overload_feed;
	int normal_feed;
	int least_peck_feed;
	int retraction_variable;
	int overload_variable;
	int retract_feed;
	int advance_feed;
	int small_hole_clearance;
	int always_rigid;
	int fast_extraction;
	int tap_pecks_to_r;
	int tap_may_hold;
	int rigid_m;
	int extraction_percent;
	int tap_clearance;
	int max_tap_speed[3];
	int g60_is_modal;
	int overrun[MAX_AXES];
	int index_wraps;
	int index_short_way;
	int index_is_absolute;
	int index_minus_m;
	int index_step;
	int step_statements;
	int print_compact;
	int print_adds_cr;
	int t_calls;
	int reset_keeps_common;
	int reset_keeps_locals;
	int interrupt_waits;
	int interrupt_by_level;
	int interrupt_own_codes;
	int interrupt_shares_locals;
	int signed_angles;
	int interrupt_on_m;
	int interrupt_off_m;
	int macro_g[10];
	int subprogram_m[9];
	int macro_m[10];
	int skip_overridable;
	int latch_both_edges;
	int stage_inputs[4];
	int dwell_inputs;
	int latch_inputs;
	int gauge_feed;
	int gauge_approach;
	int gauge_window;
	int parts_made;
	int parts_wanted;
	int life_groups_x4;
	int life_groups_x2;
	int life_in_minutes;
	int life_t_is_next;
	int life_t_is_now;
	int life_base;
	int one_digit_feed;
	int b_is_code;
	int eia_codes[5];
	int tv_skips_comments;
	int tv_check;
	int axis_name[MAX_AXES];
	int axis_count;
	int precise_takes_all;
	int converts_tool_offsets;
	int long_special_numbers;
	int steps_small_hole;
	struct geometry_parameters geometry;
};

enum parameter_kind {
	PARAMETER_COMMON,    /* an int of struct parameters */
	PARAMETER_PER_AXIS,  /* an array there */
	PARAMETER_AXIS_VIEW, /* a double of struct axis, times scale */
	PARAMETER_ZERO_ONLY, /* swarf behaves as with 0, and has no other way */
	PARAMETER_MOOT,	     /* its values differ only on hardware that swarf does not have */
};

#define PARAMETER_WHOLE (-1)
#define MAX_PARAMETERS 320

struct parameter {
	int number;
	int bit; /* or PARAMETER_WHOLE */
	enum parameter_kind kind;
	size_t offset;
	int min, max, initial;
	double scale;
	bool binary; /* written as eight bits */
};

extern const struct parameter parameter_table[];
extern const size_t parameter_count;

/* The first row of parameter @number, or NULL. */
const struct parameter *parameter_find(int number);

/* What one source has set so far: a mask of axes for each row of the table. */
struct parameter_log {
	unsigned int axes[MAX_PARAMETERS];
};

/* Gives every parameter that is not a view its initial value. The axes must have their names. */
void parameters_init(struct machine *machine);

/*
 * Applies "3410=20", "3401#0=1", "1241:X=-500" or a byte, "3402=01000001". With a @log, setting
 * anything twice is an error. Returns 0, or -1 with @alarm set at @place.
 */
int parameter_set(struct machine *machine, const char *setting, struct parameter_log *log,
		  struct place place, struct alarm *alarm);

/* Notes that the field of struct axis at @offset was set by its key. */
void parameter_log_key(struct parameter_log *log, int axis, size_t offset);

#endif
