// SPDX-License-Identifier: GPL-2.0-only
/* The life of a path, and how its changes become known. */
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/idr.h>
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "path.h"
#include "trace.h"

static unsigned int queue_segments = QUEUE_DEFAULT_SEGMENTS;
module_param(queue_segments, uint, 0444);
MODULE_PARM_DESC(queue_segments, "Segments in each path's ring: a power of two, 1024 to 32768");

static const struct class swarf_class = {
	.name = "swarf",
	.dev_groups = swarf_sysfs_groups,
};

static DEFINE_IDA(path_ids);
static dev_t first_devt;

/* Takes the place of a drive that was unbound. */
static struct drive no_drive;

static void note_event(struct swarf_path *path)
{
	const struct swarf_status *status = path->status;
	struct swarf_event *last = &path->last_event;
	struct swarf_event event = { status->tick, status->state, status->flags, status->alarms,
				     status->generation };

	if (event.state == last->state && event.flags == last->flags &&
	    event.alarms == last->alarms && event.generation == last->generation)
		return;
	/* If there is no room, the next tick tries again: the latest state always gets out. */
	if (!kfifo_put(&path->events, event))
		return;
	*last = event;
	trace_swarf_state(path->info.path, status);
	irq_work_queue(&path->irq_work);
}

void swarf_path_publish(struct swarf_path *path)
{
	struct swarf_status *status = path->status;

	lockdep_assert_held(&path->lock);
	WRITE_ONCE(status->update, status->update + 1);
	smp_wmb(); /* readers must see the odd count before any new value */
	servo_status(&path->servo, status);
	if (path->servo.drive == &no_drive)
		status->flags |= SWARF_STATUS_GONE;
	smp_wmb(); /* and every new value before the even count */
	WRITE_ONCE(status->update, status->update + 1);

	note_event(path);
	if (status->retired >= path->wake_retired) {
		path->wake_retired = U64_MAX;
		irq_work_queue(&path->irq_work);
	}
}

void swarf_path_owner_gone(struct swarf_path *path)
{
	guard(raw_spinlock_irqsave)(&path->lock);
	if (path->gone || !servo_active(&path->servo))
		return;
	/* Leaving during a stop that was asked for, and that switches everything off, is orderly.
	 */
	if (path->servo.state == SWARF_STATE_STOPPING && !path->servo.keep_outputs)
		return;
	servo_alarm(&path->servo, SWARF_ALARM_OWNER_GONE, 0);
	swarf_path_publish(path);
}

static void path_irq_work(struct irq_work *irq_work)
{
	queue_work(system_highpri_wq, &container_of(irq_work, struct swarf_path, irq_work)->work);
}

static bool take_event(struct swarf_path *path, struct swarf_event *event)
{
	guard(raw_spinlock_irqsave)(&path->lock);
	return kfifo_get(&path->events, event);
}

static void path_work(struct work_struct *work)
{
	struct swarf_path *path = container_of(work, struct swarf_path, work);
	struct swarf_event event;

	while (take_event(path, &event))
		swarf_netlink_event(path, &event);
	guard(mutex)(&path->owner_lock);
	swarf_uring_reap(path);
}

static void path_release(struct device *dev)
{
	struct swarf_path *path = to_swarf_path(dev);

	mutex_destroy(&path->owner_lock);
	vfree(path->queue_memory);
	vfree(path->status);
	kfree(path);
}

static struct swarf_path *path_alloc(struct device *parent, struct drive *drive)
{
	struct swarf_path *path = kzalloc(sizeof(*path), GFP_KERNEL);

	if (!path)
		return NULL;
	device_initialize(&path->dev);
	path->dev.class = &swarf_class;
	path->dev.parent = parent;
	path->dev.release = path_release;
	raw_spin_lock_init(&path->lock);
	mutex_init(&path->owner_lock);
	INIT_LIST_HEAD(&path->pending);
	INIT_KFIFO(path->events);
	INIT_WORK(&path->work, path_work);
	init_irq_work(&path->irq_work, path_irq_work);
	cdev_init(&path->cdev, &swarf_fops);
	path->cdev.owner = THIS_MODULE;
	path->wake_retired = U64_MAX;

	path->status = vmalloc_user(PAGE_SIZE);
	path->queue_memory = vzalloc(queue_bytes(queue_segments));
	if (!path->status || !path->queue_memory) {
		put_device(&path->dev);
		return NULL;
	}
	servo_init(&path->servo, drive, queue_segments, path->queue_memory);
	servo_status(&path->servo, path->status);
	path->drive_name = drive->ops->name;
	path->info = (struct swarf_info){
		.version = SWARF_ABI_VERSION,
		.max_joints = drive->max_joints,
		.queue_segments = queue_segments,
		.history_segments = queue_history(&path->servo.queue),
		.step_period_ns = drive->step_period_ns,
	};
	return path;
}

