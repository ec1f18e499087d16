// SPDX-License-Identifier: GPL-2.0-only
#include "link/netlink.h"

#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <stdlib.h>
#include <sys/socket.h>

struct answer {
	int error;
	struct refusal *refusal;
};

static int put_joint(struct nl_msg *message, const struct joint_config *joint)
{
	struct nlattr *nest = nla_nest_start(message, SWARF_A_JOINT | NLA_F_NESTED);

	return !nest || nla_put_s64(message, SWARF_A_JOINT_MIN_PM, joint->min_pm) ||
	       nla_put_s64(message, SWARF_A_JOINT_MAX_PM, joint->max_pm) ||
	       nla_put_u64(message, SWARF_A_JOINT_VELOCITY_PM_S, joint->velocity_pm_s) ||
	       nla_put_u64(message, SWARF_A_JOINT_ACCELERATION_PM_S2, joint->acceleration_pm_s2) ||
	       nla_put_u64(message, SWARF_A_JOINT_JERK_PM_S3, joint->jerk_pm_s3) ||
	       nla_put_u64(message, SWARF_A_JOINT_STEP_FM, joint->step_fm) ||
	       nla_put_u32(message, SWARF_A_JOINT_STEP_WIDTH_NS, joint->step_width_ns) ||
	       nla_put_u32(message, SWARF_A_JOINT_STEP_IDLE_NS, joint->step_idle_ns) ||
	       nla_put_u32(message, SWARF_A_JOINT_DIR_SETUP_NS, joint->dir_setup_ns) ||
	       nla_put_u32(message, SWARF_A_JOINT_DIR_HOLD_NS, joint->dir_hold_ns) ||
	       nla_nest_end(message, nest);
}

static int put_config(struct nl_msg *message, int family, int owner_fd,
		      const struct servo_config *config)
{
	int failed = !genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, 0,
				  SWARF_CMD_SET_CONFIG, SWARF_GENL_VERSION) ||
		     nla_put_u32(message, SWARF_A_OWNER_FD, owner_fd) ||
		     nla_put_u32(message, SWARF_A_PERIOD_NS, config->period_ns) ||
		     nla_put_u32(message, SWARF_A_HEARTBEAT_MS, config->heartbeat_ms) ||
		     nla_put_u32(message, SWARF_A_LATE_LIMIT_NS, config->late_limit_ns);

	for (u32 j = 0; !failed && j < config->joint_count; j++)
		failed = put_joint(message, &config->joint[j]);
	return failed;
}

static void set_reason(struct refusal *refusal, const char *text)
{
	static const char prefix[] = "joint ";
	char *rest;

	if (!strncmp(text, prefix, strlen(prefix))) {
		refusal->joint = strtol(text + strlen(prefix), &rest, 10);
		text = rest + strspn(rest, ": ");
	}
	snprintf(refusal->reason, sizeof(refusal->reason), "%s", text);
}

/* libnl passes on only the error number; the kernel's words follow it as attributes. */
static int on_error(struct sockaddr_nl *from, struct nlmsgerr *error, void *argument)
{
	struct nlmsghdr *header = (struct nlmsghdr *)((char *)error - NLMSG_HDRLEN);
	struct answer *answer = argument;
	struct nlattr *text = NULL;

	if (header->nlmsg_flags & NLM_F_ACK_TLVS && header->nlmsg_flags & NLM_F_CAPPED)
		text = nlmsg_find_attr(header, sizeof(*error), NLMSGERR_ATTR_MSG);
	answer->error = error->error;
	set_reason(answer->refusal, text ? nla_get_string(text) : strerror(-error->error));
	return NL_STOP;
}

static int request(struct nl_sock *socket, struct nl_msg *message, int owner_fd,
		   const struct servo_config *config, struct answer *answer)
{
	int result = genl_connect(socket), on = 1;

	if (result < 0)
		return result;
	result = genl_ctrl_resolve(socket, SWARF_GENL_NAME);
	if (result < 0)
		return result;
	if (put_config(message, result, owner_fd, config))
		return -NLE_MSGSIZE;
	setsockopt(nl_socket_get_fd(socket), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(nl_socket_get_fd(socket), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	nl_socket_modify_err_cb(socket, NL_CB_CUSTOM, on_error, answer);
	result = nl_send_auto(socket, message);
	return result < 0 ? result : nl_wait_for_ack(socket);
}

int netlink_configure(int owner_fd, const struct servo_config *config, struct refusal *refusal)
{
	struct answer answer = { .refusal = refusal };
	struct nl_sock *socket = nl_socket_alloc();
	struct nl_msg *message = nlmsg_alloc();
	int result = -NLE_NOMEM;

	*refusal = (struct refusal){ .joint = -1 };
	if (socket && message)
		result = request(socket, message, owner_fd, config, &answer);
	nlmsg_free(message);
	nl_socket_free(socket);
	if (result >= 0 || answer.error)
		return answer.error;
	snprintf(refusal->reason, sizeof(refusal->reason), "netlink: %s", nl_geterror(result));
	return -EIO;
}
