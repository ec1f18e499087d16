// SPDX-License-Identifier: GPL-2.0-only
/* swarfd. Its main thread is the control thread, and the source of the heartbeat. */
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <string.h>

#include "server/http.h"

#define CONTROL_PRIORITY 40 /* under the kernel's interrupt threads, at 50 */

static const char usage[] =
	"usage: swarfd [OPTION]...\n"
	"\n"
	"The controller service. Operate it with swarf run, hold, start, reset and status.\n"
	"\n"
	"  --machine MACHINE  the path of a machine file; with --sim also mill, the default\n"
	"  --device PATH      the servo core in the kernel (default /dev/swarf0)\n"
	"  --sim              a simulated machine, already homed, in place of the device\n"
	"  --print-to PATH    add what DPRNT and BPRNT write to this file, not to standard output\n"
	"  --port PORT        on 127.0.0.1 (default 7927); 0 takes any that is free\n";

struct settings {
	const char *machine, *device, *print_to;
	bool sim;
	int port;
};

/* Returns -1 to go on, or an exit status. */
static int read_arguments(struct settings *settings, int argc, char **argv)
{
	static const struct option options[] = {
		{ "machine", required_argument, NULL, 'm' },
		{ "device", required_argument, NULL, 'd' },
		{ "print-to", required_argument, NULL, 'o' },
		{ "sim", no_argument, NULL, 's' },
		{ "port", required_argument, NULL, 'p' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'm')
			settings->machine = optarg;
		else if (option == 'd')
			settings->device = optarg;
		else if (option == 'o')
			settings->print_to = optarg;
		else if (option == 's')
			settings->sim = true;
		else if (option == 'p')
			settings->port = api_parse_port(optarg);
		else
			break;
	}
	if (option == 'h') {
		fputs(usage, stdout);
		return 0;
	}
	if (option != -1 || optind < argc || settings->port < 0 ||
	    (settings->sim && settings->device)) {
		fputs(usage, stderr);
		return 2;
	}
	/* The limits of a built-in machine are nobody's. */
	if (!settings->sim && !settings->machine) {
		fputs("swarfd: name the machine's file with --machine, or use --sim\n", stderr);
		return 2;
	}
	return -1;
}

static sigset_t end_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	return signals;
}

/* Until a signal has come and the axes have stopped. */
static void control_loop(struct service *service, struct link *link)
{
	unsigned int idle_ms = service->machine->heartbeat_ms < 50 ? 2 : 10, slept_ms = 0;
	sigset_t signals = end_signals();
	bool ending = false, at_rest = false;
	struct alarm ignored;

	while (!ending || !at_rest) {
		struct timespec pause = { .tv_nsec = slept_ms * 1000000L };
		enum control_state state;

		ending |= sigtimedwait(&signals, NULL, &pause) > 0;
		pthread_mutex_lock(&service->lock);
		link_elapse(link, slept_ms);
		state = control_view(service->control)->state;
		at_rest = state == CONTROL_READY || state == CONTROL_ALARM;
		if (ending && !at_rest)
			control_reset(service->control, &ignored);
		slept_ms = control_poll(service->control) ? 1 : idle_ms;
		pthread_mutex_unlock(&service->lock);
	}
}

/* Called after the HTTP threads have started, so that they do not inherit it. */
static void raise_priority(void)
{
	struct sched_param parameter = { .sched_priority = CONTROL_PRIORITY };
	int error = pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameter);

	if (error)
		fprintf(stderr, "swarfd: no real-time priority (%s); load may stop the machine\n",
			strerror(error));
}

static int serve(struct service *service, struct link *link, bool sim, struct alarm *why)
{
	struct mg_context *http;
	pthread_mutexattr_t inherit;

	if (sim && control_home_here(service->control, 0, why))
		return -1;
	pthread_mutexattr_init(&inherit);
	pthread_mutexattr_setprotocol(&inherit, PTHREAD_PRIO_INHERIT);
	pthread_mutex_init(&service->lock, &inherit);
	http = http_start(service, why);
	if (!http)
		return -1;
	if (!sim)
		raise_priority();
	printf("swarfd: listening on " API_HOST ":%d\n", service->port);
	fflush(stdout);
	control_loop(service, link);
	http_stop(http);
	upload_close(&service->program);
	return 0;
}

static int run(const struct settings *settings, struct alarm *why)
{
	struct machine machine;
	struct service service = { .machine = &machine, .port = settings->port };
	struct interp *interp = NULL;
	struct link *link;
	int failed = -1;

	if (machine_load(&machine, settings->machine ?: "mill", why))
		return -1;
	service.printer = settings->print_to ? fopen(settings->print_to, "ae") : stdout;
	if (!service.printer)
		return alarm_set(why, "", NOWHERE, "cannot write %s: %s", settings->print_to,
				 strerror(errno));
	link = settings->sim ? link_open_local(&machine, why) :
			       link_open_kernel(settings->device ?: "/dev/swarf0", &machine, why);
	if (link)
		interp = interp_new(&machine, why);
	if (interp)
		service.control = control_new(&machine, interp, link, why);
	if (service.control)
		failed = serve(&service, link, settings->sim, why);
	control_free(service.control);
	interp_free(interp);
	link_close(link);
	fclose(service.printer);
	return failed;
}

int main(int argc, char **argv)
{
	struct settings settings = { .port = API_DEFAULT_PORT };
	int status = read_arguments(&settings, argc, argv);
	sigset_t signals = end_signals();
	struct alarm why;

	if (status >= 0)
		return status;
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
	signal(SIGPIPE, SIG_IGN);
	if (!run(&settings, &why))
		return 0;
	fputs("swarfd: ", stderr);
	alarm_print(&why, stderr);
	return 1;
}
