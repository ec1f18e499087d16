// SPDX-License-Identifier: GPL-2.0-only
/* /dev/swarfN. Whoever has it open for writing is the owner; anyone else only looks. */
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "path.h"
#include "trace.h"

static int swarf_open(struct inode *inode, struct file *file)
{
	struct swarf_path *path = container_of(inode->i_cdev, struct swarf_path, cdev);

	/* An open file holds the cdev, which holds the device and with it the path. */
	file->private_data = path;
	if (READ_ONCE(path->gone))
		return -ENODEV;
	if (file->f_mode & FMODE_WRITE) {
		guard(mutex)(&path->owner_lock);
		if (path->owner)
			return -EBUSY;
		path->owner = file;
		WRITE_ONCE(path->owner_table, current->files);
	}
	return nonseekable_open(inode, file);
}

/*
 * A mapping or a batch in flight keeps the file from being released, so stop at the close itself.
 * A child that closes the copy it inherited has another table, and is not the owner.
 */
static int swarf_flush(struct file *file, fl_owner_t table)
{
	struct swarf_path *path = swarf_file_path(file);

	if (file->f_mode & FMODE_WRITE && table == READ_ONCE(path->owner_table))
		swarf_path_owner_gone(path);
	return 0;
}

static int swarf_release(struct inode *inode, struct file *file)
{
	struct swarf_path *path = swarf_file_path(file);

	if (file->f_mode & FMODE_WRITE) {
		guard(mutex)(&path->owner_lock);
		swarf_path_owner_gone(path);
		path->owner = NULL;
	}
	return 0;
}

static int swarf_mmap(struct file *file, struct vm_area_struct *vma)
{
	if (vma->vm_flags & VM_WRITE)
		return -EPERM;
	vm_flags_clear(vma, VM_MAYWRITE);
	return remap_vmalloc_range(vma, swarf_file_path(file)->status, vma->vm_pgoff);
}

static int get_info(struct swarf_path *path, void __user *to, size_t size)
{
	size_t known = min(size, sizeof(path->info));

	if (copy_to_user(to, &path->info, known) || clear_user(to + known, size - known))
		return -EFAULT;
	return 0;
}

/* Takes no sleeping lock, so that a stop never waits for a batch that is being checked. */
static int run_command(struct swarf_path *path, unsigned int request, const void __user *from)
{
	struct swarf_command command;
	int error;

	if (_IOC_SIZE(request) < sizeof(command))
		return -EINVAL;
	error = copy_struct_from_user(&command, sizeof(command), from, _IOC_SIZE(request));
	if (error)
		return error;

	guard(raw_spinlock_irqsave)(&path->lock);
	if (path->gone)
		return -ENODEV;
	error = servo_command(&path->servo, request, &command);
	trace_swarf_command(path->info.path, _IOC_NR(request), &command, error);
	swarf_path_publish(path);
	return error;
}

/* The size in a request is the caller's own, so that the structures can grow. */
static long swarf_ioctl(struct file *file, unsigned int request, unsigned long argument)
{
	struct swarf_path *path = swarf_file_path(file);
	void __user *pointer = (void __user *)argument;

	if ((request & ~IOCSIZE_MASK) == (SWARF_IOC_INFO & ~IOCSIZE_MASK))
		return get_info(path, pointer, _IOC_SIZE(request));
	if (_IOC_TYPE(request) != SWARF_IOC_TYPE || _IOC_DIR(request) != _IOC_WRITE)
		return -ENOTTY;
	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;
	return run_command(path, request, pointer);
}

const struct file_operations swarf_fops = {
	.owner = THIS_MODULE,
	.open = swarf_open,
	.flush = swarf_flush,
	.release = swarf_release,
	.mmap = swarf_mmap,
	.unlocked_ioctl = swarf_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.uring_cmd = swarf_uring_cmd,
};
