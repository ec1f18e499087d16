// SPDX-License-Identifier: GPL-2.0-only
/* From the device tree to lines that are safe in a hard hrtimer. */
#include <dt-bindings/gpio/gpio.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>

#include "gpio_lines.h"

static bool any_gpio_chip;
module_param(any_gpio_chip, bool, 0444);
MODULE_PARM_DESC(any_gpio_chip, "Accept GPIO controllers not known to be safe in hard-irq context");

/*
 * gpiod_cansleep() does not tell whether a driver takes a spinlock_t, which sleeps on
 * PREEMPT_RT. These take none, and use no runtime PM, to get or set a value.
 */
static const char *const safe_chips[] = {
	"arm,pl061",	 "brcm,bcm2711-gpio",	 "brcm,bcm2835-gpio",
	"ti,omap4-gpio", "raspberrypi,rp1-gpio", NULL,
};

static const char *line_fault(const struct of_phandle_args *spec, struct gpio_desc *line)
{
	if (gpiod_cansleep(line))
		return "can sleep";
	if (!any_gpio_chip && !of_device_compatible_match(spec->np, safe_chips))
		return "is on a controller that is not known to be safe in hard-irq context";
	/* gpiolib may emulate these by changing direction, which can sleep. */
	if (spec->args_count > 1 && spec->args[spec->args_count - 1] & GPIO_SINGLE_ENDED)
		return "is open-drain or open-source";
	return NULL;
}

/* Fills @lines from the property NAME-gpios, which may be absent. */
static int get_lines(struct device *dev, struct device_node *node, const char *name,
		     enum gpiod_flags flags, struct gpio_desc **lines, int most)
{
	char property[32];
	int count;

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!of_property_present(node, property))
		return 0;
	count = of_count_phandle_with_args(node, property, "#gpio-cells");
	if (count < 1 || count > most)
		return dev_err_probe(dev, -EINVAL, "%pOF: %s takes 1 to %d lines\n", node, property,
				     most);
	for (int i = 0; i < count; i++) {
		struct of_phandle_args spec;
		const char *fault;
		int error = of_parse_phandle_with_args_map(node, property, "gpio", i, &spec);

		if (error)
			return dev_err_probe(dev, error, "%pOF: bad %s\n", node, property);
		lines[i] = devm_fwnode_gpiod_get_index(dev, of_fwnode_handle(node), name, i, flags,
						       name);
		error = PTR_ERR_OR_ZERO(lines[i]);
		fault = error ? "cannot be claimed" : line_fault(&spec, lines[i]);
		of_node_put(spec.np);
		if (fault)
			return dev_err_probe(dev, error ?: -EINVAL, "%pOF: %s %s\n", node, property,
					     fault);
	}
	return 0;
}

static int get_axis(struct device *dev, struct device_node *node, struct gpio_lines *lines)
{
	struct axis_lines *axis;
	u32 joint;
	int error;

	if (of_property_read_u32(node, "reg", &joint) || joint >= SWARF_MAX_JOINTS ||
	    lines->axis[joint].step)
		return dev_err_probe(dev, -EINVAL, "%pOF: reg must be a new joint number\n", node);
	axis = &lines->axis[joint];
	error = get_lines(dev, node, "step", GPIOD_OUT_LOW, &axis->step, 1);
	error = error ?: get_lines(dev, node, "dir", GPIOD_OUT_LOW, &axis->dir, 1);
	error = error ?: get_lines(dev, node, "limit", GPIOD_IN, axis->limit, 2);
	lines->axis_count = max(lines->axis_count, joint + 1);
	return error;
}

static int get_axes(struct device *dev, struct gpio_lines *lines)
{
	for_each_available_child_of_node_scoped(dev->of_node, node) {
		int error = get_axis(dev, node, lines);

		if (error)
			return error;
	}
	for (u32 j = 0; j < max(lines->axis_count, 1U); j++)
		if (!lines->axis[j].step || !lines->axis[j].dir)
			return dev_err_probe(dev, -EINVAL, "axis %u needs step and dir lines\n", j);
	return 0;
}

int devm_gpio_lines_get(struct device *dev, struct gpio_lines *lines)
{
	/* The enables go off before any step line is touched. */
	const struct {
		const char *name;
		enum gpiod_flags flags;
		struct gpio_desc **lines;
		int most;
	} lists[] = {
		{ "enable", GPIOD_OUT_LOW, lines->enable, GPIO_MAX_ENABLES },
		{ "spindle-enable", GPIOD_OUT_LOW, &lines->spindle_enable, 1 },
		{ "spindle-reverse", GPIOD_OUT_LOW, &lines->spindle_reverse, 1 },
		{ "output", GPIOD_OUT_LOW, lines->output, GPIO_MAX_OUTPUTS },
		{ "estop", GPIOD_IN, &lines->estop, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		int error = get_lines(dev, dev->of_node, lists[i].name, lists[i].flags,
				      lists[i].lines, lists[i].most);

		if (error)
			return error;
	}
	return get_axes(dev, lines);
}
