// SPDX-License-Identifier: GPL-2.0-only
#include "system.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "device.h"

#define MOST_RECORDS 40000

void write_file(const char *path, const char *text)
{
	FILE *file = fopen(path, "we");

	require(file && fputs(text, file) >= 0 && !fclose(file));
}

const char *read_file(const char *path)
{
	static char line[256];
	FILE *file = fopen(path, "re");

	require(file && fgets(line, sizeof(line), file));
	fclose(file);
	line[strcspn(line, "\n")] = '\0';
	return line;
}

long long read_number(const char *path)
{
	return strtoll(read_file(path), NULL, 0);
}

int count_lines_with(const char *path, const char *text)
{
	FILE *file = fopen(path, "re");
	char line[512];
	int count = 0;

	require(file);
	while (fgets(line, sizeof(line), file))
		count += !!strstr(line, text);
	fclose(file);
	return count;
}

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

pid_t spawn(const char *const *argv)
{
	pid_t child = fork();

	require(child >= 0);
	if (!child) {
		int null = open("/dev/null", O_WRONLY);

		dup2(null, STDOUT_FILENO);
		dup2(null, STDERR_FILENO);
		execvp(argv[0], (char *const *)argv);
		_exit(127);
	}
	return child;
}

int run_to_end(const char *const *argv)
{
	int status;

	require(waitpid(spawn(argv), &status, 0) > 0);
	return status;
}

pid_t service_start(const char *device, const char *machine)
{
	pid_t service = spawn(COMMAND("swarfd", "--device", device, "--machine", machine));

	while (run_to_end(COMMAND("swarf", "reset"))) {
		require(!waitpid(service, NULL, WNOHANG));
		usleep(20000);
	}
	require(!run_to_end(COMMAND("swarf", "home", "--here")));
	return service;
}

FILE *recorder_open(int path)
{
	char name[64];
	FILE *recorder;

	snprintf(name, sizeof(name), "/sys/kernel/debug/swarf/swarf%d/record", path);
	recorder = fdopen(open(name, O_RDONLY | O_NONBLOCK | O_CLOEXEC), "r");
	require(recorder);
	return recorder;
}

struct record *recorder_take(FILE *recorder, size_t *count)
{
	struct record *records = calloc(MOST_RECORDS, sizeof(*records));
	char line[512];

	for (*count = 0; *count < MOST_RECORDS && fgets(line, sizeof(line), recorder); ++*count) {
		struct record *record = &records[*count];

		require(sscanf(line, "%llu %llu %*u %u %x %*u %*d %lld %lld %lld", &record->tick,
			       &record->time_ns, &record->state, &record->alarms,
			       &record->position_pm[0], &record->position_pm[1],
			       &record->position_pm[2]) == 7);
		require(record->tick == records[0].tick + *count);
	}
	fclose(recorder);
	return records;
}
