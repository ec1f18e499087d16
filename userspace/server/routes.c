// SPDX-License-Identifier: GPL-2.0-only
/* What each route does to the control. */
#include "server/routes.h"

#include <string.h>

#include "server/query.h"

#define HTTP_BAD_REQUEST 400
#define HTTP_CONFLICT 409

/* Stepper drives ignore pulses for up to 200 ms after they are enabled. */
#define DRIVE_SETTLE_MS 250

static int conflict_if(int failed)
{
	return failed ? HTTP_CONFLICT : 0;
}

static int bad(struct request *request, const char *reason)
{
	alarm_set(&request->why, "", NOWHERE, "%s", reason);
	return HTTP_BAD_REQUEST;
}

static int read_cycle_options(struct request *request, struct cycle_options *options)
{
	double value = 0;
	int found = query_number(request->connection, "optional_stop", 0, &value);

	if (found < 0 || (value != 0 && value != 1))
		return bad(request, "optional_stop is 0 or 1");
	options->optional_stop = value == 1;
	for (int i = 0;; i++) {
		found = query_number(request->connection, "block_skip", i, &value);
		if (!found)
			return 0;
		if (found < 0 || value < 1 || value > 9 || value != floor(value))
			return bad(request, "block_skip is a switch from 1 to 9");
		options->block_skip |= 1U << (int)value;
	}
}

static int run(struct request *request)
{
	struct service *service = request->service;
	struct upload *upload = &request->upload, last = service->program;
	struct program_file files[API_MAX_FILES];
	struct cycle_options options = { .printer = service->printer };
	int status = read_cycle_options(request, &options);

	if (status)
		return status;
	for (int i = 0; i < upload->count; i++)
		files[i] = (struct program_file){ upload->file[i].path, upload->file[i].name };
	if (control_run(service->control, files, upload->count, &options, &request->why))
		return HTTP_CONFLICT;
	/* The old files go with the request, outside the lock. */
	service->program = *upload;
	*upload = last;
	return 0;
}

static int home(struct request *request)
{
	double here = 0;

	if (query_number(request->connection, "here", 0, &here) <= 0 || here != 1) {
		alarm_set(&request->why, "SW0001", NOWHERE,
			  "homing on switches is not built: put the axes at zero, and home here");
		return HTTP_BAD_REQUEST;
	}
	return conflict_if(
		control_home_here(request->service->control, DRIVE_SETTLE_MS, &request->why));
}

static int hold(struct request *request)
{
	return conflict_if(control_hold(request->service->control, &request->why));
}

static int start(struct request *request)
{
	return conflict_if(control_start(request->service->control, &request->why));
}

static int reset(struct request *request)
{
	return conflict_if(control_reset(request->service->control, &request->why));
}

static int reverse(struct request *request)
{
	return conflict_if(control_reverse(request->service->control, true, &request->why));
}

static int forward(struct request *request)
{
	return conflict_if(control_reverse(request->service->control, false, &request->why));
}

static int set_override(struct request *request, enum swarf_class rate_class)
{
	double percent;

	if (query_number(request->connection, "percent", 0, &percent) <= 0)
		return bad(request, "the override needs a number, in percent");
	if (control_override(request->service->control, rate_class, percent, &request->why))
		return HTTP_BAD_REQUEST;
	return 0;
}

static int feed(struct request *request)
{
	return set_override(request, SWARF_CLASS_FEED);
}

static int rapid(struct request *request)
{
	return set_override(request, SWARF_CLASS_RAPID);
}

static const struct api_route routes[] = {
	{ "GET", "status", "", false, NULL },
	{ "POST", "run", " name size optional_stop block_skip ", true, run },
	{ "POST", "home", " here ", false, home },
	{ "POST", "hold", "", false, hold },
	{ "POST", "start", "", false, start },
	{ "POST", "reset", "", false, reset },
	{ "POST", "reverse", "", false, reverse },
	{ "POST", "forward", "", false, forward },
	{ "POST", "feed", " percent ", false, feed },
	{ "POST", "rapid", " percent ", false, rapid },
};

const struct api_route *api_route_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(routes); i++)
		if (!strcmp(routes[i].name, name))
			return &routes[i];
	return NULL;
}
