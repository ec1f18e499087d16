// SPDX-License-Identifier: GPL-2.0-only
/*
 * Step and direction on memory-mapped GPIO. Edges fall on a grid of the step period. The step
 * timer is armed for the next grid point that has an edge, so it costs nothing at rest and little
 * at low speed.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "compat.h"
#include "gpio_lines.h"
#include "path.h"
#include "servo/stepgen.h"

#define DEFAULT_STEP_PERIOD_NS 25000
#define MIN_STEP_PERIOD_NS 5000
#define MAX_STEP_PERIOD_NS 100000

struct gpio_drive {
	struct drive drive;
	struct gpio_lines lines;
	struct hrtimer timer;

	/* As last written. Only the servo tick uses them. */
	bool enable, spindle_enable, spindle_reverse;
	u32 outputs;

	raw_spinlock_t lock; /* guards the rest, between the two timers */
	struct stepgen gen[SWARF_MAX_JOINTS];
	u32 joint_count;
	u64 armed_ns;
};

static struct gpio_drive *to_gpio_drive(struct drive *drive)
{
	return container_of(drive, struct gpio_drive, drive);
}

/* Always in the future, so that however slow the pins are, the CPU gets time between edges. */
static void arm(struct gpio_drive *gpio, u64 now_ns)
{
	u64 due_ns = STEPGEN_NEVER;
	u32 past_ns;

	for (u32 j = 0; j < gpio->joint_count; j++)
		due_ns = min(due_ns, gpio->gen[j].due_ns);
	if (due_ns == STEPGEN_NEVER)
		return;
	due_ns = max(due_ns, now_ns + 1) + gpio->drive.step_period_ns - 1;
	div_u64_rem(due_ns, gpio->drive.step_period_ns, &past_ns);
	due_ns -= past_ns;
	if (due_ns >= gpio->armed_ns)
		return;
	gpio->armed_ns = due_ns;
	hrtimer_start(&gpio->timer, due_ns, HRTIMER_MODE_ABS_PINNED_HARD);
}

static enum hrtimer_restart step_tick(struct hrtimer *timer)
{
	struct gpio_drive *gpio = container_of(timer, struct gpio_drive, timer);
	enum stepgen_pin pin[SWARF_MAX_JOINTS];
	unsigned long changed = 0, j;
	u64 now_ns = ktime_get_ns();

	guard(raw_spinlock)(&gpio->lock);
	for (j = 0; j < gpio->joint_count; j++) {
		struct stepgen *gen = &gpio->gen[j];

		if (gen->due_ns > now_ns)
			continue;
		pin[j] = stepgen_edge(gen);
		if (pin[j] == STEPGEN_STEP)
			gpiod_set_value(gpio->lines.axis[j].step, gen->step);
		else
			gpiod_set_value(gpio->lines.axis[j].dir, gen->forward);
		changed |= BIT(j);
	}
	now_ns = ktime_get_ns();
	for_each_set_bit(j, &changed, SWARF_MAX_JOINTS)
		stepgen_written(&gpio->gen[j], pin[j], now_ns);
	gpio->armed_ns = STEPGEN_NEVER;
	arm(gpio, now_ns);
	return HRTIMER_NORESTART;
}

static int gpio_configure(struct drive *drive, const struct servo_config *config,
			  struct config_fault *fault)
{
	struct gpio_drive *gpio = to_gpio_drive(drive);

	for (u32 j = 0; j < config->joint_count; j++) {
		const char *reason = stepgen_fault(&config->joint[j], drive->step_period_ns);

		if (reason)
			return config_refuse(fault, j, reason);
	}
	guard(raw_spinlock)(&gpio->lock);
	if (gpio->armed_ns != STEPGEN_NEVER) {
		config_refuse(fault, -1, "steps are still being sent");
		return -EBUSY;
	}
	gpio->joint_count = config->joint_count;
	for (u32 j = 0; j < config->joint_count; j++)
		stepgen_configure(&gpio->gen[j], &config->joint[j], config->period_ns,
				  drive->step_period_ns);
	return 0;
}

/* A line that cannot be read gives an errno, and so counts as active. */
static bool active(struct gpio_desc *line)
{
	return line && gpiod_get_value(line);
}

