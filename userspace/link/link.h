/* SPDX-License-Identifier: GPL-2.0-only */
/* The way to a servo core, in the kernel or in this process. Errors are negative errnos. */
#ifndef LINK_LINK_H
#define LINK_LINK_H

#include <linux/swarf.h>

#include "machine/machine.h"

struct link;

struct link_ops {
	int (*command)(struct link *link, unsigned int request,
		       const struct swarf_command *command);
	int (*send)(struct link *link, const struct swarf_segment *segments, unsigned int count,
		    bool splice);
	void (*status)(struct link *link, struct swarf_status *status);
	void (*elapse)(struct link *link, unsigned int ms);
	void (*close)(struct link *link);
};

struct link {
	const struct link_ops *ops;
};

/* Becomes the owner of @device and configures it for @machine. NULL sets @alarm. */
struct link *link_open_kernel(const char *device, const struct machine *machine,
			      struct alarm *alarm);

/* A core of its own, on the pinless drive. Its time passes in link_elapse() and link_tick(). */
struct link *link_open_local(const struct machine *machine, struct alarm *alarm);

/* One tick of a local link, at once. */
void link_tick(struct link *link);

/* Tells the link that its user has slept for @ms. */
static inline void link_elapse(struct link *link, unsigned int ms)
{
	link->ops->elapse(link, ms);
}

static inline int link_command(struct link *link, unsigned int request, unsigned int index,
			       int64_t value)
{
	struct swarf_command command = { .index = index, .value = value };

	return link->ops->command(link, request, &command);
}

/* Takes all @count segments, at most SWARF_MAX_BATCH, or none. */
static inline int link_push(struct link *link, const struct swarf_segment *segments,
			    unsigned int count)
{
	return link->ops->send(link, segments, count, false);
}

static inline int link_splice(struct link *link, const struct swarf_segment *segments,
			      unsigned int count)
{
	return link->ops->send(link, segments, count, true);
}

static inline void link_status(struct link *link, struct swarf_status *status)
{
	link->ops->status(link, status);
}

static inline void link_close(struct link *link)
{
	if (link)
		link->ops->close(link);
}

#endif
