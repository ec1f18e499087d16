/* SPDX-License-Identifier: GPL-2.0-only */
/* The alarms that reading a program can raise, by meaning. Their numbers stand in fault.c. */
#ifndef BASE_FAULT_H
#define BASE_FAULT_H

#include "base/alarm.h"

enum fault {
	FAULT_TOO_MANY_DIGITS,
	FAULT_NO_ADDRESS,
	FAULT_NO_NUMBER,
	FAULT_SIGN,
	FAULT_POINT,
	FAULT_ADDRESS,
	FAULT_G_CODE,
	FAULT_NO_FEED,
	FAULT_ARC_RADIUS,
	FAULT_ARC_PLANE,
	FAULT_ARC_CENTER,
	FAULT_PARALLEL_AXES,
	FAULT_OFFSET_NUMBER,
	FAULT_G10_NUMBER,
	FAULT_G10_VALUE,
	FAULT_REFERENCE_NUMBER,
	FAULT_COMMA,
	FAULT_OFF_REFERENCE,
	FAULT_HELIX_AXES,
	FAULT_NO_END,
	FAULT_M_CODES,
	FAULT_REPEATED_WORD,
	FAULT_TRAVEL_PLUS,
	FAULT_TRAVEL_MINUS,
	FAULT_NOT_BUILT,
	FAULT_NOT_TEXT,
	FAULT_TOO_LONG,
	FAULT_DECIMAL_COMMA,
	FAULT_STRAY_WORD,
	FAULT_SEMICOLON,
	FAULT_LENGTH_CHANGE,
	FAULT_NO_VIA_POINT,
	FAULT_MISSING_WORD,
	FAULT_COUNT
};

const char *fault_code(enum fault fault);

/* alarm_set() with the number of @fault. Is -1. */
#define fault_raise(alarm, fault, place, ...) \
	(alarm_set(alarm, fault_code(fault), place, __VA_ARGS__), -1)

#endif
