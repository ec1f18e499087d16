// SPDX-License-Identifier: GPL-2.0-only
#include "lang/fanuc/mcodes.h"

#define FIRST_SUBPROGRAM 9001
#define BY_PARAMETER (-1)
#define M30 30

enum subject {
	FLOW = 1 << 0,
	SPINDLE = 1 << 1,
	MIST = 1 << 2,
	FLOOD = 1 << 3,
};

static const struct {
	int number;
	unsigned int subjects;
	const char *title;
} mcodes[] = {
	[M_STOP] = { 0, FLOW, "stop" },
	[M_OPTIONAL_STOP] = { 1, FLOW, "optional stop" },
	[M_END] = { 2, FLOW, "end of the program" },
	[M_CALL] = { 98, FLOW, "subprogram call" },
	[M_CALL_EXTERNAL] = { 198, FLOW, "call of an external subprogram" },
	[M_CALL_BY_CODE] = { BY_PARAMETER, FLOW, "subprogram call" },
	[M_RETURN] = { 99, FLOW, "subprogram return" },
	[M_INTERRUPT_ON] = { 96, FLOW, "macro interrupt on" },
	[M_INTERRUPT_OFF] = { 97, FLOW, "macro interrupt off" },
	[M_SPINDLE_CW] = { 3, SPINDLE, "spindle clockwise" },
	[M_SPINDLE_CCW] = { 4, SPINDLE, "spindle counterclockwise" },
	[M_SPINDLE_STOP] = { 5, SPINDLE, "spindle stop" },
	[M_ORIENT] = { 19, SPINDLE, "spindle orientation" },
	[M_RIGID] = { 29, 0, "rigid tapping" },
	[M_TOOL_CHANGE] = { 6, 0, "tool change" },
	[M_MIST] = { 7, MIST, "mist on" },
	[M_FLOOD] = { 8, FLOOD, "flood on" },
	[M_COOLANT_OFF] = { 9, MIST | FLOOD, "coolant off" },
	[M_SMALL_HOLE] = { BY_PARAMETER, 0, "small-hole drilling" },
	[M_INDEX_MINUS] = { BY_PARAMETER, 0, "index in the minus direction" },
	[M_BUILDER] = { BY_PARAMETER, 0, "a code of the machine builder" },
};

int mcode_subprogram(const struct parameters *parameters, int number)
{
	for (int i = 0; number && i < (int)ARRAY_SIZE(parameters->subprogram_m); i++)
		if (parameters->subprogram_m[i] == number)
			return FIRST_SUBPROGRAM + i;
	return 0;
}

static int number_of(const struct parameters *parameters, enum m_role role)
{
	int set = 0;

	if (role == M_RIGID)
		set = parameters->rigid_m;
	else if (role == M_SMALL_HOLE)
		set = parameters->small_hole_m;
	else if (role == M_INDEX_MINUS)
		set = parameters->index_minus_m;
	else if (role == M_INTERRUPT_ON && parameters->interrupt_own_codes)
		set = parameters->interrupt_on_m;
	else if (role == M_INTERRUPT_OFF && parameters->interrupt_own_codes)
		set = parameters->interrupt_off_m;
	return set ? set : mcodes[role].number;
}

enum m_role mcode_role(const struct parameters *parameters, int number, bool plain)
{
	enum m_role role = M_STOP;

	if (!plain && mcode_subprogram(parameters, number))
		return M_CALL_BY_CODE;
	if (number == M30)
		return M_END;
	while (role < M_BUILDER && number_of(parameters, role) != number)
		role++;
	return role;
}

bool mcode_conflicts(enum m_role a, enum m_role b)
{
	if ((M_ROLE(a) | M_ROLE(b)) == (M_ROLE(M_SPINDLE_STOP) | M_ROLE(M_ORIENT)))
		return false;
	return mcodes[a].subjects & mcodes[b].subjects;
}

const char *mcode_title(enum m_role role)
{
	return mcodes[role].title;
}

bool mcode_ends_file(int number)
{
	return number == M30 || number == mcodes[M_END].number || number == mcodes[M_RETURN].number;
}
