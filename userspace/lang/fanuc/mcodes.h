/* SPDX-License-Identifier: GPL-2.0-only */
/* The M codes that the control knows. Any other is the machine builder's. */
#ifndef LANG_FANUC_MCODES_H
#define LANG_FANUC_MCODES_H

#include <stdbool.h>

#include "machine/parameters.h"

/* What a code does. Parameters give some of these their number. */
enum m_role {
	M_STOP,
	M_OPTIONAL_STOP,
	M_END,
	M_CALL,
	M_CALL_EXTERNAL,
	M_CALL_BY_CODE,
	M_RETURN,
	M_INTERRUPT_ON,
	M_INTERRUPT_OFF,
	M_SPINDLE_CW,
	M_SPINDLE_CCW,
	M_SPINDLE_STOP,
	M_ORIENT,
	M_RIGID,
	M_TOOL_CHANGE,
	M_MIST,
	M_FLOOD,
	M_COOLANT_OFF,
	M_SMALL_HOLE,
	M_INDEX_MINUS,
	M_BUILDER,
};

#define M_ROLE(role) (1U << (role))
#define M_FLOW_ROLES (M_ROLE(M_SPINDLE_CW) - 1)

/* With @plain, no code calls a subprogram. */
enum m_role mcode_role(const struct parameters *parameters, int number, bool plain);

/* The program that the parameters assign to M @number, or 0. */
int mcode_subprogram(const struct parameters *parameters, int number);

/* Whether codes of two roles decide the same thing, and so cannot share a block. */
bool mcode_conflicts(enum m_role a, enum m_role b);

const char *mcode_title(enum m_role role);
bool mcode_ends_file(int number);

#endif
