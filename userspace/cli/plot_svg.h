/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A drawing of a tool path. Its size is known only at the end, so the strokes wait in a temporary
 * file, and a path of any length takes the same memory.
 */
#ifndef CLI_PLOT_SVG_H
#define CLI_PLOT_SVG_H

#include <stdbool.h>
#include <stdio.h>

/* Where X, Y and Z go on the page: to the right, and upwards. */
struct plot_view {
	const char *name;
	double right[3], up[3];
};

enum plot_pen {
	PEN_CUT,
	PEN_RAPID,
	PEN_COUNT
};

/* Over X, Y and Z, then right and up on the page. */
#define PLOT_MEASURES 5

struct plot_box {
	double low[PLOT_MEASURES], high[PLOT_MEASURES];
};

struct plot {
	const struct plot_view *view;
	FILE *strokes;
	struct plot_box box[PEN_COUNT];
	double at[3];
	enum plot_pen pen;
	int points; /* in the open stroke; 0 if none is open */
};

/* The view called @name, or NULL. */
const struct plot_view *plot_find_view(const char *name);

/* The pen starts at zero. Returns 0, or -1 with errno. */
int plot_open(struct plot *plot, const struct plot_view *view);
void plot_close(struct plot *plot);

void plot_line_to(struct plot *plot, enum plot_pen pen, const double to[3]);

/* @title and @remark, which may be NULL, are any bytes. Returns 0, or -1 with errno. */
int plot_write(struct plot *plot, const char *title, const char *remark, FILE *out);

#endif
