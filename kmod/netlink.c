// SPDX-License-Identifier: GPL-2.0-only
/* Generic netlink: the configuration, and events for any listener. */
#include <linux/file.h>
#include <linux/module.h>
#include <net/genetlink.h>

#include "path.h"

static struct genl_family family;

static const struct nla_policy joint_policy[SWARF_A_JOINT_MAX + 1] = {
	[SWARF_A_JOINT_MIN_PM] = { .type = NLA_S64 },
	[SWARF_A_JOINT_MAX_PM] = { .type = NLA_S64 },
	[SWARF_A_JOINT_VELOCITY_PM_S] = { .type = NLA_U64 },
	[SWARF_A_JOINT_ACCELERATION_PM_S2] = { .type = NLA_U64 },
	[SWARF_A_JOINT_JERK_PM_S3] = { .type = NLA_U64 },
	[SWARF_A_JOINT_STEP_FM] = { .type = NLA_U64 },
	[SWARF_A_JOINT_STEP_WIDTH_NS] = { .type = NLA_U32 },
	[SWARF_A_JOINT_STEP_IDLE_NS] = { .type = NLA_U32 },
	[SWARF_A_JOINT_DIR_SETUP_NS] = { .type = NLA_U32 },
	[SWARF_A_JOINT_DIR_HOLD_NS] = { .type = NLA_U32 },
};

static const struct nla_policy get_policy[SWARF_A_PATH + 1] = {
	[SWARF_A_PATH] = { .type = NLA_U32 },
};

static const struct nla_policy set_policy[SWARF_A_JOINT + 1] = {
	[SWARF_A_OWNER_FD] = { .type = NLA_U32 },
	[SWARF_A_PERIOD_NS] = { .type = NLA_U32 },
	[SWARF_A_HEARTBEAT_MS] = { .type = NLA_U32 },
	[SWARF_A_LATE_LIMIT_NS] = { .type = NLA_U32 },
	[SWARF_A_JOINT] = NLA_POLICY_NESTED(joint_policy),
};

/* What is left out is zero, which the core refuses wherever it needs a value. */
static u32 get_u32(const struct nlattr *attr)
{
	return attr ? nla_get_u32(attr) : 0;
}

static u64 get_u64(const struct nlattr *attr)
{
	return attr ? nla_get_u64(attr) : 0;
}

static int parse_joint(struct joint_config *joint, const struct nlattr *nest,
		       struct netlink_ext_ack *extack)
{
	struct nlattr *attrs[SWARF_A_JOINT_MAX + 1];
	int error = nla_parse_nested(attrs, SWARF_A_JOINT_MAX, nest, joint_policy, extack);

	if (error)
		return error;
	*joint = (struct joint_config){
		.min_pm = get_u64(attrs[SWARF_A_JOINT_MIN_PM]),
		.max_pm = get_u64(attrs[SWARF_A_JOINT_MAX_PM]),
		.velocity_pm_s = get_u64(attrs[SWARF_A_JOINT_VELOCITY_PM_S]),
		.acceleration_pm_s2 = get_u64(attrs[SWARF_A_JOINT_ACCELERATION_PM_S2]),
		.jerk_pm_s3 = get_u64(attrs[SWARF_A_JOINT_JERK_PM_S3]),
		.step_fm = get_u64(attrs[SWARF_A_JOINT_STEP_FM]),
		.step_width_ns = get_u32(attrs[SWARF_A_JOINT_STEP_WIDTH_NS]),
		.step_idle_ns = get_u32(attrs[SWARF_A_JOINT_STEP_IDLE_NS]),
		.dir_setup_ns = get_u32(attrs[SWARF_A_JOINT_DIR_SETUP_NS]),
		.dir_hold_ns = get_u32(attrs[SWARF_A_JOINT_DIR_HOLD_NS]),
	};
	return 0;
}

