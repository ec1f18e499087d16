/* SPDX-License-Identifier: GPL-2.0-only */
/* The machine as its file describes it: mm, degrees and seconds unless a name says otherwise. */
#ifndef MACHINE_MACHINE_H
#define MACHINE_MACHINE_H

#include <stdbool.h>

#include "base/alarm.h"
#include "base/vec.h"
#include "machine/parameters.h"

/* No axis goes further from machine zero than this, not even a rotary axis without limits. */
#define MACHINE_MAX_POSITION 1e6

enum machine_type {
	MACHINE_MILL,
	MACHINE_LASER,
	MACHINE_EDM,
};

enum tool_change {
	TOOL_CHANGE_MANUAL,  /* M06 stops the spindle and waits for cycle start */
	TOOL_CHANGE_INSTANT, /* M06 only notes the new tool */
};

enum cutter_compensation {
	CUTTER_COMPENSATION_C, /* looks ahead, and finds the corners */
	CUTTER_COMPENSATION_B, /* leaves the corners to the program */
};

enum offset_memory {
	OFFSET_MEMORY_C, /* geometry and wear, for length and radius apart */
	OFFSET_MEMORY_B, /* geometry and wear, shared by H and D */
	OFFSET_MEMORY_A, /* one value, shared by H and D */
};

#define M_GROUP_CODES 500
#define M_GROUP_ALONE 1
#define M_GROUP_MAX 127

struct axis {
	char name;
	bool rotary;
	double min, max; /* infinite on a rotary axis without limits */
	double max_velocity;
	double max_acceleration;
	double max_jerk;
	double steps_per_unit; /* 0 if the file gives none */
	unsigned int step_width_ns;
	unsigned int step_idle_ns;
	unsigned int dir_setup_ns;
	unsigned int dir_hold_ns;
};

struct spindle {
	double max_rpm;
	double settle_time; /* waited after each start, stop or change of speed */
};

struct machine {
	enum machine_type type;
	unsigned int servo_period_us;
	unsigned int heartbeat_ms;
	unsigned int late_limit_us;
	double path_tolerance;
	enum tool_change tool_change;
	struct spindle spindle;
	int axis_count;
	struct axis axis[MAX_AXES];
	struct parameters parameters;
	enum offset_memory offset_memory;
	enum cutter_compensation cutter_compensation;
	unsigned char m_groups[M_GROUP_CODES]; /* by M code; 0 is not checked */
};

/* @name is a built-in machine or the path of a machine file. Returns 0, or -1 with @alarm set. */
int machine_load(struct machine *machine, const char *name, struct alarm *alarm);

/* Checks the settings that depend on each other; needed again after parameter_set(). */
int machine_check(const struct machine *machine, struct alarm *alarm);

/* The index of the axis called @name, or -1. */
int machine_find_axis(const struct machine *machine, char name);

/* The index of the first axis that has @role, or -1. */
int machine_find_role(const struct machine *machine, enum axis_role role);

#endif
