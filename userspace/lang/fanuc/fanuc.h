/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Fanuc interpreter, and what its files ask of each other. fanuc.c runs a block in stages.
 * Each stage takes the words that it understands, and a word that none took is an alarm. Functions
 * that return int return 0, or -1 with fanuc->alarm set, unless they say otherwise.
 *
 * Until a block has changed something, -1 may instead come with fanuc->pause set: the line is then
 * read again later. That is how a block waits for the machine, or for a long search.
 */
#ifndef LANG_FANUC_FANUC_H
#define LANG_FANUC_FANUC_H

#include "base/fault.h"
#include "lang/fanuc/state.h"
#include "lang/fanuc/tape.h"
#include "lang/geometry/geometry.h"
#include "lang/journal.h"
#include "lang/live.h"
#include "lang/macro/code.h"

#define ANY_LINEAR_AXIS (-1)

#define CENTER_ADDRESSES (ADDRESS('I') | ADDRESS('J') | ADDRESS('K'))

enum step {
	STEP_EMPTY, /* the line held no block */
	STEP_BLOCK, /* a block is done, or must be reached before it can go on */
	STEP_PART,  /* the block goes on at the next step */
	STEP_SEARCHING,
	STEP_WAITING,
	STEP_ALARM,
};

/* What happens to the flow when the block is done. */
struct transfer {
	enum {
		TRANSFER_NONE,
		TRANSFER_CALL,
		TRANSFER_RETURN
	} kind;
	struct call call;
	bool to_label;
	struct tape_mark label;
};

/* The progress of a block that gives out its actions step by step. */
struct cycle_run {
	struct axis_words words;
	struct point at;
	int repeats, phase;
	int64_t r_nm, bottom_nm, depth_nm, dressing_nm;
	int sense; /* 1 or -1: the way into the work */
	int pecks, overloads;
	double feed_share, rpm;
	enum spindle_state spindle;
};

typedef int (*block_step)(struct fanuc *fanuc);

struct comment {
	char text[80];
};

struct fanuc {
	const struct machine *machine; /* that of the state */
	struct journal *journal;
	struct fanuc_state state;
	bool modes_changed; /* since they were last journaled */

	/*
	 * Where the last move ends, in the first two forms of geometry.h. A program may start
	 * between two nanometres, so the next move starts from exact_position.
	 */
	struct point position;
	struct vec exact_position;
	unsigned int next_flags; /* for the next move */

	live_reader read_live; /* NULL without a machine */
	void *live_context;
	struct live live;
	double clock;	       /* seconds, by the feeds and dwells programmed */
	bool barrier;	       /* nothing more is read until the machine has done all */
	bool sensing, skipped; /* the last move watches for a signal; it got one */
	bool cut_into; /* an interrupt has stopped a block at stopped_at, and is not settled */
	struct vec stopped_at;

	void (*warn)(void *context, const struct alarm *warning);
	void *warn_context;
	struct {
		unsigned int count, line;
	} warned[FAULT_COUNT];

	/* The block being run. */
	struct tape_mark line;
	struct block block;
	uint64_t block_number;
	enum step pause;    /* STEP_EMPTY for none */
	uint32_t untaken;   /* addresses */
	unsigned int flags; /* for all its actions */
	uint32_t m_roles;
	int command;	     /* the G code that takes its axis words; G81 for any hole cycle */
	bool moves;	     /* it names an axis to move */
	double inverse_time; /* its F under G93 */
	int64_t length_change_nm[MAX_AXES]; /* which no move has taken up yet */
	struct transfer transfer;
	block_step resume; /* its next step; NULL after the last */
	struct cycle_run run;
	struct alarm *alarm;
	int action_count;
	struct action actions[FANUC_MAX_ACTIONS];

	struct geometry geometry;
	double stack[32];
	struct code code;
	struct tape tape;
	struct statement_cache cache;
};

/* Raise an alarm at a word, or at the block as a whole. */
#define refuse_word(fanuc, fault, word, ...)                                             \
	fault_raise((fanuc)->alarm, fault, block_place(&(fanuc)->block, (word)->column), \
		    __VA_ARGS__)
