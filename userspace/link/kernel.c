// SPDX-License-Identifier: GPL-2.0-only
/* The servo core in swarf.ko. One thread sends, and outlives what it sent: its exit is a stop. */
#include <fcntl.h>
#include <liburing.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "link/link.h"
#include "link/netlink.h"
#include "link/page.h"
#include "link/settings.h"

struct kernel_link {
	struct link link;
	int fd;
	const struct swarf_status *page;
	struct io_uring ring;
	bool has_ring;
	u64 batches; /* sent so far; the user data of the last */
};

static struct kernel_link *kernel_of(struct link *link)
{
	return (struct kernel_link *)link;
}

static int kernel_command(struct link *link, unsigned int request,
			  const struct swarf_command *command)
{
	return ioctl(kernel_of(link)->fd, request, command) ? -errno : 0;
}

/* The status page tells all that earlier batches could. Returns the error of the last, if any. */
static int drain_completions(struct kernel_link *kernel)
{
	struct io_uring_cqe *cqe;
	int error = 0;

	while (!io_uring_peek_cqe(&kernel->ring, &cqe)) {
		if (cqe->user_data == kernel->batches && cqe->res < 0 && cqe->res != -ECANCELED)
			error = cqe->res;
		io_uring_cqe_seen(&kernel->ring, cqe);
	}
	return error;
}

/* A refusal is posted before the submission returns. */
static int kernel_send(struct link *link, const struct swarf_segment *segments, unsigned int count,
		       bool splice)
{
	struct kernel_link *kernel = kernel_of(link);
	struct io_uring_sqe *sqe = io_uring_get_sqe(&kernel->ring);
	struct swarf_batch batch = {
		.segments = (uintptr_t)segments,
		.count = count,
		.segment_size = sizeof(*segments),
	};
	int submitted;

	if (!sqe)
		return -EAGAIN;
	*sqe = (struct io_uring_sqe){
		.opcode = IORING_OP_URING_CMD,
		.fd = kernel->fd,
		.cmd_op = splice ? SWARF_URING_SPLICE : SWARF_URING_PUSH,
		.user_data = ++kernel->batches,
	};
	memcpy((char *)sqe + offsetof(struct io_uring_sqe, cmd), &batch, sizeof(batch));
	submitted = io_uring_submit(&kernel->ring);
	if (submitted == 1)
		return drain_completions(kernel);
	/* The entry stays in the ring, and must not run later with segments that have changed. */
	sqe->opcode = IORING_OP_NOP;
	return submitted < 0 ? submitted : -EAGAIN;
}

static void kernel_status(struct link *link, struct swarf_status *status)
{
	page_read(kernel_of(link)->page, status);
}

static void kernel_elapse(struct link *link, unsigned int ms)
{
	drain_completions(kernel_of(link));
}

static void kernel_close(struct link *link)
{
	struct kernel_link *kernel = kernel_of(link);

	if (kernel->has_ring)
		io_uring_queue_exit(&kernel->ring);
	if (kernel->page != MAP_FAILED)
		munmap((void *)kernel->page, sizeof(*kernel->page));
	if (kernel->fd >= 0)
		close(kernel->fd);
	free(kernel);
}

static const struct link_ops kernel_ops = {
	.command = kernel_command,
	.send = kernel_send,
	.status = kernel_status,
	.elapse = kernel_elapse,
	.close = kernel_close,
};

static const char *open_advice(int error)
{
	switch (error) {
	case ENOENT:
		return "; is swarf.ko loaded, and its overlay applied?";
	case EBUSY:
		return "; another program controls the machine";
	case ENOTTY:
		return "; it is not a swarf device";
	default:
		return "";
	}
}

static int attach(struct kernel_link *kernel, const char *device)
{
	struct swarf_info info;
	int error;

	kernel->fd = open(device, O_RDWR | O_CLOEXEC);
	if (kernel->fd < 0 || ioctl(kernel->fd, SWARF_IOC_INFO, &info))
		return errno;
	kernel->page = mmap(NULL, sizeof(*kernel->page), PROT_READ, MAP_SHARED, kernel->fd, 0);
	if (kernel->page == MAP_FAILED)
		return errno;
	error = io_uring_queue_init(64, &kernel->ring, 0);
	kernel->has_ring = !error;
	return -error;
}

/* The last owner may have left the axes braking. */
static int configure(struct kernel_link *kernel, const struct machine *machine, struct alarm *alarm)
{
	struct servo_config config;
	struct swarf_status status;
	struct refusal refusal;

	do {
		usleep(2 * SWARF_MAX_PERIOD_NS / 1000);
		page_read(kernel->page, &status);
	} while (status.state == SWARF_STATE_STOPPING);
	usleep(2 * SWARF_MAX_PERIOD_NS / 1000);
	settings_of_machine(&config, machine);
	if (netlink_configure(kernel->fd, &config, &refusal))
		return settings_refused(machine, refusal.joint, refusal.reason, alarm);
	return 0;
}

struct link *link_open_kernel(const char *device, const struct machine *machine,
			      struct alarm *alarm)
{
	struct kernel_link *kernel = malloc(sizeof(*kernel));
	int error;

	if (!kernel) {
		alarm_set(alarm, "", NOWHERE, "out of memory");
		return NULL;
	}
	*kernel = (struct kernel_link){ .link.ops = &kernel_ops, .page = MAP_FAILED };
	error = attach(kernel, device);
	if (error)
		alarm_set(alarm, "", NOWHERE, "cannot use %s: %s%s", device, strerror(error),
			  open_advice(error));
	if (error || configure(kernel, machine, alarm)) {
		kernel_close(&kernel->link);
		return NULL;
	}
	return &kernel->link;
}