/* An alias ties a number to a set of pins, whatever the order of probing. */
static int path_id_alloc(struct device *parent)
{
	int alias = of_alias_get_id(parent->of_node, "swarf");

	if (alias >= SWARF_MAX_PATHS)
		return -ERANGE;
	if (alias >= 0)
		return ida_alloc_range(&path_ids, alias, alias, GFP_KERNEL);
	return ida_alloc_range(&path_ids, max(of_alias_get_highest_id("swarf") + 1, 0),
			       SWARF_MAX_PATHS - 1, GFP_KERNEL);
}

/* Lets the drive put out what it was last told. */
static void wait_for_drive(struct swarf_path *path)
{
	fsleep(3 * path->servo.config.period_ns / NSEC_PER_USEC);
}

static void path_halt(struct swarf_path *path)
{
	scoped_guard(raw_spinlock_irqsave, &path->lock) {
		path->gone = true;
		servo_alarm(&path->servo, SWARF_ALARM_UNBOUND, 0);
	}
	/* No command is taken any more, so the tick ends the stop within the braking bound. */
	while (READ_ONCE(path->servo.state) != SWARF_STATE_IDLE)
		wait_for_drive(path);
	wait_for_drive(path);
	hrtimer_cancel(&path->timer);

	scoped_guard(raw_spinlock_irqsave, &path->lock) {
		servo_disable(&path->servo);
		servo_tick(&path->servo, ktime_get_ns(), 0);
		path->servo.drive = &no_drive;
		swarf_path_publish(path);
	}
	irq_work_sync(&path->irq_work);
	flush_work(&path->work);
}

void swarf_path_shutdown(struct platform_device *pdev)
{
	path_halt(platform_get_drvdata(pdev));
}

static void path_remove(void *data)
{
	struct swarf_path *path = data;

	path_halt(path);
	debugfs_remove(path->debugfs);
	cdev_device_del(&path->cdev, &path->dev);
	ida_free(&path_ids, path->info.path);
	put_device(&path->dev);
}

static int path_register(struct swarf_path *path, int id)
{
	int error = dev_set_name(&path->dev, "swarf%d", id);

	if (error)
		return error;
	path->info.path = id;
	path->dev.devt = first_devt + id;
	error = swarf_timer_start(path);
	if (error)
		return error;
	error = cdev_device_add(&path->cdev, &path->dev);
	if (error) {
		path_halt(path);
		return error;
	}
	swarf_debugfs_add(path);
	return 0;
}

int devm_swarf_path_add(struct platform_device *pdev, struct drive *drive)
{
	struct swarf_path *path = path_alloc(&pdev->dev, drive);
	int id, error;

	if (!path)
		return -ENOMEM;
	id = path_id_alloc(&pdev->dev);
	error = id < 0 ? id : path_register(path, id);
	if (error) {
		if (id >= 0)
			ida_free(&path_ids, id);
		put_device(&path->dev);
		return dev_err_probe(&pdev->dev, error, "cannot add a path\n");
	}
	platform_set_drvdata(pdev, path);
	return devm_add_action_or_reset(&pdev->dev, path_remove, path);
}

/* Pins are not kept through a suspend, and a drive that is on must not lose its signals. */
static int path_suspend(struct device *dev)
{
	struct swarf_path *path = dev_get_drvdata(dev);

	guard(raw_spinlock_irqsave)(&path->lock);
	return path->servo.out.enable ? -EBUSY : 0;
}

DEFINE_SIMPLE_DEV_PM_OPS(swarf_path_pm, path_suspend, NULL);

struct swarf_path *swarf_path_find(u32 id)
{
	struct device *dev = NULL;

	if (id < SWARF_MAX_PATHS)
		dev = class_find_device_by_devt(&swarf_class, first_devt + id);
	return dev ? to_swarf_path(dev) : NULL;
}

int __init swarf_paths_init(void)
{
	int error;

	if (!is_power_of_2(queue_segments) || queue_segments < QUEUE_MIN_SEGMENTS ||
	    queue_segments > QUEUE_MAX_SEGMENTS)
		return -EINVAL;
	pinless_init(&no_drive);
	error = alloc_chrdev_region(&first_devt, 0, SWARF_MAX_PATHS, "swarf");
	if (error)
		return error;
	error = class_register(&swarf_class);
	if (error)
		unregister_chrdev_region(first_devt, SWARF_MAX_PATHS);
	return error;
}

void swarf_paths_exit(void)
{
	class_unregister(&swarf_class);
	unregister_chrdev_region(first_devt, SWARF_MAX_PATHS);
	ida_destroy(&path_ids);
}