#define refuse_block(fanuc, fault, ...) \
	fault_raise((fanuc)->alarm, fault, (fanuc)->block.place, __VA_ARGS__)

/* Journals the object that @pointer points at. */
#define fanuc_record(fanuc, pointer) journal_record((fanuc)->journal, pointer, sizeof(*(pointer)))

static inline int fanuc_mode(const struct fanuc *fanuc, enum g_group group)
{
	return fanuc->state.modal.g[group];
}

static inline bool fanuc_drills(const struct fanuc *fanuc)
{
	return fanuc_mode(fanuc, GROUP_CYCLE) != G_CYCLE_OFF;
}

/* Whether @word counts whole units, not least increments. G05 P10000 overrules the parameter. */
static inline bool fanuc_is_in_units(const struct fanuc *fanuc, const struct word *word)
{
	return word->point || (fanuc->machine->parameters.calculator_input &&
			       fanuc->state.modal.contour != CONTOUR_PRECISE);
}

static inline struct frame *flow_frame(struct fanuc *fanuc)
{
	return &fanuc->state.flow.frames[fanuc->state.flow.depth];
}

/* The word with @address if no stage has taken it, or NULL. */
static inline const struct word *peek_word(const struct fanuc *fanuc, char address)
{
	return fanuc->untaken & ADDRESS(address) ? &fanuc->block.words[address - 'A'] : NULL;
}

/* step.c: @fanuc starts as all zero. */
void fanuc_init(struct fanuc *fanuc, const struct machine *machine, struct journal *journal);
void fanuc_reset(struct fanuc *fanuc);
enum step fanuc_step(struct fanuc *fanuc, uint64_t block_number, struct alarm *alarm);
struct action *fanuc_emit(struct fanuc *fanuc, enum action_kind kind);
void fanuc_signal(struct fanuc *fanuc, enum machine_signal name, bool on);
struct action *fanuc_dwell(struct fanuc *fanuc, double seconds);
/* Fills fanuc->live, or pauses until the machine has done all that went before. */
int fanuc_wait(struct fanuc *fanuc);

/* explain.c */
void fanuc_explain(struct fanuc *fanuc, struct alarm *alarm);
__printf(4, 5) void fanuc_warn(struct fanuc *fanuc, enum fault fault, unsigned int column,
			       const char *format, ...);
void fanuc_pass_warning(struct fanuc *fanuc, struct alarm *warning);
struct comment fanuc_comment(struct fanuc *fanuc);

/* fanuc.c */
int fanuc_run_block(struct fanuc *fanuc);
int fanuc_finish_block(struct fanuc *fanuc);

/* flow.c: a name, if not empty, outranks the number. The searches may pause. */
int flow_seek_program(struct fanuc *fanuc, int number, const char *name,
		      struct program_ref *program, bool *found);
int flow_find_program(struct fanuc *fanuc, int number, const char *name,
		      struct program_ref *program);
int flow_find_special(struct fanuc *fanuc, int number, struct program_ref *program);
int flow_find_label(struct fanuc *fanuc, const struct program_ref *program,
		    const struct tape_mark *from, int label, struct tape_mark *found);
void flow_jump(struct fanuc *fanuc, const struct tape_mark *target);
int flow_loop(struct fanuc *fanuc, int number, bool holds);
int flow_loop_end(struct fanuc *fanuc, int number);
int flow_depth(const struct fanuc *fanuc, enum call_kind kind);
struct call flow_new_call(struct fanuc *fanuc, enum call_kind kind,
			  const struct program_ref *program);
int flow_check_depth(struct fanuc *fanuc, enum call_kind kind);
int flow_enter(struct fanuc *fanuc, const struct call *call);
void flow_return(struct fanuc *fanuc, const struct tape_mark *label);

/* subprogram.c: finds the targets before the block runs, and goes there after it. */
int subprogram_prepare(struct fanuc *fanuc);
int subprogram_transfer(struct fanuc *fanuc);
int subprogram_check_passes(struct fanuc *fanuc, int passes, int least);

