/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LINK_PAGE_H
#define LINK_PAGE_H

#include <linux/swarf.h>

/* A whole copy of the mapped status page. The kernel writes it with interrupts off, briefly. */
static inline void page_read(const struct swarf_status *page, struct swarf_status *status)
{
	__u32 update;

	do {
		update = __atomic_load_n(&page->update, __ATOMIC_ACQUIRE);
		*status = *page;
		__atomic_thread_fence(__ATOMIC_ACQUIRE);
	} while (update & 1 || update != __atomic_load_n(&page->update, __ATOMIC_RELAXED));
}

#endif
