// SPDX-License-Identifier: GPL-2.0-only
#include "machine/parameters.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/fault.h"
#include "base/text.h"
#include "machine/machine.h"

#define FIELD(name) .offset = offsetof(struct parameters, name)
#define WHOLE(low, high) .bit = PARAMETER_WHOLE, .min = (low), .max = (high)

#define BIT(n, name) .kind = PARAMETER_COMMON, FIELD(name), .bit = (n), .max = 1
#define AXIS_BIT(n, name) .kind = PARAMETER_PER_AXIS, FIELD(name), .bit = (n), .max = 1
#define MASK(name) .kind = PARAMETER_COMMON, FIELD(name), WHOLE(0, 255), .binary = true
#define ZERO_BIT(n) .kind = PARAMETER_ZERO_ONLY, .bit = (n), .max = 1
#define MOOT_BIT(n) .kind = PARAMETER_MOOT, .bit = (n), .max = 1
#define COMMON(name, high) .kind = PARAMETER_COMMON, FIELD(name), WHOLE(0, high)
#define SIGNED(name, high) .kind = PARAMETER_COMMON, FIELD(name), WHOLE(-(high), high)
#define PER_AXIS(name, low, high) .kind = PARAMETER_PER_AXIS, FIELD(name), WHOLE(low, high)
#define VIEW(name, low, high) \
	.kind = PARAMETER_AXIS_VIEW, .offset = offsetof(struct axis, name), WHOLE(low, high)

#define MAX_LENGTH 99999999
#define MAX_CODE 99999999
#define MAX_FEED 240000

