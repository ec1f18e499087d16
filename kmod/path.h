/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One path: a servo core and the Linux interfaces to it. It is freed with its struct device, so
 * it outlives an unbind for as long as a file is open.
 *
 * Lock order: io_uring's uring_lock, owner_lock, lock, a drive's own lock.
 */
#ifndef SWARF_PATH_H
#define SWARF_PATH_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/hrtimer.h>
#include <linux/irq_work.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "servo/servo.h"

#define SWARF_MAX_PATHS 16
#define SWARF_LATENCY_BUCKETS 20

struct io_uring_cmd;
struct swarf_recorder;

struct swarf_event {
	u64 tick;
	u32 state, flags, alarms, generation;
};

struct swarf_timing {
	u64 latency[SWARF_LATENCY_BUCKETS]; /* bucket n: under 2^n us late */
	u64 worst_cost_ns;
};

struct swarf_path {
	struct device dev;
	struct cdev cdev;
	struct swarf_info info;
	const char *drive_name;
	struct dentry *debugfs;
	void *queue_memory;
	struct hrtimer timer;

	/* The tick may not wake anything, so it reaches the work through the irq_work. */
	struct irq_work irq_work;
	struct work_struct work;

	/* Taken by the tick. Guards the members down to owner_lock. */
	raw_spinlock_t lock;
	struct servo servo;
	struct swarf_status *status;
	DECLARE_KFIFO(events, struct swarf_event, 32);
	struct swarf_event last_event;
	struct swarf_timing timing;
	struct swarf_recorder *recorder;
	u64 wake_retired; /* the work has a completion to post once this much has retired */
	bool gone;

	/* Guards the rest, the spare slots and changes of configuration. */
	struct mutex owner_lock;
	struct file *owner;
	fl_owner_t owner_table;
	struct intake intake;
	struct list_head pending;
};

static inline struct swarf_path *to_swarf_path(struct device *dev)
{
	return container_of(dev, struct swarf_path, dev);
}

/* path.c */
int swarf_paths_init(void);
void swarf_paths_exit(void);
/* Runs a path on @drive until @pdev is unbound. Call it last in probe. */
int devm_swarf_path_add(struct platform_device *pdev, struct drive *drive);
/* Brakes, switches everything off and stops the tick, for good. */
void swarf_path_shutdown(struct platform_device *pdev);
extern const struct dev_pm_ops swarf_path_pm;
/* Release the result with put_device(). */
struct swarf_path *swarf_path_find(u32 id);
/* With the lock held, after anything that may have changed the status. */
void swarf_path_publish(struct swarf_path *path);
void swarf_path_owner_gone(struct swarf_path *path);

/* timer.c */
int swarf_timer_start(struct swarf_path *path);

/* cdev.c */
extern const struct file_operations swarf_fops;

static inline struct swarf_path *swarf_file_path(struct file *file)
{
	return file->private_data;
}

/* uring.c */
int swarf_uring_cmd(struct io_uring_cmd *cmd, unsigned int issue_flags);
/* With owner_lock held: completes the batches that have retired or were discarded. */
void swarf_uring_reap(struct swarf_path *path);

/* netlink.c */
int swarf_netlink_init(void);
void swarf_netlink_exit(void);
void swarf_netlink_event(struct swarf_path *path, const struct swarf_event *event);

/* sysfs.c */
extern const struct attribute_group *swarf_sysfs_groups[];
void swarf_sysfs_init(void);

/* debugfs.c */
void swarf_debugfs_init(void);
void swarf_debugfs_exit(void);
void swarf_debugfs_add(struct swarf_path *path);
/* With the lock held, after the status was published. */
void swarf_debugfs_record(struct swarf_path *path, u64 late_ns);

/* drives/ */
extern struct platform_driver swarf_gpio_driver;
extern struct platform_driver swarf_pinless_driver;

#endif
