// SPDX-License-Identifier: GPL-2.0-only
#include "base/punch.h"

#define EIA_PARITY 0x10
#define ALL_HOLES 0xff

int punch_from_iso(int byte)
{
	if (__builtin_parity(byte))
		return PUNCH_DAMAGED;
	byte &= 0x7f;
	return byte >= ' ' || !byte || byte == '\n' || byte == '\r' ? byte : ' ';
}

/* Channels 6 and 7 choose a row, and channels 1 to 4 a place in it. */
int punch_from_eia(int byte, const int *extras)
{
	static const char rows[4][17] = {
		" 123456789(%    ",
		"0/STUVWXYZ ,    ",
		"-JKLMNOPQR)     ",
		"+ABCDEFGHI .    ",
	};

	if (!byte || byte == PUNCH_EIA_LINE_END)
		return byte ? '\n' : '\0';
	for (int i = 0; extras && PUNCH_EIA_EXTRAS[i]; i++)
		if (extras[i] == byte)
			return PUNCH_EIA_EXTRAS[i];
	if (byte != ALL_HOLES && !__builtin_parity(byte))
		return PUNCH_DAMAGED;
	return byte & PUNCH_EIA_LINE_END ? ' ' : rows[byte >> 5][byte & (EIA_PARITY - 1)];
}
