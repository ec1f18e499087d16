// SPDX-License-Identifier: GPL-2.0-only
/* swarf status, and the buttons: one request each to a running swarfd. */
#include <getopt.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/client.h"

static const char usage[] =
	"usage: swarf status | hold | start | reset | reverse | forward [OPTION]...\n"
	"       swarf feed | rapid PERCENT [OPTION]...\n"
	"       swarf home --here [OPTION]...\n"
	"\n"
	"Operates a running swarfd. Exit status: 0 if done, 1 if refused, 2 on a wrong call.\n"
	"\n"
	"  --here             enable the drives, and take where they stand as machine zero\n"
	"  --json             print the status after the request, as JSON\n" CLIENT_PORT_HELP;

static void print_status(const json_t *status)
{
	const json_t *cycle = json_object_get(status, "cycle");
	const json_t *axes = json_object_get(status, "axes");

	printf("state    %s%s%s%s\n", json_text_of(status, "state"),
	       *json_text_of(status, "prompt") ? ": " : "", json_text_of(status, "prompt"),
	       json_is_true(json_object_get(status, "homed")) ? "" : ", not homed");
	if (json_is_object(cycle))
		printf("program  %s, line %.0f, %.0f%% %s\n", json_text_of(cycle, "file"),
		       json_number_of(cycle, "line"), 100 * json_number_of(cycle, "progress"),
		       json_text_of(cycle, "result"));
	printf("tool     %.0f at %.0f rpm\n", json_number_of(status, "tool"),
	       json_number_of(status, "spindle_rpm"));
	printf("override feed %.0f%%, rapid %.0f%%\n", json_number_of(status, "feed_override"),
	       json_number_of(status, "rapid_override"));
	printf("\n%-4s %12s %12s\n", "axis", "work", "machine");
	for (size_t i = 0; i < json_array_size(axes); i++) {
		const json_t *axis = json_array_get(axes, i);

		printf("%-4s %12.3f %12.3f\n", json_text_of(axis, "name"),
		       json_number_of(axis, "work"), json_number_of(axis, "machine"));
	}
	fflush(stdout);
	if (json_is_object(json_object_get(status, "alarm")))
		client_print_alarm(json_object_get(status, "alarm"));
}

/* Returns false if the arguments do not suit the command. */
static bool make_route(char *route, size_t size, const char *command, bool here, int count,
		       char **arguments)
{
	double percent;
	char *end;

	if (strcmp(command, "feed") && strcmp(command, "rapid")) {
		snprintf(route, size, "%s%s", command, here ? "?here=1" : "");
		return !count && (!here || !strcmp(command, "home"));
	}
	if (count != 1 || here)
		return false;
	percent = strtod(arguments[0], &end);
	snprintf(route, size, "%s?percent=%.2f", command, percent);
	return end != arguments[0] && (!*end || !strcmp(end, "%"));
}

static int request(const struct call *call, bool json)
{
	json_t *status = client_call(call);

	if (!status)
		return CLI_ALARM;
	if (json) {
		json_dumpf(status, stdout, JSON_REAL_PRECISION(15));
		putchar('\n');
	} else if (!strcmp(call->method, "GET")) {
		print_status(status);
	}
	json_decref(status);
	return CLI_OK;
}

int cli_operate(int argc, char **argv)
{
	static const struct option options[] = {
		{ "port", required_argument, NULL, 'p' },
		{ "json", no_argument, NULL, 'j' },
		{ "here", no_argument, NULL, 'H' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	char route[64];
	struct call call = { .method = strcmp(argv[0], "status") ? "POST" : "GET", .route = route };
	bool json = false, here = false;
	const char *port = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'h' || option == '?') {
			fputs(usage, option == 'h' ? stdout : stderr);
			return option == 'h' ? CLI_OK : CLI_USAGE;
		}
		json |= option == 'j';
		here |= option == 'H';
		port = option == 'p' ? optarg : port;
	}
	if (!make_route(route, sizeof(route), argv[0], here, argc - optind, argv + optind)) {
		fputs(usage, stderr);
		return CLI_USAGE;
	}
	call.port = client_port(port);
	return call.port < 0 ? CLI_USAGE : request(&call, json);
}