/* macro/call.c: call_macro() returns 1 if the block is a call, and so is done. */
int call_macro(struct fanuc *fanuc);
int call_due_modal(struct fanuc *fanuc, int code);
int call_modal(struct fanuc *fanuc, int index, unsigned int busy_modals);
void call_cancel_modal(struct fanuc *fanuc);

/* macro/interrupt.c */
int interrupt_begin(struct fanuc *fanuc, const struct vec *block_end, const struct vec *stopped_at);
void interrupt_settle(struct fanuc *fanuc, bool resume);
void interrupt_end(struct fanuc *fanuc, bool restore);

/* take.c: where a function takes an address, it leaves the result alone if the word is absent. */
const struct word *take_word(struct fanuc *fanuc, char address);
int take_whole(struct fanuc *fanuc, char address, int *value);
int take_length(struct fanuc *fanuc, char address, int64_t *nm);
int take_axes(struct fanuc *fanuc, struct axis_words *words);
unsigned int take_named_axes(const struct fanuc *fanuc);
int take_angle(struct fanuc *fanuc, char address, double *degrees);
int length_of_word(struct fanuc *fanuc, const struct word *word, int64_t *nm);
int take_time(struct fanuc *fanuc, double *seconds);
int take_dwell(struct fanuc *fanuc, double *seconds);
void take_ignore(struct fanuc *fanuc, const char *addresses, const char *reason);
int take_check_none_left(struct fanuc *fanuc);
int length_increment_nm(const struct fanuc *fanuc);
int address_decimals(const struct fanuc *fanuc, char address);
double length_to_units(const struct fanuc *fanuc, int axis, int64_t nm);
int64_t length_from_units(const struct fanuc *fanuc, int axis, double value);

/* feed.c */
int feed_read(struct fanuc *fanuc);
int feed_take_rate(struct fanuc *fanuc, char address, double *feed);
int feed_apply(struct fanuc *fanuc, struct action *action);
int feed_apply_curve(struct fanuc *fanuc, struct action *action, double length);
double feed_per_minute(const struct fanuc *fanuc);
double feed_as_programmed(const struct fanuc_modal *modal);

/* offsets.c */
int offsets_select_system(struct fanuc *fanuc);
void offsets_select_units(struct fanuc *fanuc, int units);
bool offsets_has_kind(const struct fanuc *fanuc, enum tool_offset_kind kind);
int offsets_store_tool(struct fanuc *fanuc, int number, enum tool_offset_kind kind, int64_t nm);
int offsets_store_work(struct fanuc *fanuc, int system, int axis, int64_t nm);
int offsets_set_data(struct fanuc *fanuc, int kind);
int offsets_set_local(struct fanuc *fanuc);
int offsets_set_position(struct fanuc *fanuc);
int offsets_clear_shift(struct fanuc *fanuc);

/* length.c */
int64_t length_stored_nm(const struct fanuc *fanuc, int number);
int length_select(struct fanuc *fanuc, bool may_restore);
int length_check_unchanged(struct fanuc *fanuc);
void length_drop(struct fanuc *fanuc, int axis);
void length_warn_dropped(struct fanuc *fanuc, unsigned int axes);

/* data.c */
int data_begin(struct fanuc *fanuc);
int data_run_block(struct fanuc *fanuc);

/* life.c */
int life_begin_data(struct fanuc *fanuc);
int life_run_data(struct fanuc *fanuc);
int life_select(struct fanuc *fanuc, int t, bool changes);
int life_offset(struct fanuc *fanuc, char address, int *number);
void life_count_time(struct fanuc *fanuc);