const struct parameter parameter_table[] = {
	{ 0, BIT(0, tv_check) },
	{ 1, BIT(1, fs15_format) },
	{ 100, BIT(1, tv_skips_comments) },
	{ 1001, ZERO_BIT(0) },
	{ 1004, BIT(1, fine_increment) },
	{ 1006, AXIS_BIT(0, is_rotary) },
	{ 1008, AXIS_BIT(0, rolls_over) },
	{ 1008, AXIS_BIT(1, rolls_by_sign) },
	{ 1008, ZERO_BIT(2) },
	{ 1010, COMMON(axis_count, MAX_AXES) },
	{ 1020, PER_AXIS(axis_name, 'A', 'Z') },
	{ 1022, PER_AXIS(axis_role, ROLE_NONE, ROLE_PARALLEL + ROLE_Z) },
	{ 1201, ZERO_BIT(0) },
	{ 1202, BIT(3, reset_clears_local) },
	{ 1240, PER_AXIS(reference[REFERENCE_FIRST], -MAX_LENGTH, MAX_LENGTH) },
	{ 1241, PER_AXIS(reference[REFERENCE_SECOND], -MAX_LENGTH, MAX_LENGTH) },
	{ 1242, PER_AXIS(reference[REFERENCE_THIRD], -MAX_LENGTH, MAX_LENGTH) },
	{ 1243, PER_AXIS(reference[REFERENCE_FOURTH], -MAX_LENGTH, MAX_LENGTH) },
	{ 1244, PER_AXIS(reference[REFERENCE_FLOATING], -MAX_LENGTH, MAX_LENGTH) },
	{ 1260, PER_AXIS(turn, 0, MAX_LENGTH) },
	{ 1300, BIT(0, zone_is_outside) },
	{ 1320, VIEW(max, 0, MAX_LENGTH), .scale = 1000 },
	{ 1321, VIEW(min, -MAX_LENGTH, 0), .scale = 1000 },
	{ 1322, PER_AXIS(zone_plus, -MAX_LENGTH, MAX_LENGTH) },
	{ 1323, PER_AXIS(zone_minus, -MAX_LENGTH, MAX_LENGTH) },
	{ 1401, BIT(1, straight_rapids) },
	{ 1404, BIT(0, geometry.clamps_helix) },
	{ 1410, COMMON(dry_run_feed, MAX_FEED), .initial = 1000 },
	{ 1420, VIEW(max_velocity, 1, 6000000), .scale = 60 },
	{ 1422, COMMON(max_feed, MAX_FEED), .initial = MAX_FEED },
	{ 1430, PER_AXIS(max_axis_feed, 0, MAX_FEED) },
	{ 1451, COMMON(digit_feed[0], MAX_FEED) },
	{ 1452, COMMON(digit_feed[1], MAX_FEED) },
	{ 1453, COMMON(digit_feed[2], MAX_FEED) },
	{ 1454, COMMON(digit_feed[3], MAX_FEED) },
	{ 1455, COMMON(digit_feed[4], MAX_FEED) },
	{ 1456, COMMON(digit_feed[5], MAX_FEED) },
	{ 1457, COMMON(digit_feed[6], MAX_FEED) },
	{ 1458, COMMON(digit_feed[7], MAX_FEED) },
	{ 1459, COMMON(digit_feed[8], MAX_FEED) },
	{ 1601, MOOT_BIT(5) },
	{ 1601, BIT(6, geometry.slows_corners) },
	{ 1602, BIT(4, geometry.slows_by_step) },
	{ 1710, COMMON(geometry.least_arc_percent, 100) },
	{ 1711, COMMON(geometry.inner_angle, 255) },
	{ 1712, COMMON(geometry.inner_percent, 255) },
	{ 1713, COMMON(geometry.inner_before, MAX_LENGTH) },
	{ 1714, COMMON(geometry.inner_after, MAX_LENGTH) },
	{ 1730, COMMON(geometry.spiral_feed, MAX_FEED) },
	{ 1731, COMMON(geometry.spiral_radius, MAX_LENGTH) },
	{ 1732, COMMON(geometry.least_curve_feed, MAX_FEED) },
	{ 1735, COMMON(geometry.involute_acceleration, 100000) },
	{ 1740, COMMON(geometry.sharp_angle, 180000) },
	{ 1741, COMMON(geometry.release_feed, MAX_FEED) },
	{ 1777, COMMON(geometry.corner_feed, MAX_FEED) },
	{ 1778, COMMON(geometry.ahead_corner_feed, MAX_FEED) },
	{ 1779, COMMON(geometry.ahead_angle, 180000) },
	{ 1780, COMMON(geometry.speed_step, MAX_FEED) },
	{ 1781, COMMON(geometry.late_speed_step, MAX_FEED) },
	{ 1783, PER_AXIS(geometry.axis_speed_step, 0, MAX_FEED) },
	{ 3104, ZERO_BIT(3) },
	{ 3202, ZERO_BIT(0) },
	{ 3202, ZERO_BIT(4) },
	{ 3204, ZERO_BIT(3) },
	{ 3204, ZERO_BIT(4) },
	{ 3204, BIT(5, long_special_numbers) },
	{ 3401, BIT(0, calculator_input) },
	{ 3402, BIT(0, start_in_g01) },
	{ 3402, BIT(1, start_in_g18) },
	{ 3402, BIT(2, start_in_g19) },
	{ 3402, BIT(3, start_in_g91) },
	{ 3402, BIT(6, reset_clears_modes) },
	{ 3402, BIT(7, start_in_g23) },
	{ 3403, BIT(6, refuse_repeats) },
	{ 3404, MOOT_BIT(2) },
	{ 3404, ZERO_BIT(4) },
	{ 3404, ZERO_BIT(5) },
	{ 3404, BIT(7, several_m_codes), .initial = 1 },
	{ 3405, BIT(0, b_code_inch) },
	{ 3405, BIT(1, dwell_in_turns) },
	{ 3410, COMMON(arc_tolerance, MAX_LENGTH), .initial = 100 },
	{ 3411, COMMON(barrier_m[0], MAX_CODE) },
	{ 3412, COMMON(barrier_m[1], MAX_CODE) },
	{ 3413, COMMON(barrier_m[2], MAX_CODE) },
	{ 3414, COMMON(barrier_m[3], MAX_CODE) },
	{ 3415, COMMON(barrier_m[4], MAX_CODE) },
	{ 3416, COMMON(barrier_m[5], MAX_CODE) },
	{ 3417, COMMON(barrier_m[6], MAX_CODE) },
	{ 3418, COMMON(barrier_m[7], MAX_CODE) },
	{ 3419, COMMON(barrier_m[8], MAX_CODE) },
	{ 3420, COMMON(barrier_m[9], MAX_CODE) },
	{ 3450, BIT(0, b_code_point) },
	{ 3770, COMMON(surface_axis, MAX_AXES) },
	{ 4913, COMMON(least_fluctuation, 99999) },
	{ 5001, BIT(0, length_type_c) },
	{ 5001, BIT(1, length_type_b) },
	{ 5001, BIT(2, geometry.radius_by_h) },
	{ 5001, BIT(3, length_on_many) },
	{ 5001, BIT(5, geometry.gain_by_h) },
	{ 5001, BIT(6, length_returns) },
	{ 5003, BIT(0, geometry.starts_around) },
	{ 5003, BIT(2, geometry.resumes_at_corner) },
	{ 5003, BIT(6, reset_keeps_length) },
	{ 5006, BIT(0, converts_tool_offsets), .initial = 1 },
	{ 5010, COMMON(geometry.least_link, 16383) },
	{ 5011, COMMON(geometry.vector_length, MAX_LENGTH) },
	{ 5030, COMMON(least_wheel, MAX_LENGTH) },
	{ 5071, COMMON(geometry.wheel_axis[0], MAX_AXES) },
	{ 5072, COMMON(geometry.wheel_axis[1], MAX_AXES) },
	{ 5081, SIGNED(geometry.wheel_center[0][0], MAX_LENGTH) },
	{ 5082, SIGNED(geometry.wheel_center[0][1], MAX_LENGTH) },
	{ 5083, SIGNED(geometry.wheel_center[1][0], MAX_LENGTH) },
	{ 5084, SIGNED(geometry.wheel_center[1][1], MAX_LENGTH) },
	{ 5085, SIGNED(geometry.wheel_center[2][0], MAX_LENGTH) },
	{ 5086, SIGNED(geometry.wheel_center[2][1], MAX_LENGTH) },
	{ 5101, BIT(0, drill_by_plane) },
	{ 5101, BIT(1, g81_is_external) },
	{ 5101, BIT(4, shift_is_negative) },
	{ 5101, BIT(5, shift_on_second) },
	{ 5105, BIT(0, steps_small_hole) },
	{ 5114, COMMON(chip_break, MAX_LENGTH) },
	{ 5115, COMMON(peck_clearance, MAX_LENGTH) },
	{ 5148, PER_AXIS(shift_axis, -MAX_AXES, MAX_AXES) },
	{ 5160, BIT(1, steady_after_overload) },
	{ 5160, BIT(2, steady_otherwise) },
	{ 5163, COMMON(small_hole_m, MAX_CODE) },
	{ 5164, COMMON(overload_speed, 255) },
	{ 5165, COMMON(normal_speed, 255) },
	{ 5166, COMMON(overload_feed, 255) },
	{ 5167, COMMON(normal_feed, 255) },
	{ 5168, COMMON(least_peck_feed, 255) },
	{ 5170, COMMON(retraction_variable, 149) },
	{ 5171, COMMON(overload_variable, 149) },
	{ 5172, COMMON(retract_feed, MAX_FEED) },
	{ 5173, COMMON(advance_feed, MAX_FEED) },
	{ 5174, COMMON(small_hole_clearance, MAX_LENGTH) },
	{ 5200, BIT(0, always_rigid) },
	{ 5200, MOOT_BIT(2) },
	{ 5200, BIT(4, fast_extraction) },
	{ 5200, BIT(5, tap_pecks_to_r) },
	{ 5200, BIT(6, tap_may_hold) },
	{ 5210, COMMON(rigid_m, MAX_CODE) },
	{ 5211, COMMON(extraction_percent, 200) },
	{ 5213, COMMON(tap_clearance, MAX_LENGTH) },
	{ 5241, COMMON(max_tap_speed[0], 99999) },
	{ 5242, COMMON(max_tap_speed[1], 99999) },
	{ 5243, COMMON(max_tap_speed[2], 99999) },
	{ 5400, BIT(0, geometry.turn_adds) },
	{ 5400, BIT(6, geometry.scale_per_axis) },
	{ 5400, BIT(7, geometry.coarse_scale) },
	{ 5401, AXIS_BIT(0, geometry.scales) },
	{ 5410, SIGNED(geometry.turn, 360000) },
	{ 5411, COMMON(geometry.scale, 999999) },
	{ 5421, PER_AXIS(geometry.axis_scale, -999999, 999999) },
	{ 5431, BIT(0, g60_is_modal) },
	{ 5440, PER_AXIS(overrun, -MAX_LENGTH, MAX_LENGTH) },
	{ 5460, COMMON(geometry.polar_linear, MAX_AXES) },
	{ 5461, COMMON(geometry.polar_rotary, MAX_AXES) },
	{ 5480, COMMON(geometry.normal_axis, MAX_AXES) },
	{ 5481, COMMON(geometry.normal_feed, MAX_FEED) },
	{ 5482, COMMON(geometry.normal_angle, MAX_LENGTH) },
	{ 5483, COMMON(geometry.normal_move, MAX_LENGTH) },
	{ 5500, ZERO_BIT(1) },
	{ 5500, BIT(2, index_wraps) },
	{ 5500, BIT(3, index_short_way) },
	{ 5500, BIT(4, index_is_absolute) },
	{ 5511, COMMON(index_minus_m, MAX_CODE) },
	{ 5512, COMMON(index_step, 360000) },
	{ 5610, COMMON(geometry.involute_error, MAX_LENGTH) },
	{ 5620, COMMON(geometry.least_involute_percent, 100) },
	{ 5641, COMMON(geometry.exponential_linear, MAX_AXES) },
	{ 5642, COMMON(geometry.exponential_rotary, MAX_AXES) },
	{ 5643, COMMON(geometry.exponential_span, MAX_LENGTH) },
	{ 6000, BIT(5, step_statements) },
	{ 6001, BIT(1, print_compact) },
	{ 6001, BIT(4, print_adds_cr) },
	{ 6001, BIT(5, t_calls) },
	{ 6001, BIT(6, reset_keeps_common) },
	{ 6001, BIT(7, reset_keeps_locals) },
	{ 6003, BIT(2, interrupt_waits) },
	{ 6003, BIT(3, interrupt_by_level) },
	{ 6003, BIT(4, interrupt_own_codes) },
	{ 6003, BIT(5, interrupt_shares_locals) },
	{ 6004, BIT(0, signed_angles) },
	{ 6010, MASK(eia_codes[0]) },
	{ 6011, MASK(eia_codes[1]) },
	{ 6012, MASK(eia_codes[2]) },
	{ 6013, MASK(eia_codes[3]) },
	{ 6014, MASK(eia_codes[4]) },
	{ 6033, COMMON(interrupt_on_m, MAX_CODE) },
	{ 6034, COMMON(interrupt_off_m, MAX_CODE) },
	{ 6050, COMMON(macro_g[0], 9999) },
	{ 6051, COMMON(macro_g[1], 9999) },
	{ 6052, COMMON(macro_g[2], 9999) },
	{ 6053, COMMON(macro_g[3], 9999) },
	{ 6054, COMMON(macro_g[4], 9999) },
	{ 6055, COMMON(macro_g[5], 9999) },
	{ 6056, COMMON(macro_g[6], 9999) },
	{ 6057, COMMON(macro_g[7], 9999) },
	{ 6058, COMMON(macro_g[8], 9999) },
	{ 6059, COMMON(macro_g[9], 9999) },
	{ 6071, COMMON(subprogram_m[0], MAX_CODE) },
	{ 6072, COMMON(subprogram_m[1], MAX_CODE) },
	{ 6073, COMMON(subprogram_m[2], MAX_CODE) },
	{ 6074, COMMON(subprogram_m[3], MAX_CODE) },
	{ 6075, COMMON(subprogram_m[4], MAX_CODE) },
	{ 6076, COMMON(subprogram_m[5], MAX_CODE) },
	{ 6077, COMMON(subprogram_m[6], MAX_CODE) },
	{ 6078, COMMON(subprogram_m[7], MAX_CODE) },
	{ 6079, COMMON(subprogram_m[8], MAX_CODE) },
	{ 6080, COMMON(macro_m[0], MAX_CODE) },
	{ 6081, COMMON(macro_m[1], MAX_CODE) },
	{ 6082, COMMON(macro_m[2], MAX_CODE) },
	{ 6083, COMMON(macro_m[3], MAX_CODE) },
	{ 6084, COMMON(macro_m[4], MAX_CODE) },
	{ 6085, COMMON(macro_m[5], MAX_CODE) },
	{ 6086, COMMON(macro_m[6], MAX_CODE) },
	{ 6087, COMMON(macro_m[7], MAX_CODE) },
	{ 6088, COMMON(macro_m[8], MAX_CODE) },
	{ 6089, COMMON(macro_m[9], MAX_CODE) },
	{ 6200, BIT(7, skip_overridable) },
	{ 6201, BIT(5, latch_both_edges) },
	{ 6202, MASK(stage_inputs[0]) },
	{ 6203, MASK(stage_inputs[1]) },
	{ 6204, MASK(stage_inputs[2]) },
	{ 6205, MASK(stage_inputs[3]) },
	{ 6206, MASK(dwell_inputs) },
	{ 6208, MASK(latch_inputs) },
	{ 6241, COMMON(gauge_feed, MAX_FEED) },
	{ 6251, COMMON(gauge_approach, MAX_LENGTH) },
	{ 6254, COMMON(gauge_window, MAX_LENGTH) },
	{ 6711, COMMON(parts_made, MAX_CODE) },
	{ 6713, COMMON(parts_wanted, MAX_CODE) },
	{ 6800, BIT(0, life_groups_x4) },
	{ 6800, BIT(1, life_groups_x2) },
	{ 6800, BIT(2, life_in_minutes) },
	{ 6800, BIT(7, life_t_is_next) },
	{ 6801, ZERO_BIT(2) },
	{ 6801, BIT(7, life_t_is_now) },
	{ 6810, COMMON(life_base, 9999) },
	{ 8131, BIT(1, one_digit_feed) },
	{ 8132, BIT(2, b_is_code) },
	{ 8403, BIT(1, precise_takes_all), .initial = 1 },
	{ 8485, BIT(5, geometry.smooths) },
	{ 8486, COMMON(geometry.smooth_length, MAX_LENGTH) },
};

