// SPDX-License-Identifier: GPL-2.0-only
#include "cli/client.h"

#include <civetweb.h>
#include <signal.h>

#include "cli/cli.h"
#include "server/protocol.h"

#define REPLY_TIMEOUT_MS 60000

const char *json_text_of(const json_t *object, const char *name)
{
	return json_string_value(json_object_get(object, name)) ?: "";
}

double json_number_of(const json_t *object, const char *name)
{
	return json_number_value(json_object_get(object, name));
}

int client_port(const char *option)
{
	const char *text = option ?: getenv("SWARF_PORT");
	int port = text ? api_parse_port(text) : API_DEFAULT_PORT;

	if (port > 0)
		return port;
	fputs("swarf: a port is a number from 1 to 65535\n", stderr);
	return -1;
}

void client_print_alarm(const json_t *json)
{
	struct place place = { json_text_of(json, "file"), json_number_of(json, "line"),
			       json_number_of(json, "column") };
	struct alarm alarm;

	alarm_set(&alarm, json_text_of(json, "code"), place, "%s", json_text_of(json, "message"));
	snprintf(alarm.source, sizeof(alarm.source), "%s", json_text_of(json, "source"));
	snprintf(alarm.calls, sizeof(alarm.calls), "%s", json_text_of(json, "calls"));
	alarm.caret = json_number_of(json, "caret");
	cli_report(&alarm, CLI_ALARM);
}

/* A write that fails is left to the reply, or its absence, to explain. */
static void send_request(struct mg_connection *connection, const struct call *call)
{
	char buffer[16384];
	size_t size;

	mg_printf(connection,
		  "%s " API_PREFIX "%s HTTP/1.1\r\nHost: " API_HOST ":%d\r\n"
		  "Content-Length: %lld\r\nConnection: close\r\n\r\n",
		  call->method, call->route, call->port, call->size);
	for (int i = 0; i < call->file_count; i++)
		while ((size = fread(buffer, 1, sizeof(buffer), call->files[i])) > 0)
			if (mg_write(connection, buffer, size) != (int)size)
				return;
}

static size_t read_body(void *buffer, size_t size, void *connection)
{
	return mg_read(connection, buffer, size);
}

static json_t *exchange(struct mg_connection *connection, const struct call *call)
{
	char error[128];
	json_t *reply = NULL;

	send_request(connection, call);
	if (mg_get_response(connection, error, sizeof(error), REPLY_TIMEOUT_MS) >= 0)
		reply = json_load_callback(read_body, connection, 0, NULL);
	if (json_object_get(reply, "state"))
		return reply;
	if (json_object_get(reply, "error"))
		client_print_alarm(json_object_get(reply, "error"));
	else
		fprintf(stderr, "swarf: no proper reply from port %d\n", call->port);
	json_decref(reply);
	return NULL;
}

json_t *client_call(const struct call *call)
{
	struct mg_connection *connection;
	json_t *reply = NULL;
	char error[128];

	signal(SIGPIPE, SIG_IGN);
	mg_init_library(0);
	connection = mg_connect_client(API_HOST, call->port, 0, error, sizeof(error));
	if (connection) {
		reply = exchange(connection, call);
		mg_close_connection(connection);
	} else {
		fprintf(stderr, "swarf: nothing answers on " API_HOST ":%d; is swarfd running?\n",
			call->port);
	}
	mg_exit_library();
	return reply;
}