static int parse_config(struct servo_config *config, struct genl_info *info)
{
	const struct nlattr *attr;
	int left, error;

	config->period_ns = get_u32(info->attrs[SWARF_A_PERIOD_NS]);
	config->heartbeat_ms = get_u32(info->attrs[SWARF_A_HEARTBEAT_MS]);
	config->late_limit_ns = get_u32(info->attrs[SWARF_A_LATE_LIMIT_NS]);
	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left)
	{
		if (nla_type(attr) != SWARF_A_JOINT)
			continue;
		if (config->joint_count == SWARF_MAX_JOINTS) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr, "too many joints");
			return -EINVAL;
		}
		error = parse_joint(&config->joint[config->joint_count++], attr, info->extack);
		if (error)
			return error;
	}
	return 0;
}

static int configure(struct swarf_path *path, const struct servo_config *config,
		     struct config_fault *fault)
{
	int error;

	guard(mutex)(&path->owner_lock);
	guard(raw_spinlock_irqsave)(&path->lock);
	if (path->gone)
		return -ENODEV;
	error = servo_configure(&path->servo, config, fault);
	swarf_path_publish(path);
	return error;
}

/* The right to configure is the right to move the machine: the owner shows its descriptor. */
static int set_config(struct sk_buff *skb, struct genl_info *info)
{
	struct config_fault fault = { 0 };
	int error;

	if (GENL_REQ_ATTR_CHECK(info, SWARF_A_OWNER_FD))
		return -EINVAL;

	struct file *file __free(fput) = fget(nla_get_u32(info->attrs[SWARF_A_OWNER_FD]));
	struct servo_config *config __free(kfree) = kzalloc(sizeof(*config), GFP_KERNEL);

	if (!file || file->f_op != &swarf_fops || !(file->f_mode & FMODE_WRITE)) {
		GENL_SET_ERR_MSG(info, "not a swarf device that is open for writing");
		return -EBADF;
	}
	if (!config)
		return -ENOMEM;
	error = parse_config(config, info) ?: configure(swarf_file_path(file), config, &fault);
	if (fault.reason && fault.joint >= 0)
		GENL_SET_ERR_MSG_FMT(info, "joint %d: %s", fault.joint, fault.reason);
	else if (fault.reason)
		GENL_SET_ERR_MSG_FMT(info, "%s", fault.reason);
	return error;
}

static int put_joint(struct sk_buff *skb, const struct joint_config *joint)
{
	struct nlattr *nest = nla_nest_start(skb, SWARF_A_JOINT);
	const int pad = SWARF_A_JOINT_PAD;

	if (!nest || nla_put_s64(skb, SWARF_A_JOINT_MIN_PM, joint->min_pm, pad) ||
	    nla_put_s64(skb, SWARF_A_JOINT_MAX_PM, joint->max_pm, pad) ||
	    nla_put_u64_64bit(skb, SWARF_A_JOINT_VELOCITY_PM_S, joint->velocity_pm_s, pad) ||
	    nla_put_u64_64bit(skb, SWARF_A_JOINT_ACCELERATION_PM_S2, joint->acceleration_pm_s2,
			      pad) ||
	    nla_put_u64_64bit(skb, SWARF_A_JOINT_JERK_PM_S3, joint->jerk_pm_s3, pad) ||
	    nla_put_u64_64bit(skb, SWARF_A_JOINT_STEP_FM, joint->step_fm, pad) ||
	    nla_put_u32(skb, SWARF_A_JOINT_STEP_WIDTH_NS, joint->step_width_ns) ||
	    nla_put_u32(skb, SWARF_A_JOINT_STEP_IDLE_NS, joint->step_idle_ns) ||
	    nla_put_u32(skb, SWARF_A_JOINT_DIR_SETUP_NS, joint->dir_setup_ns) ||
	    nla_put_u32(skb, SWARF_A_JOINT_DIR_HOLD_NS, joint->dir_hold_ns))
		return -EMSGSIZE;
	nla_nest_end(skb, nest);
	return 0;
}

