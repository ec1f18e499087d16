/* SPDX-License-Identifier: GPL-2.0-only */
/* The G codes of a mill, built or not. */
#ifndef LANG_FANUC_GCODES_H
#define LANG_FANUC_GCODES_H

#include <stdbool.h>
#include <stddef.h>

/* Fanuc's numbers, which macros can read. */
enum g_group {
	GROUP_ONE_SHOT = 0,
	GROUP_MOTION = 1,
	GROUP_PLANE = 2,
	GROUP_DISTANCE = 3,
	GROUP_STROKE_CHECK = 4,
	GROUP_FEED_MODE = 5,
	GROUP_UNITS = 6,
	GROUP_CUTTER = 7,
	GROUP_LENGTH = 8,
	GROUP_CYCLE = 9,
	GROUP_CYCLE_RETURN = 10,
	GROUP_SCALING = 11,
	GROUP_MACRO = 12,
	GROUP_SURFACE_SPEED = 13,
	GROUP_WORK_SYSTEM = 14,
	GROUP_CORNER = 15,
	GROUP_ROTATION = 16,
	GROUP_POLAR_INPUT = 17,
	GROUP_NORMAL_CONTROL = 19,
	GROUP_INFEED = 20,
	GROUP_MIRROR = 22,
	GROUP_FLUCTUATION = 24,
	GROUP_POLAR_PATH = 25,
	GROUP_COUNT
};

/* The codes that are built, in tenths: G54.1 is 541. */
enum g_number {
	G_NONE = -1,
	G_RAPID = 0,
	G_LINE = 10,
	G_ARC_CW = 20,
	G_ARC_CCW = 30,
	G_DWELL = 40,
	G_EXACT_STOP = 90,
	G_SET_DATA = 100,
	G_END_DATA = 110,
	G_POLAR_PATH_OFF = 131,
	G_POLAR_INPUT_OFF = 150,
	G_PLANE_XY = 170,
	G_PLANE_ZX = 180,
	G_PLANE_YZ = 190,
	G_INCH = 200,
	G_MM = 210,
	G_ZONE_OFF = 230,
	G_FLUCTUATION_OFF = 250,
	G_CHECK_REFERENCE = 270,
	G_TO_REFERENCE = 280,
	G_FROM_REFERENCE = 290,
	G_TO_OTHER_REFERENCE = 300,
	G_TO_FLOATING_REFERENCE = 301,
	G_CUTTER_OFF = 400,
	G_NORMAL_OFF = 401,
	G_LENGTH_PLUS = 430,
	G_LENGTH_MINUS = 440,
	G_LENGTH_OFF = 490,
	G_SCALING_OFF = 500,
	G_MIRROR_OFF = 501,
	G_LOCAL_ORIGIN = 520,
	G_MACHINE_MOVE = 530,
	G_WORK_1 = 540,
	G_WORK_EXTRA = 541,
	G_WORK_2 = 550,
	G_WORK_3 = 560,
	G_WORK_4 = 570,
	G_WORK_5 = 580,
	G_WORK_6 = 590,
	G_STOP_MODE = 610,
	G_BLEND_MODE = 640,
	G_MACRO_OFF = 670,
	G_ROTATION_OFF = 690,
	G_CYCLE_OFF = 800,
	G_ABSOLUTE = 900,
	G_INCREMENTAL = 910,
	G_SET_POSITION = 920,
	G_CLEAR_SHIFT = 921,
	G_INVERSE_TIME = 930,
	G_PER_MINUTE = 940,
	G_RPM = 970,
	G_RETURN_TO_START = 980,
	G_RETURN_TO_R = 990,
	G_POLAR_PATH_OFF_ALIAS = 1130,
	G_NORMAL_OFF_ALIAS = 1500,
	G_INFEED_OFF = 1600,
};

struct gcode {
	int number;
	enum g_group group;
	bool built;
	const char *title;
};

extern const struct gcode gcode_table[];
extern const size_t gcode_count;

/* NULL if no Fanuc mill has the code. */
const struct gcode *gcode_find(int number);

struct gcode_name {
	char text[16];
};

/* "G01", "G54.1" */
struct gcode_name gcode_name(int number);

#endif
