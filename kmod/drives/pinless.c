// SPDX-License-Identifier: GPL-2.0-only
/* A path with no hardware, for tests and dry running. */
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "path.h"

static int pinless_probe(struct platform_device *pdev)
{
	struct drive *drive = devm_kzalloc(&pdev->dev, sizeof(*drive), GFP_KERNEL);

	if (!drive)
		return -ENOMEM;
	pinless_init(drive);
	return devm_swarf_path_add(pdev, drive);
}

static const struct of_device_id pinless_match[] = {
	{ .compatible = "swarf,pinless" },
	{},
};
MODULE_DEVICE_TABLE(of, pinless_match);

struct platform_driver swarf_pinless_driver = {
	.probe = pinless_probe,
	.shutdown = swarf_path_shutdown,
	.driver = {
		.name = "swarf-pinless",
		.of_match_table = pinless_match,
	},
};
