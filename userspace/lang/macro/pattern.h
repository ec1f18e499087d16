/* SPDX-License-Identifier: GPL-2.0-only */
/* Pattern data: a menu in O9500 and forms in O9501 to O9510, which are read for a screen, not run.
 */
#ifndef LANG_MACRO_PATTERN_H
#define LANG_MACRO_PATTERN_H

#include "base/alarm.h"

#define PATTERN_COUNT 10
#define PATTERN_ITEMS 32
#define PATTERN_COMMENTS 8
#define PATTERN_TEXT_SIZE 13

struct pattern_page {
	char title[PATTERN_TEXT_SIZE];
	int item_count, comment_count;
	struct {
		int number; /* of a pattern in the menu, of a variable in a form */
		char name[PATTERN_TEXT_SIZE];
	} items[PATTERN_ITEMS];
	char comments[PATTERN_COMMENTS][PATTERN_TEXT_SIZE];
};

/* Reads the form of @pattern, or the menu if that is 0. Returns 0, or -1 with @alarm. */
int pattern_read(struct pattern_page *page, const char *path, const char *name, int pattern,
		 struct alarm *alarm);

#endif
