// SPDX-License-Identifier: GPL-2.0-only
/* The servo timer. It fires in hard-irq context, also on PREEMPT_RT. */
#include <linux/cpumask.h>
#include <linux/module.h>
#include <linux/smp.h>

#include "compat.h"
#include "path.h"
#include "trace.h"

static int servo_cpu = -1;
module_param_named(cpu, servo_cpu, int, 0444);
MODULE_PARM_DESC(cpu, "CPU of the servo and step timers (default: the last one)");

static void account(struct swarf_timing *timing, u64 late_ns, u64 cost_ns)
{
	int bucket = fls64(div_u64(late_ns, NSEC_PER_USEC));

	timing->latency[min(bucket, SWARF_LATENCY_BUCKETS - 1)]++;
	timing->worst_cost_ns = max(timing->worst_cost_ns, cost_ns);
}

static enum hrtimer_restart servo_timer_tick(struct hrtimer *timer)
{
	struct swarf_path *path = container_of(timer, struct swarf_path, timer);
	ktime_t now = ktime_get();
	u64 late_ns = max(ktime_sub(now, hrtimer_get_expires(timer)), 0LL);
	u32 period_ns;

	guard(raw_spinlock)(&path->lock);
	period_ns = path->servo.config.period_ns;
	/* Periods that were missed are skipped; this tick stands for the latest of them. */
	hrtimer_forward(timer, now, period_ns);
	servo_tick(&path->servo, hrtimer_get_expires(timer) - period_ns, late_ns);
	swarf_path_publish(path);
	swarf_debugfs_record(path, late_ns);
	trace_swarf_tick(path->info.path, path->status, late_ns);
	account(&path->timing, late_ns, ktime_sub(ktime_get(), now));
	return HRTIMER_RESTART;
}

static void start_here(void *timer)
{
	hrtimer_start(timer, ktime_add_ms(ktime_get(), 1), HRTIMER_MODE_ABS_PINNED_HARD);
}

int swarf_timer_start(struct swarf_path *path)
{
	int cpu = servo_cpu < 0 ? cpumask_last(cpu_online_mask) : servo_cpu;

	hrtimer_setup(&path->timer, servo_timer_tick, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_PINNED_HARD);
	return smp_call_function_single(cpu, start_here, &path->timer, true);
}
