/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests to a running swarfd. */
#ifndef CLI_CLIENT_H
#define CLI_CLIENT_H

#include <jansson.h>
#include <stdio.h>

#define CLIENT_PORT_HELP \
	"  --port PORT        of swarfd on 127.0.0.1 (default: SWARF_PORT, or 7927)\n"

struct call {
	int port;
	const char *method;
	const char *route; /* with its query */
	FILE *const *files;
	int file_count;
	long long size; /* of all the files */
};

/* From --port, if @option is not NULL, or the environment. Returns -1 with the reason on stderr. */
int client_port(const char *option);

/* Returns the status that the service replied with, or NULL with the reason on stderr. */
json_t *client_call(const struct call *call);

/* As alarm_print() does, to stderr. */
void client_print_alarm(const json_t *alarm);

/* "" and 0 where the member is missing or null. */
const char *json_text_of(const json_t *object, const char *name);
double json_number_of(const json_t *object, const char *name);

#endif
