/* SPDX-License-Identifier: GPL-2.0-only */
/* What the control thread shares with the threads that serve HTTP. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include <pthread.h>

#include "control/control.h"
#include "server/upload.h"

struct service {
	const struct machine *machine;
	FILE *printer;
	int port;

	/* Never held while a client is read or written, since the heartbeat needs it too. */
	pthread_mutex_t lock;
	struct control *control;
	struct upload program; /* the files of the last cycle */
};

#endif
