/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SWARF_GPIO_LINES_H
#define SWARF_GPIO_LINES_H

#include <linux/gpio/consumer.h>
#include <linux/swarf.h>

#define GPIO_MAX_ENABLES SWARF_MAX_JOINTS
#define GPIO_MAX_OUTPUTS 32

struct axis_lines {
	struct gpio_desc *step, *dir;
	struct gpio_desc *limit[2]; /* min and max; one alone serves both ends */
};

/* Lines that the device tree leaves out are NULL. Outputs start inactive. */
struct gpio_lines {
	u32 axis_count;
	struct axis_lines axis[SWARF_MAX_JOINTS];
	struct gpio_desc *enable[GPIO_MAX_ENABLES];
	struct gpio_desc *output[GPIO_MAX_OUTPUTS];
	struct gpio_desc *estop;
	struct gpio_desc *spindle_enable, *spindle_reverse;
};

/* Claims the lines of @dev's node, refusing any that hard-irq context may not touch. */
int devm_gpio_lines_get(struct device *dev, struct gpio_lines *lines);

#endif