static int put_config(struct sk_buff *skb, struct swarf_path *path)
{
	const struct servo_config *config = &path->servo.config;

	guard(mutex)(&path->owner_lock);
	if (nla_put_u32(skb, SWARF_A_PATH, path->info.path) ||
	    nla_put_u32(skb, SWARF_A_PERIOD_NS, config->period_ns) ||
	    nla_put_u32(skb, SWARF_A_HEARTBEAT_MS, config->heartbeat_ms) ||
	    nla_put_u32(skb, SWARF_A_LATE_LIMIT_NS, config->late_limit_ns))
		return -EMSGSIZE;
	for (u32 j = 0; j < config->joint_count; j++)
		if (put_joint(skb, &config->joint[j]))
			return -EMSGSIZE;
	return 0;
}

static int reply_config(struct genl_info *info, struct swarf_path *path)
{
	struct sk_buff *reply = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	void *header;

	if (!reply)
		return -ENOMEM;
	header = genlmsg_iput(reply, info);
	if (!header || put_config(reply, path)) {
		nlmsg_free(reply);
		return -EMSGSIZE;
	}
	genlmsg_end(reply, header);
	return genlmsg_reply(reply, info);
}

static int get_config(struct sk_buff *skb, struct genl_info *info)
{
	struct swarf_path *path;
	int error;

	if (GENL_REQ_ATTR_CHECK(info, SWARF_A_PATH))
		return -EINVAL;
	path = swarf_path_find(nla_get_u32(info->attrs[SWARF_A_PATH]));
	if (!path)
		return -ENODEV;
	error = reply_config(info, path);
	put_device(&path->dev);
	return error;
}

void swarf_netlink_event(struct swarf_path *path, const struct swarf_event *event)
{
	struct sk_buff *skb;
	void *header;

	if (!genl_has_listeners(&family, &init_net, 0))
		return;
	skb = genlmsg_new(5 * nla_total_size(sizeof(u32)) + nla_total_size_64bit(sizeof(u64)),
			  GFP_KERNEL);
	header = skb ? genlmsg_put(skb, 0, 0, &family, 0, SWARF_CMD_EVENT) : NULL;
	if (!header || nla_put_u32(skb, SWARF_A_PATH, path->info.path) ||
	    nla_put_u64_64bit(skb, SWARF_A_TICK, event->tick, SWARF_A_PAD) ||
	    nla_put_u32(skb, SWARF_A_STATE, event->state) ||
	    nla_put_u32(skb, SWARF_A_FLAGS, event->flags) ||
	    nla_put_u32(skb, SWARF_A_ALARMS, event->alarms) ||
	    nla_put_u32(skb, SWARF_A_GENERATION, event->generation)) {
		nlmsg_free(skb);
		genl_set_err(&family, &init_net, 0, 0, -ENOBUFS);
		return;
	}
	genlmsg_end(skb, header);
	genlmsg_multicast(&family, skb, 0, 0, GFP_KERNEL);
}

static const struct genl_ops operations[] = {
	{
		.cmd = SWARF_CMD_GET_CONFIG,
		.doit = get_config,
		.policy = get_policy,
		.maxattr = ARRAY_SIZE(get_policy) - 1,
	},
	{
		.cmd = SWARF_CMD_SET_CONFIG,
		.doit = set_config,
		.policy = set_policy,
		.maxattr = ARRAY_SIZE(set_policy) - 1,
	},
};

static const struct genl_multicast_group groups[] = {
	{ .name = SWARF_GENL_EVENTS },
};

static struct genl_family family __ro_after_init = {
	.name = SWARF_GENL_NAME,
	.version = SWARF_GENL_VERSION,
	.module = THIS_MODULE,
	.parallel_ops = true,
	.ops = operations,
	.n_ops = ARRAY_SIZE(operations),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

int __init swarf_netlink_init(void)
{
	return genl_register_family(&family);
}

void swarf_netlink_exit(void)
{
	genl_unregister_family(&family);
}