const size_t parameter_count = ARRAY_SIZE(parameter_table);

_Static_assert(ARRAY_SIZE(parameter_table) <= MAX_PARAMETERS, "the log needs a mask for each row");

#define EVERY_AXIS (-1)

/* One setting on its way from text into the machine. */
struct request {
	struct machine *machine;
	struct parameter_log *log;
	struct place place;
	struct alarm *alarm;
	struct excerpt name;
	int number, bit, axis;
	const char *value;
};

#define refuse(request, format, ...)                                               \
	alarm_set((request)->alarm, "", (request)->place, "parameter %s: " format, \
		  (request)->name.text, ##__VA_ARGS__)

static int *field_of(struct machine *machine, const struct parameter *parameter)
{
	return (int *)((char *)&machine->parameters + parameter->offset);
}

static enum axis_role usual_role(char name)
{
	if (name >= 'X' && name <= 'Z')
		return ROLE_X + (name - 'X');
	if (name >= 'U' && name <= 'W')
		return ROLE_PARALLEL + ROLE_X + (name - 'U');
	return ROLE_NONE;
}

void parameters_init(struct machine *machine)
{
	memset(&machine->parameters, 0, sizeof(machine->parameters));
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].kind == PARAMETER_COMMON)
			*field_of(machine, &parameter_table[i]) = parameter_table[i].initial;
	for (int i = 0; i < machine->axis_count; i++) {
		machine->parameters.axis_role[i] = usual_role(machine->axis[i].name);
		machine->parameters.is_rotary[i] = machine->axis[i].rotary;
		machine->parameters.axis_name[i] = (unsigned char)machine->axis[i].name;
	}
}

