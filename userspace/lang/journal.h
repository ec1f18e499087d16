/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Keeps two copies of an interpreter's state in step: the one that reading ahead changes, and the
 * one that the machine has reached. Changes wait here as 32-bit words, block by block, so a state
 * may be large as long as each block changes little. A state holds no pointers into itself.
 */
#ifndef LANG_JOURNAL_H
#define LANG_JOURNAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A block takes three entries, and one more for each of its feed and its motion mode. */
#define JOURNAL_ENTRIES (1U << 20)

/* No block may change more bytes than this. */
#define JOURNAL_BLOCK_BYTES 98304

struct journal_entry {
	uint32_t offset;
	uint32_t value;
};

struct journal {
	char *ahead, *reached;
	size_t state_size;
	struct journal_entry *entries;
	uint32_t head, tail; /* run freely; entries are taken at the tail */
	uint64_t committed_block, reached_block;
};

/* Returns 0, or -1 if memory is short. */
int journal_init(struct journal *journal, void *ahead, void *reached, size_t state_size);
void journal_free(struct journal *journal);

/* Whether one more block is sure to fit. */
bool journal_has_room(const struct journal *journal);

/* Notes the present value of @field, whole words of the state ahead. */
void journal_record(struct journal *journal, const void *field, size_t size);

/* Notes the words of @field that differ from @before, and brings @before up to date. */
void journal_record_changes(struct journal *journal, const void *field, void *before, size_t size);

/* Ends the block. What is recorded but never committed is never reached. */
void journal_commit(struct journal *journal);

void journal_reach(struct journal *journal, uint64_t block);

/* Forgets what is not reached, and sets the state ahead back to the state reached. */
void journal_drop(struct journal *journal);

/* Makes the state ahead the state reached, at once, and counts blocks from 1 again. */
void journal_restart(struct journal *journal);

#endif
