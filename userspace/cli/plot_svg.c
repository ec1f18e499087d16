// SPDX-License-Identifier: GPL-2.0-only
#include "cli/plot_svg.h"

#include <math.h>
#include <string.h>

#include "base/util.h"

/* In pixels. */
#define PAGE_WIDTH 1000
#define MAX_AREA_HEIGHT 800
#define MIN_AREA_HEIGHT 200
#define MARGIN 30
#define HEADER 40
#define FOOTER 100
#define SCALE_BAR 200

/* XML readers refuse very long attributes. */
#define POINTS_PER_STROKE 1000

#define MIN_SIZE_MM 0.01

/* Strokes are drawn in micrometres: some viewers drop dashes that are a small part of a unit. */
#define UNITS_PER_MM 1000

/* Rapids are cut off at the frame if showing them whole would shrink the cuts by more than this. */
#define MAX_SHRINK 2

enum {
	RIGHT = 3,
	UP
};

static const struct plot_view views[] = {
	{ "xy", { 1, 0, 0 }, { 0, 1, 0 } },
	{ "xz", { 1, 0, 0 }, { 0, 0, 1 } },
	{ "yz", { 0, 1, 0 }, { 0, 0, 1 } },
	/* From +X, -Y and +Z, with lengths along each axis true to the scale. */
	{ "iso", { 0.8660254037844386, 0.8660254037844386, 0 }, { -0.5, 0.5, 1 } },
};

static const char *const pen_names[PEN_COUNT] = { "cut", "rapid" };

const struct plot_view *plot_find_view(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(views); i++)
		if (!strcmp(name, views[i].name))
			return &views[i];
	return NULL;
}

int plot_open(struct plot *plot, const struct plot_view *view)
{
	*plot = (struct plot){ .view = view, .strokes = tmpfile() };
	for (int pen = 0; pen < PEN_COUNT; pen++) {
		for (int i = 0; i < PLOT_MEASURES; i++) {
			plot->box[pen].low[i] = INFINITY;
			plot->box[pen].high[i] = -INFINITY;
		}
	}
	return plot->strokes ? 0 : -1;
}

void plot_close(struct plot *plot)
{
	fclose(plot->strokes);
}

static void end_stroke(struct plot *plot)
{
	if (plot->points)
		fputs("\"/>\n", plot->strokes);
	plot->points = 0;
}

/* The page's y runs downwards. */
static void put_point(struct plot *plot, char command, const double point[3])
{
	double measures[PLOT_MEASURES] = { point[0], point[1], point[2] };
	struct plot_box *box = &plot->box[plot->pen];

	for (int i = 0; i < 3; i++) {
		measures[RIGHT] += plot->view->right[i] * point[i];
		measures[UP] += plot->view->up[i] * point[i];
	}
	for (int i = 0; i < PLOT_MEASURES; i++) {
		box->low[i] = fmin(box->low[i], measures[i]);
		box->high[i] = fmax(box->high[i], measures[i]);
	}
	fprintf(plot->strokes, "%c%.1f %.1f", command, measures[RIGHT] * UNITS_PER_MM,
		0 - measures[UP] * UNITS_PER_MM);
	plot->points++;
}

void plot_line_to(struct plot *plot, enum plot_pen pen, const double to[3])
{
	if (pen != plot->pen || plot->points == POINTS_PER_STROKE)
		end_stroke(plot);
	plot->pen = pen;
	if (!plot->points) {
		fprintf(plot->strokes, "<path class=\"%s\" d=\"", pen_names[pen]);
		put_point(plot, 'M', plot->at);
	}
	put_point(plot, 'L', to);
	memcpy(plot->at, to, sizeof(plot->at));
}

/* The length of the character at @text if it is UTF-8 and XML can hold it, else 0. */
static int character_length(const unsigned char *text)
{
	static const unsigned int least[] = { 0, 0x20, 0xa0, 0x800, 0x10000 };
	int length = *text < 0x80 ? 1 : *text < 0xc0 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
	unsigned int code = length == 1 ? *text : *text & 0xff >> length;

	for (int i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (text[i] & 0x3f);
	}
	if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ||
	    code == 0xfffe || code == 0xffff)
		return 0;
	return length;
}

static void put_text(const char *text, FILE *out)
{
	while (*text) {
		int length = character_length((const unsigned char *)text);

		if (!length)
			fputs("&#xfffd;", out);
		else if (strchr("<>&\"'", *text))
			fprintf(out, "&#%d;", *text);
		else
			fwrite(text, 1, length, out);
		text += length ? length : 1;
	}
}

static bool is_empty(const struct plot_box *box)
{
	return box->low[0] > box->high[0];
}

static double span(const struct plot_box *box, int measure)
{
	return fmax(box->high[measure] - box->low[measure], MIN_SIZE_MM);
}

static struct plot_box whole_box(const struct plot *plot)
{
	struct plot_box box = plot->box[PEN_CUT];

	for (int i = 0; i < PLOT_MEASURES; i++) {
		box.low[i] = fmin(box.low[i], plot->box[PEN_RAPID].low[i]);
		box.high[i] = fmax(box.high[i], plot->box[PEN_RAPID].high[i]);
	}
	return is_empty(&box) ? (struct plot_box){ 0 } : box;
}