void parameter_log_key(struct parameter_log *log, int axis, size_t offset)
{
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].kind == PARAMETER_AXIS_VIEW &&
		    parameter_table[i].offset == offset)
			log->axes[i] |= 1U << axis;
}

static const struct parameter *find(int number, int bit)
{
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].number == number && parameter_table[i].bit == bit)
			return &parameter_table[i];
	return NULL;
}

const struct parameter *parameter_find(int number)
{
	for (size_t i = 0; i < parameter_count; i++)
		if (parameter_table[i].number == number)
			return &parameter_table[i];
	return NULL;
}

static bool is_byte(int number)
{
	for (int bit = 0; bit < 8; bit++)
		if (find(number, bit))
			return true;
	return false;
}

static int refuse_unbuilt(const struct request *request, const char *what)
{
	return fault_raise(request->alarm, FAULT_NOT_BUILT, request->place,
			   "parameter %s: %s is not built, so it would have no effect",
			   request->name.text, what);
}

static void store(struct machine *machine, const struct parameter *parameter, int axis, int value)
{
	if (parameter->kind == PARAMETER_AXIS_VIEW)
		*(double *)((char *)&machine->axis[axis] + parameter->offset) =
			value / parameter->scale;
	else if (parameter->kind == PARAMETER_COMMON || parameter->kind == PARAMETER_PER_AXIS)
		field_of(machine, parameter)[axis] = value;
}