/* move.c: the gate. A NULL style is the plain one. */
struct point move_here(const struct fanuc *fanuc);
struct point move_target(struct fanuc *fanuc, const struct axis_words *words);
struct point move_to_machine(const struct fanuc *fanuc, const struct point *point);
int move_take_target(struct fanuc *fanuc, struct axis_words *words, struct point *target);
int move_check(struct fanuc *fanuc, const struct point *point);
int move_rapid(struct fanuc *fanuc, const struct point *target, const struct move_style *style);
int move_line(struct fanuc *fanuc, const struct point *target, const struct move_style *style);
/* The centre of @arc is in nanometres, seen from the start. */
int move_arc(struct fanuc *fanuc, const struct point *target, const struct arc *arc);
int move_in_machine(struct fanuc *fanuc, unsigned int axes, const struct point *machine_target);
/* For route.c: an action with all but its geometry, and then the feed of a cut. */
struct action *move_emit(struct fanuc *fanuc, enum action_kind kind,
			 const struct point *machine_target, const struct move_style *style);
int move_set_cut(struct fanuc *fanuc, struct action *action, const struct shape *shape);

/* straight.c */
int straight_run(struct fanuc *fanuc);
int straight_one_way(struct fanuc *fanuc);
int straight_approach(struct fanuc *fanuc, const struct point *target, unsigned int axes);
int straight_thread(struct fanuc *fanuc);

/* rotary.c */
int64_t rotary_wrap(const struct fanuc *fanuc, int axis, int64_t nm);
int64_t rotary_nearest(const struct fanuc *fanuc, int axis, int64_t from, int64_t to);
int64_t rotary_target(const struct fanuc *fanuc, int axis, int64_t from, int64_t to);
int rotary_index_axis(const struct fanuc *fanuc);
int rotary_index(struct fanuc *fanuc, int axis, const struct axis_words *words);
void rotary_clamp(struct fanuc *fanuc, bool clamp);

/* probe.c */
int probe_skip(struct fanuc *fanuc);
int probe_gauge(struct fanuc *fanuc);
int probe_dwell(struct fanuc *fanuc);

/* circle.c */
int circle_select_plane(struct fanuc *fanuc);
int circle_check_axes(struct fanuc *fanuc, unsigned int named, int max_others);
/* The centre words of the plane, in nanometres. */
int circle_take_center(struct fanuc *fanuc, double center[2]);
/* These are in mm. */
double circle_tolerance(const struct fanuc *fanuc);
int circle_check_span(struct fanuc *fanuc, double chord, double radius);
int circle_check_radii(struct fanuc *fanuc, double start, double end);
int circle_run(struct fanuc *fanuc);

/* reference.c */
int reference_check(struct fanuc *fanuc);
int reference_go(struct fanuc *fanuc);
int reference_come_back(struct fanuc *fanuc);
int reference_machine_move(struct fanuc *fanuc);

/* modes.c */
int modes_select(struct fanuc *fanuc);

/* high_speed.c: a block is checked only while the modes are strict. */
bool high_speed_is_strict(const struct fanuc *fanuc);
int high_speed_check_block(struct fanuc *fanuc);
int high_speed_select(struct fanuc *fanuc);
int high_speed_fine(struct fanuc *fanuc);
int high_speed_look_ahead(struct fanuc *fanuc);
int high_speed_line(struct fanuc *fanuc);

/* spindle.c */
int spindle_select_mode(struct fanuc *fanuc);
int spindle_read(struct fanuc *fanuc);
void spindle_set(struct fanuc *fanuc, enum spindle_state state);
void spindle_run_at(struct fanuc *fanuc, enum spindle_state state, double rpm);
void spindle_orient(struct fanuc *fanuc);
void spindle_follow(struct fanuc *fanuc, const struct point *machine_target, struct move *cut);

/* auxiliary.c */
int auxiliary_check(struct fanuc *fanuc);
int auxiliary_before_move(struct fanuc *fanuc);
void auxiliary_builder_codes(struct fanuc *fanuc);
void auxiliary_after_move(struct fanuc *fanuc);

/* cycle/hole.c, cycle/grind.c */
int hole_check_plane(struct fanuc *fanuc);
void hole_select(struct fanuc *fanuc, int before);
void hole_drop_data(struct fanuc *fanuc);
int hole_arm_rigid(struct fanuc *fanuc);
int hole_run(struct fanuc *fanuc);
void grind_select(struct fanuc *fanuc);
int grind_run(struct fanuc *fanuc);

#endif
