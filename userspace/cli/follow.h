/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CLI_FOLLOW_H
#define CLI_FOLLOW_H

#include <jansson.h>

/* Shows the progress of the cycle in @status, which it takes, to its end. Returns a cli_status. */
int follow_cycle(int port, json_t *status);

#endif