static int apply(const struct request *request, const struct parameter *parameter, long value)
{
	bool per_axis =
		parameter->kind == PARAMETER_PER_AXIS || parameter->kind == PARAMETER_AXIS_VIEW;
	unsigned int axes = per_axis ? (1U << request->machine->axis_count) - 1 : 1;

	/* A bit that can only be 0 may share its byte with those of an axis. */
	if (request->axis != EVERY_AXIS) {
		if (!per_axis && parameter->kind != PARAMETER_ZERO_ONLY)
			return refuse(request, "it is common to all axes, so name none");
		axes = 1U << request->axis;
	}
	if (value < parameter->min || value > parameter->max)
		return refuse(request, "%s is outside %d to %d", text_excerpt(request->value).text,
			      parameter->min, parameter->max);
	if (parameter->kind == PARAMETER_ZERO_ONLY && value)
		return refuse_unbuilt(request, "a value other than 0");
	if (request->log) {
		unsigned int *logged = &request->log->axes[parameter - parameter_table];

		if (*logged & axes)
			return refuse(request, "it is already set, by %s",
				      parameter->kind == PARAMETER_AXIS_VIEW ?
					      "a key of the axis or an earlier line" :
					      "an earlier line");
		*logged |= axes;
	}
	for (int axis = 0; axis < MAX_AXES; axis++)
		if (axes & 1U << axis)
			store(request->machine, parameter, axis, (int)value);
	return 0;
}

