/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a program stands: its line, calls and loops. Plain data, like the rest of the state. */
#ifndef LANG_FANUC_FLOW_H
#define LANG_FANUC_FLOW_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_SUBPROGRAM_DEPTH 4
#define MAX_MACRO_DEPTH 4
#define MAX_LOOP_DEPTH 3
#define MAX_FRAMES (1 + MAX_SUBPROGRAM_DEPTH + MAX_MACRO_DEPTH + 1)

/*
 * Sets of local variables: the main program, each macro level, the interrupt, each modal call
 * of the program and of the interrupt.
 */
#define LOCALS_INTERRUPT (1 + MAX_MACRO_DEPTH)
#define LOCALS_MODAL (LOCALS_INTERRUPT + 1)
#define LOCAL_SETS (LOCALS_MODAL + 2 * MAX_MACRO_DEPTH)
#define LOCAL_COUNT 33

/* The start of a line. */
struct tape_mark {
	uint64_t offset;
	unsigned int line; /* the number of the line before */
	int file;
};

struct program_ref {
	struct tape_mark start; /* its header, or its first block */
	int number;		/* 0 if it has a name or nothing */
};

enum call_kind {
	CALL_NONE, /* the main program */
	CALL_SUBPROGRAM,
	CALL_MACRO,
	CALL_INTERRUPT,
};

struct call {
	enum call_kind kind;
	struct program_ref program;
	struct tape_mark entry;
	int passes;
	int locals;		  /* which set; a subprogram takes its caller's */
	bool plain_g, plain_m;	  /* G codes, and M and T codes, call nothing in here */
	unsigned int busy_modals; /* a bit for each modal call that is running */
};

struct loop {
	struct tape_mark start; /* its DO */
	uint64_t end;		/* the offset of its END */
	int number;
};

struct frame {
	struct call call;
	struct tape_mark back;
	int pass; /* from 0 */
	int loop_count;
	struct loop loops[MAX_LOOP_DEPTH];
};

struct modal_calls {
	int count;
	struct {
		struct program_ref program;
		int passes;
		int code; /* G66 or G66.1 */
	} at[MAX_MACRO_DEPTH];
};

/* Whoever writes here calls fanuc_record(), except for the next line. */
struct flow {
	struct tape_mark next;
	int begun; /* the main program's start is known */
	int depth;
	struct frame frames[MAX_FRAMES];
	struct modal_calls modal_calls, interrupted_calls;
	struct program_ref handler; /* of M96 */
};

#endif