static void gpio_read(struct drive *drive, struct drive_inputs *inputs)
{
	struct gpio_drive *gpio = to_gpio_drive(drive);

	inputs->estop = active(gpio->lines.estop);
	for (u32 j = 0; j < gpio->lines.axis_count; j++) {
		struct gpio_desc *const *limit = gpio->lines.axis[j].limit;
		bool at_min = active(limit[0]);

		inputs->limit_min |= at_min << j;
		inputs->limit_max |= (limit[1] ? active(limit[1]) : at_min) << j;
	}
	guard(raw_spinlock)(&gpio->lock);
	for (u32 j = 0; j < gpio->joint_count; j++) {
		inputs->error_pm[j] = stepgen_error_pm(&gpio->gen[j]);
		inputs->lagging |= stepgen_lagging(&gpio->gen[j]) << j;
	}
}

static void set_line(struct gpio_desc *line, bool *level, bool wanted)
{
	if (*level != wanted)
		gpiod_set_value(line, wanted);
	*level = wanted;
}

static void write_signals(struct gpio_drive *gpio, const struct drive_outputs *outputs)
{
	const struct gpio_lines *lines = &gpio->lines;
	unsigned long changed = gpio->outputs ^ outputs->outputs, i;

	for (i = 0; gpio->enable != outputs->enable && i < GPIO_MAX_ENABLES; i++)
		gpiod_set_value(lines->enable[i], outputs->enable);
	gpio->enable = outputs->enable;
	/* The direction is set before the start, and stays while the spindle runs down. */
	if (outputs->spindle_mrpm)
		set_line(lines->spindle_reverse, &gpio->spindle_reverse, outputs->spindle_mrpm < 0);
	set_line(lines->spindle_enable, &gpio->spindle_enable, outputs->spindle_mrpm);
	for_each_set_bit(i, &changed, GPIO_MAX_OUTPUTS)
		gpiod_set_value(lines->output[i], outputs->outputs >> i & 1);
	gpio->outputs = outputs->outputs;
}

static void gpio_write(struct drive *drive, const struct drive_outputs *outputs, u64 time_ns)
{
	struct gpio_drive *gpio = to_gpio_drive(drive);

	write_signals(gpio, outputs);
	guard(raw_spinlock)(&gpio->lock);
	for (u32 j = 0; j < gpio->joint_count; j++) {
		if (outputs->enable)
			stepgen_move(&gpio->gen[j], outputs->move_pm[j], time_ns);
		else
			stepgen_drop(&gpio->gen[j]);
	}
	arm(gpio, ktime_get_ns());
}

static const struct drive_ops gpio_ops = {
	.name = "gpio",
	.configure = gpio_configure,
	.read = gpio_read,
	.write = gpio_write,
};

/* The path has stopped by now, and the drives are off. */
static void gpio_stop(void *data)
{
	struct gpio_drive *gpio = data;

	hrtimer_cancel(&gpio->timer);
	for (u32 j = 0; j < gpio->lines.axis_count; j++)
		gpiod_set_value(gpio->lines.axis[j].step, 0);
}

static int gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct gpio_drive *gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	u32 period_ns = DEFAULT_STEP_PERIOD_NS;
	int error;

	if (!gpio)
		return -ENOMEM;
	device_property_read_u32(dev, "swarf,step-period-ns", &period_ns);
	if (period_ns < MIN_STEP_PERIOD_NS || period_ns > MAX_STEP_PERIOD_NS)
		return dev_err_probe(dev, -EINVAL, "the step period is outside 5 to 100 us\n");
	error = devm_gpio_lines_get(dev, &gpio->lines);
	if (error)
		return error;
	gpio->drive = (struct drive){
		.ops = &gpio_ops,
		.max_joints = gpio->lines.axis_count,
		.step_period_ns = period_ns,
	};
	gpio->armed_ns = STEPGEN_NEVER;
	raw_spin_lock_init(&gpio->lock);
	hrtimer_setup(&gpio->timer, step_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_PINNED_HARD);
	return devm_add_action_or_reset(dev, gpio_stop, gpio) ?:
		       devm_swarf_path_add(pdev, &gpio->drive);
}

static const struct of_device_id gpio_match[] = {
	{ .compatible = "swarf,gpio-stepper" },
	{},
};
MODULE_DEVICE_TABLE(of, gpio_match);

struct platform_driver swarf_gpio_driver = {
	.probe = gpio_probe,
	.shutdown = swarf_path_shutdown,
	.driver = {
		.name = "swarf-gpio",
		.of_match_table = gpio_match,
		.pm = pm_sleep_ptr(&swarf_path_pm),
	},
};
