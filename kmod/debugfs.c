// SPDX-License-Identifier: GPL-2.0-only
/* /sys/kernel/debug/swarf/swarfN: timing, the queue, and a record of every tick. Not an ABI. */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/sched/signal.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "path.h"

#define RECORDS 32768
#define RECORD_LINE_BYTES 384
#define RECORD_POLL_MS 20

struct record {
	u64 tick, time_ns, late_ns, clock_ns;
	s64 rate;
	u32 state, alarms, joint_count;
	s64 command_pm[SWARF_MAX_JOINTS];
};

/* A full ring drops new ticks, which shows as a gap in their numbers. */
struct swarf_recorder {
	struct swarf_path *path;
	DECLARE_KFIFO(ring, struct record, RECORDS);
};

static struct dentry *root;

static int latency_show(struct seq_file *file, void *unused)
{
	struct swarf_path *path = file->private;
	struct swarf_timing timing;

	scoped_guard(raw_spinlock_irqsave, &path->lock)
		timing = path->timing;
	seq_puts(file, "# late_from_us ticks\n");
	for (int i = 0; i < SWARF_LATENCY_BUCKETS; i++)
		seq_printf(file, "%lu %llu\n", BIT(i) / 2, timing.latency[i]);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(latency);

static int cost_get(void *data, u64 *value)
{
	struct swarf_path *path = data;

	guard(raw_spinlock_irqsave)(&path->lock);
	*value = path->timing.worst_cost_ns;
	return 0;
}

static int cost_clear(void *data, u64 value)
{
	struct swarf_path *path = data;

	if (value)
		return -EINVAL;
	guard(raw_spinlock_irqsave)(&path->lock);
	path->timing = (struct swarf_timing){ 0 };
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(cost_fops, cost_get, cost_clear, "%llu\n");

/* Copies the first segment at or after @sequence, taking the lock for that one alone. */
static bool copy_segment(struct swarf_path *path, u64 sequence, struct swarf_segment *segment)
{
	const struct queue *queue = &path->servo.queue;

	guard(raw_spinlock_irqsave)(&path->lock);
	sequence = max(sequence, path->servo.clock.sequence);
	if (sequence >= queue->tail)
		return false;
	*segment = queue_slot(queue, sequence)->segment;
	return true;
}

static int queue_show(struct seq_file *file, void *unused)
{
	struct swarf_path *path = file->private;
	struct swarf_segment segment = { 0 };

	seq_puts(file, "# sequence generation duration_ns class flags block line start_pm...\n");
	for (u64 next = 0; !seq_has_overflowed(file) && copy_segment(path, next, &segment);
	     next = segment.sequence + 1) {
		seq_printf(file, "%llu %u %u %u 0x%x %llu %u", segment.sequence, segment.generation,
			   segment.duration_ns, segment.rate_class, segment.flags, segment.block,
			   segment.line);
		for (u32 j = 0; j < READ_ONCE(path->servo.config.joint_count); j++)
			seq_printf(file, " %lld", segment.coefficient_pm[j][0]);
		seq_putc(file, '\n');
	}
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(queue);

void swarf_debugfs_record(struct swarf_path *path, u64 late_ns)
{
	const struct swarf_status *status = path->status;
	struct record record;

	if (!path->recorder)
		return;
	record = (struct record){
		.tick = status->tick,
		.time_ns = status->time_ns,
		.late_ns = late_ns,
		.clock_ns = status->clock_ns,
		.rate = status->rate,
		.state = status->state,
		.alarms = status->alarms,
		.joint_count = status->joint_count,
	};
	for (u32 j = 0; j < status->joint_count; j++)
		record.command_pm[j] = status->joint[j].command_pm;
	kfifo_put(&path->recorder->ring, record);
}

static bool attach(struct swarf_path *path, struct swarf_recorder *recorder)
{
	guard(raw_spinlock_irqsave)(&path->lock);
	if (recorder && path->recorder)
		return false;
	path->recorder = recorder;
	return true;
}

static int record_open(struct inode *inode, struct file *file)
{
	struct swarf_recorder *recorder = vzalloc(sizeof(*recorder));

	if (!recorder)
		return -ENOMEM;
	recorder->path = inode->i_private;
	INIT_KFIFO(recorder->ring);
	if (!attach(recorder->path, recorder)) {
		vfree(recorder);
		return -EBUSY;
	}
	/* The release runs even after the file was removed. */
	get_device(&recorder->path->dev);
	file->private_data = recorder;
	return stream_open(inode, file);
}

static int record_release(struct inode *inode, struct file *file)
{
	struct swarf_recorder *recorder = file->private_data;

	attach(recorder->path, NULL);
	put_device(&recorder->path->dev);
	vfree(recorder);
	return 0;
}

static size_t record_format(const struct record *record, char *line, size_t size)
{
	size_t length = scnprintf(line, size, "%llu %llu %llu %u 0x%x %llu %lld", record->tick,
				  record->time_ns, record->late_ns, record->state, record->alarms,
				  record->clock_ns, record->rate);

	for (u32 j = 0; j < record->joint_count; j++)
		length += scnprintf(line + length, size - length, " %lld", record->command_pm[j]);
	return length + scnprintf(line + length, size - length, "\n");
}

static bool record_take(struct swarf_recorder *recorder, struct record *record)
{
	guard(raw_spinlock_irqsave)(&recorder->path->lock);
	return kfifo_get(&recorder->ring, record);
}

/* Gives whole lines only. */
static ssize_t record_copy(struct swarf_recorder *recorder, char __user *to, size_t size)
{
	char line[RECORD_LINE_BYTES];
	struct record record;
	size_t done = 0;

	if (size < sizeof(line))
		return -EINVAL;
	while (size - done >= sizeof(line) && record_take(recorder, &record)) {
		size_t length = record_format(&record, line, sizeof(line));

		if (copy_to_user(to + done, line, length))
			return -EFAULT;
		done += length;
	}
	return done;
}

/* Polls, since the tick wakes nobody. */
static ssize_t record_read(struct file *file, char __user *to, size_t size, loff_t *position)
{
	struct swarf_recorder *recorder = file->private_data;

	for (;;) {
		ssize_t done = record_copy(recorder, to, size);

		if (done || READ_ONCE(recorder->path->gone))
			return done;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (msleep_interruptible(RECORD_POLL_MS))
			return -ERESTARTSYS;
	}
}

static const struct file_operations record_fops = {
	.owner = THIS_MODULE,
	.open = record_open,
	.read = record_read,
	.release = record_release,
};

void swarf_debugfs_add(struct swarf_path *path)
{
	path->debugfs = debugfs_create_dir(dev_name(&path->dev), root);
	debugfs_create_file("latency", 0444, path->debugfs, path, &latency_fops);
	debugfs_create_file_unsafe("worst_tick_ns", 0644, path->debugfs, path, &cost_fops);
	debugfs_create_file("queue", 0444, path->debugfs, path, &queue_fops);
	debugfs_create_file("record", 0400, path->debugfs, path, &record_fops);
}

void __init swarf_debugfs_init(void)
{
	root = debugfs_create_dir("swarf", NULL);
}

void swarf_debugfs_exit(void)
{
	debugfs_remove(root);
}
