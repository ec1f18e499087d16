/* SPDX-License-Identifier: GPL-2.0-only */
/* The query string. Each getter returns 1 with the value, 0 if it is absent, or -1 if it is bad. */
#ifndef SERVER_QUERY_H
#define SERVER_QUERY_H

#include <civetweb.h>
#include <stdbool.h>

int query_text(struct mg_connection *connection, const char *name, int occurrence, char *text,
	       size_t size);
int query_number(struct mg_connection *connection, const char *name, int occurrence,
		 double *number);

/* Whether every name in the query is in @names, which is like " feed rapid ". */
bool query_has_only(struct mg_connection *connection, const char *names);

#endif
