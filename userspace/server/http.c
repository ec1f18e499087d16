// SPDX-License-Identifier: GPL-2.0-only
/* From a connection to a route and back. */
#include "server/http.h"

#include <string.h>

#include "server/query.h"
#include "server/report.h"
#include "server/routes.h"

#define fail(request, status, ...) (alarm_set(&(request)->why, "", NOWHERE, __VA_ARGS__), status)

/* A web page can reach loopback too: directly, with an Origin, or under a name of its own. */
static bool from_this_computer(struct mg_connection *connection)
{
	const char *host = mg_get_header(connection, "Host") ?: "";
	size_t length = strcspn(host, ":");

	return !mg_get_header(connection, "Origin") && length == strlen("localhost") &&
	       (!strncasecmp(host, "localhost", length) || !strncmp(host, API_HOST, length));
}

static int serve(struct request *request, struct control_view *view)
{
	const struct mg_request_info *info = mg_get_request_info(request->connection);
	struct service *service = request->service;
	const struct api_route *route = NULL;
	int status = 0;

	if (!from_this_computer(request->connection))
		return fail(request, 403, "requests from web pages and other hosts are refused");
	if (info->local_uri && !strncmp(info->local_uri, API_PREFIX, strlen(API_PREFIX)))
		route = api_route_find(info->local_uri + strlen(API_PREFIX));
	if (!route)
		return fail(request, 404, "there is no such route");
	if (strcmp(info->request_method, route->method))
		return fail(request, 405, "this route takes %s", route->method);
	if (!query_has_only(request->connection, route->parameters))
		return fail(request, 400, "the query has a name that this route does not take");
	if (route->takes_files)
		status = upload_receive(&request->upload, request->connection, &request->why);
	if (status)
		return status;

	pthread_mutex_lock(&service->lock);
	status = route->act ? route->act(request) : 0;
	*view = *control_view(service->control);
	pthread_mutex_unlock(&service->lock);
	upload_close(&request->upload);
	return status;
}

static void reply(struct mg_connection *connection, int status, json_t *body)
{
	char *text = json_dumps(body, JSON_COMPACT | JSON_REAL_PRECISION(15));

	if (text)
		mg_printf(connection,
			  "HTTP/1.1 %d %s\r\nContent-Type: application/json\r\n"
			  "Content-Length: %zu\r\nCache-Control: no-store\r\n"
			  "X-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n%s\n",
			  status, mg_get_response_code_text(connection, status), strlen(text) + 1,
			  text);
	else
		mg_send_http_error(connection, 500, "out of memory");
	free(text);
	json_decref(body);
}

static int on_request(struct mg_connection *connection)
{
	struct request request = {
		.service = mg_get_user_data(mg_get_context(connection)),
		.connection = connection,
	};
	struct control_view view;
	int status = serve(&request, &view);

	if (status)
		reply(connection, status, json_pack("{s:o}", "error", report_alarm(&request.why)));
	else
		reply(connection, 200, report_status(request.service->machine, &view));
	return status ?: 200;
}

struct mg_context *http_start(struct service *service, struct alarm *why)
{
	struct mg_callbacks callbacks = { .begin_request = on_request };
	char address[32];
	const char *options[] = {
		"listening_ports", address, "num_threads", "16", "request_timeout_ms", "5000", NULL,
	};
	struct mg_server_port port;
	struct mg_context *context;

	snprintf(address, sizeof(address), API_HOST ":%d", service->port);
	mg_init_library(0);
	context = mg_start(&callbacks, service, options);
	if (!context) {
		alarm_set(why, "", NOWHERE, "cannot listen on %s; is the port in use?", address);
		mg_exit_library();
		return NULL;
	}
	if (mg_get_server_ports(context, 1, &port) == 1)
		service->port = port.port;
	return context;
}

void http_stop(struct mg_context *context)
{
	mg_stop(context);
	mg_exit_library();
}
