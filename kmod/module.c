// SPDX-License-Identifier: GPL-2.0-only
#include <linux/module.h>

#include "path.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The ABI is the same for 32-bit callers only while nothing needs padding. */
static_assert(sizeof(struct swarf_segment) == 608);
static_assert(sizeof(struct swarf_batch) == 16);
static_assert(sizeof(struct swarf_status) == 1544);
static_assert(sizeof(struct swarf_info) == 64);
static_assert(sizeof(struct swarf_command) == 32);

static struct platform_driver *const drivers[] = {
	&swarf_gpio_driver,
	&swarf_pinless_driver,
};

static int __init swarf_init(void)
{
	int error;

	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		pr_warn("swarf: this kernel lacks PREEMPT_RT; expect late ticks\n");
	swarf_sysfs_init();
	error = swarf_paths_init();
	if (error)
		return error;
	error = swarf_netlink_init();
	if (error)
		goto exit_paths;
	swarf_debugfs_init();
	error = platform_register_drivers(drivers, ARRAY_SIZE(drivers));
	if (error)
		goto exit_debugfs;
	return 0;

exit_debugfs:
	swarf_debugfs_exit();
	swarf_netlink_exit();
exit_paths:
	swarf_paths_exit();
	return error;
}
module_init(swarf_init);

static void __exit swarf_exit(void)
{
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
	swarf_debugfs_exit();
	swarf_netlink_exit();
	swarf_paths_exit();
}
module_exit(swarf_exit);

MODULE_DESCRIPTION("Servo loop and step output of the swarf CNC controller");
MODULE_LICENSE("GPL");
