// SPDX-License-Identifier: GPL-2.0-only
#include "lang/fanuc/tape.h"

#include <string.h>

#include "base/fault.h"
#include "lang/fanuc/mcodes.h"

void tape_init(struct tape *tape)
{
	memset(tape, 0, sizeof(*tape));
	tape->text.fd = -1;
}

int tape_open(struct tape *tape, const char *path, const char *name, struct alarm *alarm)
{
	tape->in_program = false;
	return text_open(&tape->text, path, name, alarm);
}

void tape_close(struct tape *tape)
{
	text_close(&tape->text);
}

static int refuse_end(const struct tape *tape, const char *cause, struct alarm *alarm)
{
	return fault_raise(alarm, FAULT_NO_END, text_place(&tape->text, 0),
			   "%s before any M02 or M30", cause);
}

static bool may_end_file(const struct block *block)
{
	for (int i = 0; i < block->m_count; i++)
		if (mcode_ends_file(block->m[i].digits))
			return true;
	return false;
}

int tape_read(struct tape *tape, struct block *block, struct alarm *alarm)
{
	struct text *text = &tape->text;
	int status = text_read_line(text, alarm);

	if (status < 0)
		return -1;
	if (!status)
		return refuse_end(tape, "the file ends", alarm);
	/* The rest of an opening % line is the leader. */
	if (text->line[strspn(text->line, " ")] == '%')
		return tape->in_program ? refuse_end(tape, "the closing % comes", alarm) : 0;
	if (block_parse(block, text->line, text_place(text, 0), tape->skip_switches, alarm))
		return -1;
	if (!block->word_count)
		return 0;
	if (block->addresses & ADDRESS('O') && tape->in_program)
		return refuse_end(tape, "the next program begins", alarm);
	/* A copy that broke off may have turned Z15. into Z1, so that block must not run. */
	if (!text->terminated && !may_end_file(block))
		return refuse_end(tape, "the file breaks off in this block,", alarm);
	tape->in_program = true;
	return 1;
}
