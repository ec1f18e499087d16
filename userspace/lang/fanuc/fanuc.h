/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Fanuc interpreter, and what its files ask of each other. fanuc.c runs a block in stages.
 * Each stage takes the words that it understands, and a word that none took is an alarm. Functions
 * that return int return 0, or -1 with fanuc->alarm set, unless they say otherwise.
 */
#ifndef LANG_FANUC_FANUC_H
#define LANG_FANUC_FANUC_H

#include "base/fault.h"
#include "lang/fanuc/state.h"
#include "lang/fanuc/tape.h"
#include "lang/journal.h"

/* Two moves, and up to two actions for S and each M code. */
#define FANUC_MAX_ACTIONS (2 + 2 * (1 + BLOCK_MAX_M_CODES))

/* The axis words of a block, as written: no offset is in them. */
struct axis_words {
	unsigned int named;
	int64_t nm[MAX_AXES];
};

struct point {
	int64_t nm[MAX_AXES];
};

struct fanuc {
	const struct machine *machine;
	struct journal *journal;
	struct fanuc_state state;
	struct tape tape;

	/*
	 * Where the last move ends, in machine coordinates. A program may start between two
	 * nanometres, so the next move starts from exact_position.
	 */
	struct point position;
	struct vec exact_position;

	/* The block being run. */
	struct block block;
	uint64_t block_number;
	uint32_t untaken;    /* addresses */
	double inverse_time; /* its F under G93 */
	int64_t length_change_nm[MAX_AXES];
	struct alarm *alarm;
	struct action actions[FANUC_MAX_ACTIONS];
	int action_count;
};

/* Raise an alarm at a word, or at the block as a whole. */
#define refuse_word(fanuc, fault, word, ...)                                             \
	fault_raise((fanuc)->alarm, fault, block_place(&(fanuc)->block, (word)->column), \
		    __VA_ARGS__)
#define refuse_block(fanuc, fault, ...) \
	fault_raise((fanuc)->alarm, fault, (fanuc)->block.place, __VA_ARGS__)

static inline int fanuc_mode(const struct fanuc *fanuc, enum g_group group)
{
	return fanuc->state.modal.g[group];
}

/* fanuc.c */
void fanuc_init(struct fanuc *fanuc, const struct machine *machine, struct journal *journal);
void fanuc_set_position(struct fanuc *fanuc, const struct vec *position);
/* Reads a line. Returns 1 if it ran a block and filled actions[], 0 if there was none, or -1. */
int fanuc_step(struct fanuc *fanuc, uint64_t block_number, struct alarm *alarm);
struct action *fanuc_emit(struct fanuc *fanuc, enum action_kind kind);

/* take.c: where a function takes an address, it leaves the result alone if the word is absent. */
const struct word *take_word(struct fanuc *fanuc, char address);
int take_whole(struct fanuc *fanuc, char address, int *value);
int take_length(struct fanuc *fanuc, char address, int64_t *nm);
int take_axes(struct fanuc *fanuc, struct axis_words *words);
int take_dwell(struct fanuc *fanuc, double *seconds);
int take_check_none_left(struct fanuc *fanuc);
int length_increment_nm(const struct fanuc *fanuc);

/* The word with @address if no stage has taken it, or NULL. */
static inline const struct word *peek_word(const struct fanuc *fanuc, char address)
{
	return fanuc->untaken & ADDRESS(address) ? &fanuc->block.words[address - 'A'] : NULL;
}

/* feed.c */
int feed_read(struct fanuc *fanuc);
int feed_apply(struct fanuc *fanuc, struct action *action);

/* offsets.c */
int offsets_select_system(struct fanuc *fanuc);
int offsets_select_length(struct fanuc *fanuc);
int offsets_check_length_unchanged(struct fanuc *fanuc);
int offsets_set_data(struct fanuc *fanuc);
int offsets_set_local(struct fanuc *fanuc);
int offsets_set_position(struct fanuc *fanuc);
int offsets_clear_shift(struct fanuc *fanuc);

/* move.c */
struct point move_target(const struct fanuc *fanuc, const struct axis_words *words);
int move_rapid(struct fanuc *fanuc, const struct point *target, bool dogleg);
int move_line(struct fanuc *fanuc, const struct point *target);
int move_arc(struct fanuc *fanuc, const struct point *target, const struct arc *arc);
int move_straight(struct fanuc *fanuc);

/* circle.c */
int circle_select_plane(struct fanuc *fanuc);
int circle_run(struct fanuc *fanuc);

/* reference.c */
int reference_check(struct fanuc *fanuc);
int reference_go(struct fanuc *fanuc);
int reference_come_back(struct fanuc *fanuc);
int reference_machine_move(struct fanuc *fanuc);

/* auxiliary.c */
int auxiliary_check(struct fanuc *fanuc);
bool auxiliary_changes_tool(const struct fanuc *fanuc);
int auxiliary_before_move(struct fanuc *fanuc);
void auxiliary_after_move(struct fanuc *fanuc);

#endif
