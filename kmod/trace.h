/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM swarf

#if !defined(SWARF_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SWARF_TRACE_H

#include <linux/swarf.h>
#include <linux/tracepoint.h>

/* clang-format off */
TRACE_EVENT(swarf_tick,
	TP_PROTO(u32 path, const struct swarf_status *status, u64 late_ns),
	TP_ARGS(path, status, late_ns),
	TP_STRUCT__entry(
		__field(u64, tick)
		__field(u64, late_ns)
		__field(u64, clock_ns)
		__field(s64, rate)
		__field(u32, path)
	),
	TP_fast_assign(
		__entry->tick = status->tick;
		__entry->late_ns = late_ns;
		__entry->clock_ns = status->clock_ns;
		__entry->rate = status->rate;
		__entry->path = path;
	),
	TP_printk("path=%u tick=%llu late_ns=%llu clock_ns=%llu rate=%lld", __entry->path,
		  __entry->tick, __entry->late_ns, __entry->clock_ns, __entry->rate)
);

TRACE_EVENT(swarf_state,
	TP_PROTO(u32 path, const struct swarf_status *status),
	TP_ARGS(path, status),
	TP_STRUCT__entry(
		__field(u32, path)
		__field(u32, state)
		__field(u32, flags)
		__field(u32, alarms)
		__field(u32, generation)
	),
	TP_fast_assign(
		__entry->path = path;
		__entry->state = status->state;
		__entry->flags = status->flags;
		__entry->alarms = status->alarms;
		__entry->generation = status->generation;
	),
	TP_printk("path=%u state=%u flags=%#x alarms=%#x generation=%u", __entry->path,
		  __entry->state, __entry->flags, __entry->alarms, __entry->generation)
);

TRACE_EVENT(swarf_batch,
	TP_PROTO(u32 path, u64 sequence, u32 count, bool splice, int error),
	TP_ARGS(path, sequence, count, splice, error),
	TP_STRUCT__entry(
		__field(u64, sequence)
		__field(u32, path)
		__field(u32, count)
		__field(int, error)
		__field(bool, splice)
	),
	TP_fast_assign(
		__entry->sequence = sequence;
		__entry->path = path;
		__entry->count = count;
		__entry->error = error;
		__entry->splice = splice;
	),
	TP_printk("path=%u sequence=%llu count=%u splice=%d error=%d", __entry->path,
		  __entry->sequence, __entry->count, __entry->splice, __entry->error)
);

TRACE_EVENT(swarf_command,
	TP_PROTO(u32 path, u32 number, const struct swarf_command *command, int error),
	TP_ARGS(path, number, command, error),
	TP_STRUCT__entry(
		__field(s64, value)
		__field(u32, path)
		__field(u32, number)
		__field(u32, index)
		__field(int, error)
	),
	TP_fast_assign(
		__entry->value = command->value;
		__entry->path = path;
		__entry->number = number;
		__entry->index = command->index;
		__entry->error = error;
	),
	TP_printk("path=%u number=%u index=%u value=%lld error=%d", __entry->path,
		  __entry->number, __entry->index, __entry->value, __entry->error)
);
/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
