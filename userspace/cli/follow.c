// SPDX-License-Identifier: GPL-2.0-only
/* The progress line of swarf run. */
#include "cli/follow.h"

#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "cli/client.h"

#define POLL_US 200000

/* In a log, a line is added for each tenth of the program and each change of state. */
#define LOG_STEPS 10

struct display {
	bool terminal;
	int step;
	char state[320];
};

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number)
{
	interrupted = 1;
}

static void print_line(const json_t *status, const char *state)
{
	const json_t *cycle = json_object_get(status, "cycle");
	const json_t *axes = json_object_get(status, "axes");
	long seconds = json_number_of(cycle, "seconds");

	printf("%3d%%  %2ld:%02ld  line %-6.0f", (int)(100 * json_number_of(cycle, "progress")),
	       seconds / 60, seconds % 60, json_number_of(cycle, "line"));
	for (size_t i = 0; i < json_array_size(axes); i++)
		printf(" %s%-9.3f", json_text_of(json_array_get(axes, i), "name"),
		       json_number_of(json_array_get(axes, i), "work"));
	printf(" %s", state);
}

static void show(struct display *display, const json_t *status, const char *result)
{
	int step = LOG_STEPS * json_number_of(json_object_get(status, "cycle"), "progress");
	const char *prompt = json_text_of(status, "prompt");
	char state[sizeof(display->state)];

	if (*prompt)
		snprintf(state, sizeof(state), "%s, then: swarf start", prompt);
	else
		snprintf(state, sizeof(state), "%s",
			 *result ? result : json_text_of(status, "state"));
	if (display->terminal) {
		/* With wrapping off, a long line is cut and not repeated. */
		fputs("\r\033[K\033[?7l", stdout);
		print_line(status, state);
		fputs(*result ? "\033[?7h\n" : "\033[?7h", stdout);
	} else if (step != display->step || strcmp(state, display->state)) {
		print_line(status, state);
		putchar('\n');
	}
	fflush(stdout);
	display->step = step;
	memcpy(display->state, state, sizeof(state));
}

static int hold(int port)
{
	json_t *status =
		client_call(&(struct call){ .port = port, .method = "POST", .route = "hold" });

	if (status)
		fputs("\nswarf: feed hold. Go on with 'swarf start', or end with 'swarf reset'.\n",
		      stderr);
	json_decref(status);
	return CLI_ALARM;
}

/* Returns -1 while the cycle goes on. */
static int look(struct display *display, const json_t *status, double number)
{
	const json_t *cycle = json_object_get(status, "cycle");
	const char *result = json_text_of(cycle, "result");

	if (json_number_of(cycle, "number") != number) {
		fputs("\nswarf: the program has ended, and another was started\n", stderr);
		return CLI_ALARM;
	}
	show(display, status, result);
	if (!*result)
		return -1;
	if (json_is_object(json_object_get(status, "alarm")))
		client_print_alarm(json_object_get(status, "alarm"));
	return strcmp(result, "finished") ? CLI_ALARM : CLI_OK;
}

int follow_cycle(int port, json_t *status)
{
	double number = json_number_of(json_object_get(status, "cycle"), "number");
	struct display display = { .terminal = isatty(STDOUT_FILENO) };

	signal(SIGINT, on_interrupt);
	signal(SIGTERM, on_interrupt);
	while (status) {
		int verdict = look(&display, status, number);

		json_decref(status);
		if (verdict >= 0)
			return verdict;
		usleep(POLL_US);
		if (interrupted)
			return hold(port);
		status = client_call(
			&(struct call){ .port = port, .method = "GET", .route = "status" });
	}
	return interrupted ? hold(port) : CLI_ALARM;
}
