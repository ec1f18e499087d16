/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "server/service.h"

struct request {
	struct service *service;
	struct mg_connection *connection;
	struct upload upload;
	struct alarm why;
};

struct api_route {
	const char *method;
	const char *name;	/* after API_PREFIX */
	const char *parameters; /* as for query_has_only() */
	bool takes_files;
	/* Runs under the lock. Returns 0, or an HTTP status with request->why set. May be NULL. */
	int (*act)(struct request *request);
};

const struct api_route *api_route_find(const char *name);

#endif
