/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LINK_NETLINK_H
#define LINK_NETLINK_H

#include "servo/config.h"

struct refusal {
	int joint; /* or -1 */
	char reason[128];
};

/* Configures the path that @owner_fd owns. Returns 0, or a negative errno with @refusal set. */
int netlink_configure(int owner_fd, const struct servo_config *config, struct refusal *refusal);

#endif
