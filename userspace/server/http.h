/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVER_HTTP_H
#define SERVER_HTTP_H

#include "server/service.h"

/* Listens on loopback at service->port; if that is 0, sets it. NULL sets @why. */
struct mg_context *http_start(struct service *service, struct alarm *why);
void http_stop(struct mg_context *context);

#endif
