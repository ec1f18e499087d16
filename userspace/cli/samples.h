/* SPDX-License-Identifier: GPL-2.0-only */
/* The commanded positions as CSV, with every digit that the servo core has. */
#ifndef CLI_SAMPLES_H
#define CLI_SAMPLES_H

#include <linux/swarf.h>

#include "machine/machine.h"

void samples_header(FILE *out, const struct machine *machine);
void samples_row(FILE *out, const struct swarf_status *status);

#endif
