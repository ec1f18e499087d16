// SPDX-License-Identifier: GPL-2.0-only
#include "device.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lang/interp.h"
#include "link/netlink.h"
#include "link/page.h"
#include "system.h"

struct machine machine_named(const char *name)
{
	struct machine machine;
	struct alarm alarm;

	require(!machine_load(&machine, name, &alarm));
	return machine;
}

void device_open(struct device *device, const char *path, const struct machine *machine)
{
	struct servo_config config;
	struct refusal refusal;

	*device = (struct device){ .machine = *machine };
	/* The ring of the test before lets go of the file a little after its process has ended. */
	for (int tries = 0; tries < 100 && device->fd <= 0; tries++) {
		usleep(tries ? 20000 : 0);
		device->fd = open(path, O_RDWR | O_CLOEXEC);
	}
	require(device->fd >= 0);
	device->page = mmap(NULL, sizeof(*device->page), PROT_READ, MAP_SHARED, device->fd, 0);
	require(device->page != MAP_FAILED);
	require(!io_uring_queue_init(256, &device->ring, 0));
	while (device_status(device).state != SWARF_STATE_IDLE)
		usleep(10000);
	usleep(10000);
	settings_of_machine(&config, machine);
	require(!netlink_configure(device->fd, &config, &refusal));
	require(!device_command(device, SWARF_IOC_RESET, 0, 0));
	require(!device_command(device, SWARF_IOC_ENABLE, 0, 1));
	require(!device_command(device, SWARF_IOC_OVERRIDE, SWARF_CLASS_FEED, SWARF_OVERRIDE_ONE));
	require(!device_command(device, SWARF_IOC_OVERRIDE, SWARF_CLASS_RAPID, SWARF_OVERRIDE_ONE));
	for (int i = 0; i < machine->axis_count; i++)
		require(!device_command(device, SWARF_IOC_SET_POSITION, i, 0));
}

void device_close(struct device *device)
{
	if (device->ring.ring_fd > 0)
		io_uring_queue_exit(&device->ring);
	munmap((void *)device->page, sizeof(*device->page));
	close(device->fd);
	free(device->segments);
}

struct swarf_status device_status(const struct device *device)
{
	struct swarf_status status;

	page_read(device->page, &status);
	return status;
}

int device_command(struct device *device, unsigned int request, unsigned int index, int64_t value)
{
	struct swarf_command command = { .index = index, .value = value };

	return ioctl(device->fd, request, &command) ? -errno : 0;
}

static void collect(struct device *device, struct planner *planner)
{
	struct swarf_status status = device_status(device);
	struct swarf_segment segment;

	while (planner_next(planner, &segment)) {
		if (device->count % 1024 == 0)
			device->segments = reallocarray(device->segments, device->count + 1024,
							sizeof(segment));
		require(device->segments);
		segment.sequence = status.tail + device->count;
		segment.generation = status.generation;
		device->segments[device->count++] = segment;
	}
}

void device_plan(struct device *device, const char *text)
{
	struct program_file file = { "/tmp/plan.nc", "plan.nc" };
	struct planner *planner = planner_new(&device->machine);
	struct action action = { 0 };
	struct vec position = { 0 };
	struct alarm alarm;
	struct interp *interp = interp_new(&device->machine, &alarm);

	for (int i = 0; i < device->machine.axis_count; i++)
		position.at[i] = pm_to_mm(device_status(device).joint[i].command_pm);
	write_file(file.path, text);
	require(!interp_start(interp, &file, 1, &position, &alarm));
	planner_restart(planner, &position);
	device->count = 0;
	device->pushed = 0;
	while (action.kind != ACTION_END) {
		require(interp_next(interp, &action, &alarm) == INTERP_ACTION);
		if (action.kind == ACTION_END)
			planner_stop(planner);
		else
			planner_move(planner, &action);
		collect(device, planner);
	}
	interp_free(interp);
	planner_free(planner);
}

struct swarf_batch batch_of(const struct swarf_segment *segments, size_t count)
{
	return (struct swarf_batch){ (uintptr_t)segments, count, sizeof(*segments), 0 };
}

struct io_uring_sqe *device_prepare(struct device *device, unsigned int operation,
				    struct swarf_batch batch, uint64_t tag)
{
	struct io_uring_sqe *sqe = io_uring_get_sqe(&device->ring);

	*sqe = (struct io_uring_sqe){ .opcode = IORING_OP_URING_CMD,
				      .fd = device->fd,
				      .cmd_op = operation,
				      .user_data = tag };
	memcpy((char *)sqe + offsetof(struct io_uring_sqe, cmd), &batch, sizeof(batch));
	return sqe;
}

void device_submit(struct device *device, unsigned int operation, struct swarf_batch batch,
		   uint64_t tag)
{
	device_prepare(device, operation, batch, tag);
	require(io_uring_submit(&device->ring) == 1);
}

int device_result(struct device *device, uint64_t *tag)
{
	struct io_uring_cqe *cqe;
	int result;

	while (io_uring_peek_cqe(&device->ring, &cqe))
		device_sleep(device, 1);
	result = cqe->res;
	if (tag)
		*tag = cqe->user_data;
	io_uring_cqe_seen(&device->ring, cqe);
	return result;
}

void device_push(struct device *device)
{
	while (device->pushed < device->count && device_status(device).room >= SWARF_MAX_BATCH) {
		size_t count = min(device->count - device->pushed, (size_t)SWARF_MAX_BATCH);
		struct swarf_segment *first = &device->segments[device->pushed];

		device_submit(device, SWARF_URING_PUSH, batch_of(first, count), 0);
		device->pushed += count;
		require(device_status(device).tail == first->sequence + count);
		device_command(device, SWARF_IOC_HEARTBEAT, 0, 0);
	}
}

void device_run(struct device *device, const char *text)
{
	device_plan(device, text);
	device_push(device);
	require(!device_command(device, SWARF_IOC_START, 0, 0));
}

void device_sleep(struct device *device, int ms)
{
	for (; ms > 0; ms -= 10) {
		device_command(device, SWARF_IOC_HEARTBEAT, 0, 0);
		usleep(min(ms, 10) * 1000);
	}
}

void device_finish(struct device *device)
{
	while (device_status(device).queued_ns) {
		if (!device_status(device).alarms)
			device_push(device);
		device_sleep(device, 10);
	}
	device_sleep(device, 10);
}
