// SPDX-License-Identifier: GPL-2.0-only
#include "lang/journal.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define WORD sizeof(uint32_t)
#define END_OF_BLOCK UINT32_MAX

/* Most of a state is unchanged, and is passed over this many bytes at a time. */
#define STRIDE 32

int journal_init(struct journal *journal, void *ahead, void *reached, size_t state_size)
{
	*journal = (struct journal){
		.ahead = ahead,
		.reached = reached,
		.state_size = state_size,
		.entries = malloc(JOURNAL_ENTRIES * sizeof(*journal->entries)),
	};
	return journal->entries ? 0 : -1;
}

void journal_free(struct journal *journal)
{
	free(journal->entries);
	journal->entries = NULL;
}

bool journal_has_room(const struct journal *journal)
{
	return JOURNAL_ENTRIES - (journal->head - journal->tail) > JOURNAL_BLOCK_BYTES / WORD;
}

static struct journal_entry *push(struct journal *journal, uint32_t offset)
{
	struct journal_entry *entry = &journal->entries[journal->head % JOURNAL_ENTRIES];

	assert(journal->head - journal->tail < JOURNAL_ENTRIES);
	journal->head++;
	entry->offset = offset;
	return entry;
}

void journal_record(struct journal *journal, const void *field, size_t size)
{
	size_t start = (const char *)field - journal->ahead;

	assert(start + size <= journal->state_size && size % WORD == 0);
	for (size_t offset = start; offset < start + size; offset += WORD)
		memcpy(&push(journal, offset)->value, journal->ahead + offset, WORD);
}

void journal_record_changes(struct journal *journal, const void *field, void *before, size_t size)
{
	const char *now = field;
	char *then = before;

	if (size > STRIDE && !memcmp(now, then, size))
		return;
	for (size_t start = 0; start < size; start += STRIDE) {
		if (start + STRIDE <= size && !memcmp(now + start, then + start, STRIDE))
			continue;
		for (size_t at = start; at < start + STRIDE && at < size; at += WORD) {
			if (!memcmp(now + at, then + at, WORD))
				continue;
			memcpy(then + at, now + at, WORD);
			journal_record(journal, now + at, WORD);
		}
	}
}

void journal_commit(struct journal *journal)
{
	push(journal, END_OF_BLOCK);
	journal->committed_block++;
}

void journal_reach(struct journal *journal, uint64_t block)
{
	if (block > journal->committed_block)
		block = journal->committed_block;
	while (journal->reached_block < block) {
		const struct journal_entry *entry =
			&journal->entries[journal->tail++ % JOURNAL_ENTRIES];

		if (entry->offset == END_OF_BLOCK)
			journal->reached_block++;
		else
			memcpy(journal->reached + entry->offset, &entry->value, WORD);
	}
	/* A reader that keeps up then never touches more than the first page. */
	if (journal->head == journal->tail)
		journal->head = journal->tail = 0;
}

void journal_drop(struct journal *journal)
{
	memcpy(journal->ahead, journal->reached, journal->state_size);
	journal->head = journal->tail = 0;
	journal->committed_block = journal->reached_block;
}

void journal_restart(struct journal *journal)
{
	memcpy(journal->reached, journal->ahead, journal->state_size);
	journal->head = journal->tail = 0;
	journal->committed_block = journal->reached_block = 0;
}
