// SPDX-License-Identifier: GPL-2.0-only
/* swarf run: sends a program to swarfd, and starts it. */
#include <civetweb.h>
#include <errno.h>
#include <getopt.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "cli/client.h"
#include "cli/follow.h"
#include "server/protocol.h"

/* Keeps the query of the most files within the 16 KiB that the service takes. */
#define MOST_NAME_BYTES 64

static const char usage[] =
	"usage: swarf run [OPTION]... FILE [LIBRARY]...\n"
	"\n"
	"Runs the first program in FILE on the machine, and shows its progress. Ctrl-C is a feed hold.\n"
	"Exit status: 0 at the end of the program, 1 if it did not get there, 2 on a wrong call.\n"
	"\n"
	"  --optional-stop    stop at M01\n"
	"  --block-skip N     turn on optional block skip switch N, 1 to 9\n"
	"  --detach           return as soon as the program has started\n" CLIENT_PORT_HELP;

struct job {
	FILE *route; /* writes to call.route */
	struct call call;
	FILE *files[API_MAX_FILES];
	bool detach;
};

static void add_parameter(struct job *job, const char *name, const char *value)
{
	size_t length = strlen(value);
	char encoded[3 * MOST_NAME_BYTES + 1];

	if (length > MOST_NAME_BYTES)
		value += length - MOST_NAME_BYTES;
	mg_url_encode(value, encoded, sizeof(encoded));
	fprintf(job->route, "%s=%s&", name, encoded);
}

static int add_file(struct job *job, const char *path)
{
	FILE *file = fopen(path, "rbe");
	struct stat about;

	if (!file) {
		fprintf(stderr, "swarf: cannot open %s: %s\n", path, strerror(errno));
		return -1;
	}
	job->files[job->call.file_count++] = file;
	if (fstat(fileno(file), &about) || !S_ISREG(about.st_mode)) {
		fprintf(stderr, "swarf: %s is not a regular file\n", path);
		return -1;
	}
	add_parameter(job, "name", path);
	fprintf(job->route, "size=%lld&", (long long)about.st_size);
	job->call.size += about.st_size;
	return 0;
}

/* Returns -1 to go on, or an exit status. */
static int read_arguments(struct job *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "port", required_argument, NULL, 'p' },
		{ "optional-stop", no_argument, NULL, 'o' },
		{ "block-skip", required_argument, NULL, 'b' },
		{ "detach", no_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	const char *port = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		if (option == 'p')
			port = optarg;
		else if (option == 'o')
			add_parameter(job, "optional_stop", "1");
		else if (option == 'b')
			add_parameter(job, "block_skip", optarg);
		else if (option == 'd')
			job->detach = true;
		else
			break;
	}
	if (option != -1 || optind == argc || argc - optind > API_MAX_FILES) {
		fputs(usage, option == 'h' ? stdout : stderr);
		return option == 'h' ? CLI_OK : CLI_USAGE;
	}
	for (int i = optind; i < argc; i++)
		if (add_file(job, argv[i]))
			return CLI_USAGE;
	job->call.port = client_port(port);
	return job->call.port < 0 ? CLI_USAGE : -1;
}

static int start(const struct job *job)
{
	json_t *status = client_call(&job->call);

	if (!status)
		return CLI_ALARM;
	if (!job->detach)
		return follow_cycle(job->call.port, status);
	json_decref(status);
	return CLI_OK;
}

int cli_run(int argc, char **argv)
{
	struct job job = { .call = { .method = "POST", .files = job.files } };
	char *route = NULL;
	size_t size;
	int result;

	job.route = open_memstream(&route, &size);
	if (!job.route) {
		perror("swarf");
		return CLI_USAGE;
	}
	fputs("run?", job.route);
	result = read_arguments(&job, argc, argv);
	fclose(job.route);
	job.call.route = route;
	if (result < 0)
		result = start(&job);
	for (int i = 0; i < job.call.file_count; i++)
		fclose(job.files[i]);
	free(route);
	return result;
}
