// SPDX-License-Identifier: GPL-2.0-only
/* Batches of segments through IORING_OP_URING_CMD. Each completes when it has run. */
#include <linux/io_uring/cmd.h>
#include <linux/uaccess.h>

#include "path.h"
#include "trace.h"

/* Whoever takes it off the path's list completes it. */
struct pending {
	struct list_head node;
	u64 end; /* the sequence after its last segment */
	u32 generation;
	s32 result;
};

static struct pending *pending_of(struct io_uring_cmd *cmd)
{
	return io_uring_cmd_to_pdu(cmd, struct pending);
}

static void post(struct io_uring_cmd *cmd, unsigned int issue_flags)
{
	io_uring_cmd_done(cmd, pending_of(cmd)->result, 0, issue_flags);
}

static void finish(struct pending *pending, bool ran)
{
	if (!ran)
		pending->result = -ECANCELED;
	list_del_init(&pending->node);
	io_uring_cmd_complete_in_task(container_of((void *)pending, struct io_uring_cmd, pdu),
				      post);
}

/* Sets the tick to watch for @pending, unless its fate is already known. */
static bool settled(struct swarf_path *path, const struct pending *pending, bool *ran)
{
	guard(raw_spinlock_irqsave)(&path->lock);
	*ran = path->servo.retired >= pending->end;
	if (*ran || pending->generation != path->servo.queue.generation)
		return true;
	path->wake_retired = pending->end;
	return false;
}

void swarf_uring_reap(struct swarf_path *path)
{
	struct pending *pending, *next;
	bool ran;

	lockdep_assert_held(&path->owner_lock);
	list_for_each_entry_safe(pending, next, &path->pending, node) {
		if (!settled(path, pending, &ran))
			break;
		finish(pending, ran);
	}
}

/* Batches that lie wholly before a splice live on in the new generation. */
static void splice_pending(struct swarf_path *path, u64 boundary, u32 generation)
{
	struct pending *pending, *next;

	list_for_each_entry_safe(pending, next, &path->pending, node) {
		if (pending->end > boundary)
			finish(pending, false);
		else
			pending->generation = generation;
	}
}

static int copy_segments(struct swarf_path *path, const struct swarf_batch *batch)
{
	const void __user *from = u64_to_user_ptr(batch->segments);

	for (u32 i = 0; i < batch->count; i++, from += batch->segment_size) {
		int error = copy_struct_from_user(servo_intake_slot(&path->servo, i),
						  sizeof(struct swarf_segment), from,
						  batch->segment_size);

		if (error)
			return error;
	}
	return 0;
}

static int take_segments(struct swarf_path *path, u32 count, bool splice)
{
	struct servo *servo = &path->servo;
	int error;

	scoped_guard(raw_spinlock_irqsave, &path->lock)
		error = servo_intake_begin(servo, &path->intake, count, splice);
	/*
	 * A discard frees sequences for use again. Those of the batches that it ended are about to
	 * retire for a second time, so settle those batches first.
	 */
	swarf_uring_reap(path);
	if (!error)
		error = servo_intake_check(servo, &path->intake);

	guard(raw_spinlock_irqsave)(&path->lock);
	if (path->gone)
		return -ENODEV;
	error = servo_intake_commit(servo, &path->intake, error);
	swarf_path_publish(path);
	return error;
}

static int submit(struct swarf_path *path, struct pending *pending, const struct swarf_batch *batch,
		  bool splice)
{
	u64 first;
	int error;

	guard(mutex)(&path->owner_lock);
	error = copy_segments(path, batch);
	if (error)
		return error;
	first = servo_intake_slot(&path->servo, 0)->sequence;
	error = take_segments(path, batch->count, splice);
	trace_swarf_batch(path->info.path, first, batch->count, splice, error);
	if (error)
		return error;

	pending->end = first + batch->count;
	pending->generation = path->intake.generation;
	pending->result = batch->count;
	if (splice)
		splice_pending(path, first, pending->generation);
	list_add_tail(&pending->node, &path->pending);
	swarf_uring_reap(path);
	return 0;
}

/* The ring or the submitting task is going away, and with it whoever feeds the queue. */
static void cancel(struct swarf_path *path, struct io_uring_cmd *cmd, unsigned int issue_flags)
{
	struct pending *pending = pending_of(cmd);
	bool ran;

	scoped_guard(mutex, &path->owner_lock) {
		if (list_empty(&pending->node))
			return;
		if (!settled(path, pending, &ran))
			swarf_path_owner_gone(path);
		list_del_init(&pending->node);
		swarf_uring_reap(path);
	}
	io_uring_cmd_done(cmd, ran ? pending->result : -ECANCELED, 0, issue_flags);
}

int swarf_uring_cmd(struct io_uring_cmd *cmd, unsigned int issue_flags)
{
	struct swarf_path *path = swarf_file_path(cmd->file);
	struct swarf_batch batch;
	int error;

	if (issue_flags & IO_URING_F_CANCEL) {
		cancel(path, cmd, issue_flags);
		return 0;
	}
	if (cmd->cmd_op != SWARF_URING_PUSH && cmd->cmd_op != SWARF_URING_SPLICE)
		return -ENOTTY;
	if (!(cmd->file->f_mode & FMODE_WRITE))
		return -EBADF;
	/* The SQE is shared with userspace: check and use one copy. */
	memcpy(&batch, io_uring_sqe_cmd(cmd->sqe), sizeof(batch));
	barrier();
	if (!batch.count || batch.count > SWARF_MAX_BATCH || batch.flags ||
	    batch.segment_size < sizeof(struct swarf_segment) || batch.segment_size > PAGE_SIZE ||
	    cmd->flags & IORING_URING_CMD_FIXED)
		return -EINVAL;

	/* Marking may take uring_lock, so it comes before owner_lock. */
	INIT_LIST_HEAD(&pending_of(cmd)->node);
	io_uring_cmd_mark_cancelable(cmd, issue_flags);
	error = submit(path, pending_of(cmd), &batch, cmd->cmd_op == SWARF_URING_SPLICE);
	if (error)
		io_uring_cmd_done(cmd, error, 0, issue_flags);
	return -EIOCBQUEUED;
}
