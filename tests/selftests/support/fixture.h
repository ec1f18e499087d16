/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture "owner": the board's mill on the pinless drive. */
#ifndef SUPPORT_FIXTURE_H
#define SUPPORT_FIXTURE_H

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "device.h"
#include "system.h"

#include <kselftest_harness.h>

/* 20 s at full speed. */
#define LONG_MOVE "G01 X2000. F6000\nM30\n"

FIXTURE(owner)
{
	struct device device;
};

FIXTURE_SETUP(owner)
{
	struct machine machine = machine_named(BOARD_MACHINE);

	device_open(&self->device, PINLESS_DEVICE, &machine);
}

FIXTURE_TEARDOWN(owner)
{
	device_close(&self->device);
}

#endif
