/* SPDX-License-Identifier: GPL-2.0-only */
/* The codes of punched tape, in which a control's serial port still sends programs. */
#ifndef BASE_PUNCH_H
#define BASE_PUNCH_H

/* The percent sign that opens a tape, and the line end of EIA. */
#define PUNCH_ISO_START 0xa5
#define PUNCH_EIA_START 0x0b
#define PUNCH_EIA_LINE_END 0x80

/* Stands for a byte with the wrong parity. */
#define PUNCH_DAMAGED 0x80

/* EIA has no codes of its own for these. */
#define PUNCH_EIA_EXTRAS "*=#[]"

/* The ASCII character of @byte; a space if it has none. */
int punch_from_iso(int byte);
/* @extras holds the codes of PUNCH_EIA_EXTRAS, or is NULL. */
int punch_from_eia(int byte, const int *extras);

#endif
