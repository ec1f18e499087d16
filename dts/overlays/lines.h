/* SPDX-License-Identifier: GPL-2.0-only */
/* The flags of a GPIO specifier, so that the overlays build without kernel headers. */
#define GPIO_ACTIVE_HIGH 0
#define GPIO_ACTIVE_LOW 1
#define GPIO_PULL_UP 16
