// SPDX-License-Identifier: GPL-2.0-only
/* /sys/class/swarf/swarfN: read-only, one value a file, a folder for each axis. */
#include <linux/sysfs.h>

#include "path.h"

#define PATH_ATTR(name, format, member)                                                          \
	static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
	{                                                                                        \
		struct swarf_path *path = to_swarf_path(dev);                                    \
		typeof(path->member) value;                                                      \
                                                                                                 \
		scoped_guard(raw_spinlock_irqsave, &path->lock)                                  \
			value = path->member;                                                    \
		return sysfs_emit(buf, format "\n", value);                                      \
	}                                                                                        \
	static DEVICE_ATTR_RO(name)

PATH_ATTR(drive, "%s", drive_name);
PATH_ATTR(period_ns, "%u", servo.config.period_ns);
PATH_ATTR(axes, "%u", status->joint_count);
PATH_ATTR(alarms, "0x%x", status->alarms);
PATH_ATTR(enabled, "%d", servo.out.enable);
PATH_ATTR(estop, "%d", servo.in.estop);
PATH_ATTR(outputs, "0x%x", status->outputs);
PATH_ATTR(spindle_mrpm, "%d", status->spindle_mrpm);
PATH_ATTR(ticks, "%llu", status->tick);
PATH_ATTR(late_ticks, "%llu", status->late_ticks);
PATH_ATTR(worst_late_ns, "%llu", status->worst_late_ns);
PATH_ATTR(underruns, "%llu", status->underruns);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[SWARF_STATE_IDLE] = "idle",
		[SWARF_STATE_RUNNING] = "running",
		[SWARF_STATE_HOLD] = "hold",
		[SWARF_STATE_STOPPING] = "stopping",
	};

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(to_swarf_path(dev)->servo.state)]);
}
static DEVICE_ATTR_RO(state);

static struct attribute *path_attrs[] = {
	&dev_attr_drive.attr,	     &dev_attr_period_ns.attr,
	&dev_attr_axes.attr,	     &dev_attr_state.attr,
	&dev_attr_alarms.attr,	     &dev_attr_enabled.attr,
	&dev_attr_estop.attr,	     &dev_attr_outputs.attr,
	&dev_attr_spindle_mrpm.attr, &dev_attr_ticks.attr,
	&dev_attr_late_ticks.attr,   &dev_attr_worst_late_ns.attr,
	&dev_attr_underruns.attr,    NULL,
};

static const struct attribute_group path_group = { .attrs = path_attrs };

enum axis_value {
	AXIS_COMMAND,
	AXIS_FEEDBACK,
	AXIS_VELOCITY,
	AXIS_HOMED,
	AXIS_LIMIT_MIN,
	AXIS_LIMIT_MAX,
	AXIS_VALUES
};

static const char *const axis_names[AXIS_VALUES] = {
	[AXIS_COMMAND] = "command_pm",	   [AXIS_FEEDBACK] = "feedback_pm",
	[AXIS_VELOCITY] = "velocity_pm_s", [AXIS_HOMED] = "homed",
	[AXIS_LIMIT_MIN] = "limit_min",	   [AXIS_LIMIT_MAX] = "limit_max",
};

struct axis_attr {
	struct device_attribute attr;
	u32 joint;
	enum axis_value value;
};

static struct axis_group {
	char name[8];
	struct axis_attr attr[AXIS_VALUES];
	struct attribute *attrs[AXIS_VALUES + 1];
	struct attribute_group group;
} axis_groups[SWARF_MAX_JOINTS];

const struct attribute_group *swarf_sysfs_groups[SWARF_MAX_JOINTS + 2] = { &path_group };

static s64 axis_value(const struct swarf_joint_status *joint, enum axis_value value)
{
	const s64 values[AXIS_VALUES] = {
		[AXIS_COMMAND] = joint->command_pm,
		[AXIS_FEEDBACK] = joint->feedback_pm,
		[AXIS_VELOCITY] = joint->velocity_pm_s,
		[AXIS_HOMED] = !!(joint->flags & SWARF_JOINT_HOMED),
		[AXIS_LIMIT_MIN] = !!(joint->flags & SWARF_JOINT_LIMIT_MIN),
		[AXIS_LIMIT_MAX] = !!(joint->flags & SWARF_JOINT_LIMIT_MAX),
	};

	return values[value];
}

static ssize_t axis_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct axis_attr *axis = container_of(attr, struct axis_attr, attr);
	struct swarf_path *path = to_swarf_path(dev);
	s64 value;

	scoped_guard(raw_spinlock_irqsave, &path->lock) {
		if (axis->joint >= path->status->joint_count)
			return -ENODATA;
		value = axis_value(&path->status->joint[axis->joint], axis->value);
	}
	return sysfs_emit(buf, "%lld\n", value);
}

static umode_t axis_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct axis_attr *axis = container_of(attr, struct axis_attr, attr.attr);

	if (axis->joint < to_swarf_path(kobj_to_dev(kobj))->info.max_joints)
		return attr->mode;
	return index ? 0 : SYSFS_GROUP_INVISIBLE;
}

void __init swarf_sysfs_init(void)
{
	for (u32 j = 0; j < SWARF_MAX_JOINTS; j++) {
		struct axis_group *axis = &axis_groups[j];

		for (int value = 0; value < AXIS_VALUES; value++) {
			axis->attr[value] = (struct axis_attr){
				.attr.attr = { .name = axis_names[value], .mode = 0444 },
				.attr.show = axis_show,
				.joint = j,
				.value = value,
			};
			axis->attrs[value] = &axis->attr[value].attr.attr;
		}
		snprintf(axis->name, sizeof(axis->name), "axis%u", j);
		axis->group.name = axis->name;
		axis->group.attrs = axis->attrs;
		axis->group.is_visible = axis_visible;
		swarf_sysfs_groups[j + 1] = &axis->group;
	}
}