/* Pixels for a millimetre. */
static double scale_to_fit(const struct plot_box *box)
{
	return fmin((PAGE_WIDTH - 2 * MARGIN) / span(box, RIGHT),
		    (MAX_AREA_HEIGHT - 2 * MARGIN) / span(box, UP));
}

static struct plot_box choose_frame(const struct plot *plot)
{
	const struct plot_box *cuts = &plot->box[PEN_CUT];
	struct plot_box whole = whole_box(plot);

	if (is_empty(cuts) || (span(cuts, RIGHT) == MIN_SIZE_MM && span(cuts, UP) == MIN_SIZE_MM))
		return whole;
	return scale_to_fit(cuts) > MAX_SHRINK * scale_to_fit(&whole) ? *cuts : whole;
}

static void put_extents(const char *name, const struct plot_box *box, double y, FILE *out)
{
	fprintf(out, "<text x=\"%d\" y=\"%.0f\">%s:", MARGIN, y, name);
	for (int i = 0; i < 3 && !is_empty(box); i++)
		fprintf(out, " %c %.3f to %.3f%s", 'X' + i, box->low[i], box->high[i],
			i < 2 ? "," : " mm");
	fprintf(out, "%s</text>\n", is_empty(box) ? " none" : "");
}

/* The longest of 1, 2 or 5 times a power of ten that fits. */
static void put_scale_bar(double scale, double y, FILE *out)
{
	double most = SCALE_BAR / scale, decade = pow(10, floor(log10(most)));
	double length = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);

	fprintf(out, "<path class=\"bar\" d=\"M%d %.0fv6h%.2fv-6\"/>\n", PAGE_WIDTH - MARGIN, y,
		-length * scale);
	fprintf(out, "<text x=\"%d\" y=\"%.0f\" text-anchor=\"end\">%.10g mm</text>\n",
		PAGE_WIDTH - MARGIN, y + 24, length);
}

static void put_head(const struct plot *plot, const char *title, double scale, double height,
		     FILE *out)
{
	double pixel = UNITS_PER_MM / scale;

	fprintf(out,
		"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
		"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" viewBox=\"0 0 %d %.0f\">\n"
		"<style>\n"
		"text { font: 14px sans-serif; fill: #222 }\n"
		"path { fill: none; stroke-linecap: round; stroke-linejoin: round }\n"
		".cut { stroke: #1450a0; stroke-width: %.4f }\n"
		".rapid { stroke: #d06020; stroke-width: %.4f; stroke-dasharray: %.4f %.4f }\n"
		".bar { stroke: #222 }\n"
		".alarm { fill: #c00 }\n"
		"</style>\n"
		"<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
		PAGE_WIDTH, HEADER + height + FOOTER, PAGE_WIDTH, HEADER + height + FOOTER,
		1.2 * pixel, 0.8 * pixel, 5 * pixel, 4 * pixel);
	fprintf(out, "<text x=\"%d\" y=\"%d\">", MARGIN, HEADER - 14);
	put_text(title, out);
	fprintf(out, " (%s view, machine coordinates)</text>\n", plot->view->name);
}

static int copy_strokes(struct plot *plot, FILE *out)
{
	char buffer[BUFSIZ];
	size_t size;

	end_stroke(plot);
	if (fflush(plot->strokes) || ferror(plot->strokes) || fseek(plot->strokes, 0, SEEK_SET))
		return -1;
	while ((size = fread(buffer, 1, sizeof(buffer), plot->strokes)))
		fwrite(buffer, 1, size, out);
	return ferror(plot->strokes) ? -1 : 0;
}

int plot_write(struct plot *plot, const char *title, const char *remark, FILE *out)
{
	struct plot_box frame = choose_frame(plot), whole = whole_box(plot);
	double scale = scale_to_fit(&frame);
	double height = fmax(MIN_AREA_HEIGHT, ceil(span(&frame, UP) * scale) + 2 * MARGIN);
	double foot = HEADER + height, pixel = UNITS_PER_MM / scale;

	put_head(plot, title, scale, height, out);
	fprintf(out,
		"<svg y=\"%d\" width=\"%d\" height=\"%.0f\" viewBox=\"%.3f %.3f %.3f %.3f\">\n",
		HEADER, PAGE_WIDTH, height,
		((frame.low[RIGHT] + frame.high[RIGHT]) * UNITS_PER_MM - PAGE_WIDTH * pixel) / 2,
		-((frame.low[UP] + frame.high[UP]) * UNITS_PER_MM + height * pixel) / 2,
		PAGE_WIDTH * pixel, height * pixel);
	if (copy_strokes(plot, out))
		return -1;
	fprintf(out,
		"</svg>\n<rect x=\"0.5\" y=\"%d\" width=\"%d\" height=\"%.0f\" fill=\"none\" stroke=\"#ccc\"/>\n",
		HEADER, PAGE_WIDTH - 1, height);
	put_extents("cuts", &plot->box[PEN_CUT], foot + 26, out);
	put_extents("with rapids (dashed)", &whole, foot + 48, out);
	put_scale_bar(scale, foot + 20, out);
	if (remark) {
		fprintf(out, "<text class=\"alarm\" x=\"%d\" y=\"%.0f\">", MARGIN, foot + 76);
		put_text(remark, out);
		fputs("</text>\n", out);
	}
	fputs("</svg>\n", out);
	return fflush(out) || ferror(out) ? -1 : 0;
}
