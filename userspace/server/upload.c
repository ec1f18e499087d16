// SPDX-License-Identifier: GPL-2.0-only
#include "server/upload.h"

#include <errno.h>
#include <string.h>

#include "server/query.h"

#define fail(why, status, ...) (alarm_set(why, "", NOWHERE, __VA_ARGS__), status)

/* A program that was cut short must never run. */
static int copy_body(struct mg_connection *connection, FILE *to, long long size, struct alarm *why)
{
	char buffer[16384];

	while (size > 0) {
		int got = mg_read(connection, buffer,
				  size < (long long)sizeof(buffer) ? (size_t)size : sizeof(buffer));

		if (got <= 0)
			return fail(why, 400, "the upload ended %lld bytes early", size);
		if (fwrite(buffer, got, 1, to) != 1)
			break;
		size -= got;
	}
	if (size || fflush(to))
		return fail(why, 507, "cannot keep the program: %s", strerror(errno));
	return 0;
}

static int receive_file(struct upload *upload, struct mg_connection *connection, long long *left,
			struct alarm *why)
{
	struct upload_file *file = &upload->file[upload->count];
	double size = (double)*left;

	if (query_text(connection, "name", upload->count, file->name, sizeof(file->name)) <= 0)
		return fail(why, 400, "each file needs a name of 1 to 255 bytes");
	if (query_number(connection, "size", upload->count, &size) < 0 || size < 0 ||
	    size > (double)*left || size != floor(size))
		return fail(why, 400, "a size does not fit the body");
	for (char *c = file->name; *c; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';
	file->stream = tmpfile();
	if (!file->stream)
		return fail(why, 507, "cannot keep the program: %s", strerror(errno));
	upload->count++;
	snprintf(file->path, sizeof(file->path), "/proc/self/fd/%d", fileno(file->stream));
	*left -= (long long)size;
	return copy_body(connection, file->stream, (long long)size, why);
}

int upload_receive(struct upload *upload, struct mg_connection *connection, struct alarm *why)
{
	long long left = mg_get_request_info(connection)->content_length;
	int status;

	upload->count = 0;
	if (left < 0)
		return fail(why, 411, "the request needs a Content-Length");
	if (left > UPLOAD_MAX_BYTES)
		return fail(why, 413, "%lld bytes are more than the limit of 2 GiB", left);
	do {
		status = upload->count < API_MAX_FILES ?
				 receive_file(upload, connection, &left, why) :
				 fail(why, 413, "there are more than %d files", API_MAX_FILES);
	} while (!status && left);
	if (status)
		upload_close(upload);
	return status;
}

void upload_close(struct upload *upload)
{
	while (upload->count)
		fclose(upload->file[--upload->count].stream);
}
