/* SPDX-License-Identifier: GPL-2.0-only */
/* The M codes that the control knows. Any other is the machine builder's. */
#ifndef LANG_FANUC_MCODES_H
#define LANG_FANUC_MCODES_H

#include <stdbool.h>

enum m_number {
	M_STOP = 0,
	M_OPTIONAL_STOP = 1,
	M_END = 2,
	M_SPINDLE_CW = 3,
	M_SPINDLE_CCW = 4,
	M_SPINDLE_STOP = 5,
	M_TOOL_CHANGE = 6,
	M_MIST = 7,
	M_FLOOD = 8,
	M_COOLANT_OFF = 9,
	M_END_REWIND = 30,
	M_RETURN = 99,
};

/* What a code decides. Two different codes in a block may not decide the same thing. */
enum m_subject {
	SUBJECT_FLOW = 1 << 0,
	SUBJECT_SPINDLE = 1 << 1,
	SUBJECT_TOOL = 1 << 2,
	SUBJECT_MIST = 1 << 3,
	SUBJECT_FLOOD = 1 << 4,
};

struct mcode {
	int number;
	unsigned int subjects;
	bool built;
	const char *title;
};

/* NULL for a code of the builder. */
const struct mcode *mcode_find(int number);

static inline bool mcode_ends_file(int number)
{
	return number == M_END || number == M_END_REWIND || number == M_RETURN;
}

#endif