/* A byte is written as a control shows it: in binary, bit 0 last. */
static int apply_byte(const struct request *request)
{
	int length = (int)strlen(request->value);

	if (!length || length > 8 || request->value[strspn(request->value, "01")])
		return refuse(request,
			      "write its bits as up to eight digits 0 or 1, or one as %d#N",
			      request->number);
	for (int bit = 0; bit < 8; bit++) {
		const struct parameter *parameter = find(request->number, bit);
		bool set = bit < length && request->value[length - 1 - bit] == '1';
		char what[] = { 'b', 'i', 't', ' ', (char)('0' + bit), '\0' };

		if (!parameter && set)
			return refuse_unbuilt(request, what);
		if (parameter && apply(request, parameter, set))
			return -1;
	}
	return 0;
}

/* Eight bits that the code reads as one number. */
static int apply_mask(struct request *request, const struct parameter *parameter)
{
	size_t length = strlen(request->value);
	long value = strtol(request->value, NULL, 2);

	if (!length || length > (request->bit == PARAMETER_WHOLE ? 8 : 1) ||
	    request->value[strspn(request->value, "01")])
		return refuse(request,
			      "write its bits as up to eight digits 0 or 1, or one as %d#N",
			      request->number);
	if (request->bit != PARAMETER_WHOLE) {
		value = value << request->bit |
			(*field_of(request->machine, parameter) & ~(1 << request->bit));
		request->log = NULL; /* another line may set another bit */
	}
	return apply(request, parameter, value);
}

