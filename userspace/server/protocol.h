/* SPDX-License-Identifier: GPL-2.0-only */
/* What swarfd and its clients agree on. docs/service.md has the routes. */
#ifndef SERVER_PROTOCOL_H
#define SERVER_PROTOCOL_H

#include <stdlib.h>

#define API_HOST "127.0.0.1"
#define API_DEFAULT_PORT 7927
#define API_PREFIX "/api/v1/"
#define API_MAX_FILES 64

/* A port from 0 to 65535, or -1. */
static inline int api_parse_port(const char *text)
{
	char *end;
	long port = strtol(text, &end, 10);

	return end == text || *end || port < 0 || port > 65535 ? -1 : (int)port;
}

#endif
