// SPDX-License-Identifier: GPL-2.0-only
#include "server/query.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *query_of(struct mg_connection *connection)
{
	return mg_get_request_info(connection)->query_string ?: "";
}

int query_text(struct mg_connection *connection, const char *name, int occurrence, char *text,
	       size_t size)
{
	const char *query = query_of(connection);
	int length = mg_get_var2(query, strlen(query), name, text, size, occurrence);

	if (length == -1)
		return 0;
	return length > 0 && strlen(text) == (size_t)length ? 1 : -1;
}

int query_number(struct mg_connection *connection, const char *name, int occurrence, double *number)
{
	char text[32], *end;
	int found = query_text(connection, name, occurrence, text, sizeof(text));

	if (found <= 0)
		return found;
	*number = strtod(text, &end);
	return *end || !isfinite(*number) ? -1 : 1;
}

bool query_has_only(struct mg_connection *connection, const char *names)
{
	const char *query = query_of(connection);

	while (*query) {
		size_t length = strcspn(query, "=&");
		char word[32];

		if (query[length] != '=' || length + 3 > sizeof(word) || memchr(query, ' ', length))
			return false;
		snprintf(word, sizeof(word), " %.*s ", (int)length, query);
		if (!strstr(names, word))
			return false;
		query += strcspn(query, "&");
		query += *query == '&';
	}
	return true;
}
