/* SPDX-License-Identifier: GPL-2.0-only */
/* The bodies of the API's replies. */
#ifndef SERVER_REPORT_H
#define SERVER_REPORT_H

#include <jansson.h>

#include "control/control.h"

json_t *report_status(const struct machine *machine, const struct control_view *view);
json_t *report_alarm(const struct alarm *alarm);

#endif