static int apply_number(const struct request *request)
{
	const struct parameter *parameter = find(request->number, request->bit);
	char *end;
	long value = strtol(request->value, &end, 10);

	if (!parameter)
		return refuse_unbuilt(request, "its function");
	if (end == request->value || *end)
		return refuse(
			request,
			"'%s' is not a whole number (lengths are in 0.001 mm, feeds in mm/min)",
			text_excerpt(request->value).text);
	return apply(request, parameter, value);
}

/* NUMBER, then #BIT and :AXIS in either order. */
static int parse_name(struct request *request)
{
	const char *at = request->name.text;
	size_t digits = strspn(at, "0123456789");

	if (!digits || digits > 5)
		return refuse(request, "a parameter is named by a number of up to five digits");
	request->number = (int)strtol(at, NULL, 10);
	for (at += digits; *at; at += 2) {
		if (at[0] == '#' && at[1] >= '0' && at[1] <= '7' &&
		    request->bit == PARAMETER_WHOLE) {
			request->bit = at[1] - '0';
		} else if (at[0] == ':' && isalpha(at[1]) && request->axis == EVERY_AXIS) {
			request->axis = machine_find_axis(request->machine, (char)toupper(at[1]));
			if (request->axis < 0)
				return refuse(request, "the machine has no axis %c", at[1]);
		} else {
			return refuse(request, "only #0 to #7 or :AXIS may follow the number");
		}
	}
	return 0;
}

int parameter_set(struct machine *machine, const char *setting, struct parameter_log *log,
		  struct place place, struct alarm *alarm)
{
	struct request request = {
		.machine = machine,
		.log = log,
		.place = place,
		.alarm = alarm,
		.name = text_excerpt(setting),
		.bit = PARAMETER_WHOLE,
		.axis = EVERY_AXIS,
		.value = strchr(setting, '='),
	};
	const struct parameter *whole;

	if (!request.value)
		return refuse(&request, "write NUMBER=VALUE, as in 3410=20");
	request.value += 1 + strspn(request.value + 1, " ");
	for (size_t end = strcspn(request.name.text, "=");; end--) {
		request.name.text[end] = '\0';
		if (!end || request.name.text[end - 1] != ' ')
			break;
	}
	if (parse_name(&request))
		return -1;
	whole = find(request.number, PARAMETER_WHOLE);
	if (whole && whole->binary)
		return apply_mask(&request, whole);
	if (request.bit == PARAMETER_WHOLE && is_byte(request.number))
		return apply_byte(&request);
	return apply_number(&request);
}
