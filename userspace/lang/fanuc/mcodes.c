// SPDX-License-Identifier: GPL-2.0-only
#include "lang/fanuc/mcodes.h"

#include <stddef.h>

#include "base/util.h"

static const struct mcode mcode_table[] = {
	{ M_STOP, SUBJECT_FLOW, true, "stop" },
	{ M_OPTIONAL_STOP, SUBJECT_FLOW, true, "optional stop" },
	{ M_END, SUBJECT_FLOW, true, "end of the program" },
	{ M_SPINDLE_CW, SUBJECT_SPINDLE, true, "spindle clockwise" },
	{ M_SPINDLE_CCW, SUBJECT_SPINDLE, true, "spindle counterclockwise" },
	{ M_SPINDLE_STOP, SUBJECT_SPINDLE, true, "spindle stop" },
	{ M_TOOL_CHANGE, SUBJECT_TOOL, true, "tool change" },
	{ M_MIST, SUBJECT_MIST, true, "mist on" },
	{ M_FLOOD, SUBJECT_FLOOD, true, "flood on" },
	{ M_COOLANT_OFF, SUBJECT_MIST | SUBJECT_FLOOD, true, "coolant off" },
	{ 19, SUBJECT_SPINDLE, false, "spindle orientation" },
	{ 29, SUBJECT_SPINDLE, false, "rigid tapping" },
	{ M_END_REWIND, SUBJECT_FLOW, true, "end of the program" },
	{ 96, SUBJECT_FLOW, false, "macro interrupt on" },
	{ 97, SUBJECT_FLOW, false, "macro interrupt off" },
	{ 98, SUBJECT_FLOW, false, "subprogram call" },
	{ M_RETURN, SUBJECT_FLOW, false, "subprogram return" },
	{ 198, SUBJECT_FLOW, false, "call of an external subprogram" },
};

const struct mcode *mcode_find(int number)
{
	for (size_t i = 0; i < ARRAY_SIZE(mcode_table); i++)
		if (mcode_table[i].number == number)
			return &mcode_table[i];
	return NULL;
}
