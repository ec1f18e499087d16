// SPDX-License-Identifier: GPL-2.0-only
/* Configuration and events. */
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include "link/netlink.h"
#include "support/fixture.h"

/* The attributes point into a buffer that is never freed. */
static void receive(struct nl_sock *socket, struct nlattr **attrs)
{
	struct sockaddr_nl from;
	unsigned char *buffer;

	require(nl_recv(socket, &from, &buffer, NULL) > 0);
	require(!genlmsg_parse((void *)buffer, 0, attrs, SWARF_A_MAX, NULL));
}

TEST_F(owner, the_configuration_reads_back)
{
	struct nlattr *attrs[SWARF_A_MAX + 1], *joint[SWARF_A_JOINT_MAX + 1];
	struct nl_sock *socket = nl_socket_alloc();
	struct nl_msg *request = nlmsg_alloc();

	ASSERT_EQ(0, genl_connect(socket));
	genlmsg_put(request, NL_AUTO_PORT, NL_AUTO_SEQ, genl_ctrl_resolve(socket, SWARF_GENL_NAME),
		    0, 0, SWARF_CMD_GET_CONFIG, SWARF_GENL_VERSION);
	nla_put_u32(request, SWARF_A_PATH, 1);
	ASSERT_LT(0, nl_send_auto(socket, request));
	receive(socket, attrs);
	EXPECT_EQ(1000000, nla_get_u32(attrs[SWARF_A_PERIOD_NS]));
	EXPECT_EQ(100, nla_get_u32(attrs[SWARF_A_HEARTBEAT_MS]));
	ASSERT_EQ(0, nla_parse_nested(joint, SWARF_A_JOINT_MAX, attrs[SWARF_A_JOINT], NULL));
	EXPECT_EQ(100 * MM, nla_get_u64(joint[SWARF_A_JOINT_VELOCITY_PM_S]));
	EXPECT_EQ(5 * MM, nla_get_u64(joint[SWARF_A_JOINT_STEP_FM]));
}

TEST_F(owner, only_the_owner_configures_and_only_at_rest)
{
	struct servo_config config;
	struct refusal refusal;

	settings_of_machine(&config, &self->device.machine);
	EXPECT_EQ(-EBADF, netlink_configure(open(PINLESS_DEVICE, O_RDONLY), &config, &refusal));
	EXPECT_EQ(-EBADF, netlink_configure(open("/dev/null", O_RDWR), &config, &refusal));
	EXPECT_EQ(-EBADF, netlink_configure(999, &config, &refusal));
	device_run(&self->device, LONG_MOVE);
	EXPECT_EQ(-EBUSY, netlink_configure(self->device.fd, &config, &refusal));
}

TEST(a_refusal_names_the_joint_and_the_cause)
{
	struct machine machine = machine_named(BOARD_MACHINE);
	int fd = open(GPIO_DEVICE, O_RDWR);
	struct servo_config config;
	struct refusal refusal;

	machine.axis[2].max_velocity = 126;
	settings_of_machine(&config, &machine);
	EXPECT_EQ(-EINVAL, netlink_configure(fd, &config, &refusal));
	EXPECT_EQ(2, refusal.joint);
	EXPECT_STREQ("full speed needs more steps a second than the timer can make",
		     refusal.reason);
}

TEST_F(owner, a_listener_hears_of_an_alarm_and_the_stop)
{
	struct nl_sock *socket = nl_socket_alloc();
	struct nlattr *attrs[SWARF_A_MAX + 1];

	ASSERT_EQ(0, genl_connect(socket));
	device_run(&self->device, LONG_MOVE);
	device_sleep(&self->device, 50);
	ASSERT_EQ(0, nl_socket_add_membership(socket, genl_ctrl_resolve_grp(socket, SWARF_GENL_NAME,
									    SWARF_GENL_EVENTS)));
	receive(socket, attrs);
	EXPECT_EQ(1, nla_get_u32(attrs[SWARF_A_PATH]));
	EXPECT_EQ(SWARF_STATE_STOPPING, nla_get_u32(attrs[SWARF_A_STATE]));
	EXPECT_EQ(SWARF_ALARM_HEARTBEAT, nla_get_u32(attrs[SWARF_A_ALARMS]));
	receive(socket, attrs);
	EXPECT_EQ(SWARF_STATE_IDLE, nla_get_u32(attrs[SWARF_A_STATE]));
	EXPECT_EQ(device_status(&self->device).generation, nla_get_u32(attrs[SWARF_A_GENERATION]));
}

TEST_HARNESS_MAIN
