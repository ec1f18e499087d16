/* SPDX-License-Identifier: GPL-2.0-only */
/* Programs from a request, in files that have no name on disk and go when they are closed. */
#ifndef SERVER_UPLOAD_H
#define SERVER_UPLOAD_H

#include <civetweb.h>

#include "lang/interp.h"
#include "server/protocol.h"

#define UPLOAD_MAX_BYTES (2LL << 30)

struct upload {
	int count;
	struct upload_file {
		FILE *stream;
		char path[32];
		char name[256];
	} file[API_MAX_FILES];
};

/* Returns 0, or an HTTP status with @why set and nothing to close. */
int upload_receive(struct upload *upload, struct mg_connection *connection, struct alarm *why);
void upload_close(struct upload *upload);

#endif
