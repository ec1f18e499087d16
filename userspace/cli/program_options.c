// SPDX-License-Identifier: GPL-2.0-only
#include "cli/program_options.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const char program_options_help[] =
	"  --machine MACHINE  mill (the default), or the path of a machine file\n"
	"  --param N=VALUE    set a parameter: 3410=20, 3401#0=1 or 1241:X=-50000\n"
	"  --block-skip N     turn on optional block skip switch N, 1 to 9\n"
	"  --max-blocks N     give up after N blocks (10000000); 0 for never\n";

static int take_block_skip(struct program_options *options, const char *argument)
{
	if (argument[0] < '1' || argument[0] > '9' || argument[1]) {
		fprintf(stderr, "swarf: --block-skip takes a switch from 1 to 9, not '%s'\n",
			text_excerpt(argument).text);
		return -1;
	}
	options->block_skip |= 1U << (argument[0] - '0');
	return 0;
}

static int take_max_blocks(struct program_options *options, const char *argument)
{
	size_t digits = strspn(argument, "0123456789");

	if (!digits || digits > 18 || argument[digits]) {
		fprintf(stderr, "swarf: --max-blocks takes a whole number, not '%s'\n",
			text_excerpt(argument).text);
		return -1;
	}
	options->has_max_blocks = true;
	options->max_blocks = strtoull(argument, NULL, 10);
	return 0;
}

static int take_param(struct program_options *options, const char *argument)
{
	if (options->param_count == MAX_PARAM_OPTIONS) {
		fprintf(stderr, "swarf: more than %d --param options; use a machine file\n",
			MAX_PARAM_OPTIONS);
		return -1;
	}
	options->params[options->param_count++] = argument;
	return 0;
}

int program_options_take(struct program_options *options, int option, const char *argument)
{
	switch (option) {
	case OPTION_MACHINE:
		options->machine_name = argument;
		return 0;
	case OPTION_PARAM:
		return take_param(options, argument);
	case OPTION_BLOCK_SKIP:
		return take_block_skip(options, argument);
	case OPTION_MAX_BLOCKS:
		return take_max_blocks(options, argument);
	default:
		return -1; /* getopt_long() has said why */
	}
}

int program_options_finish(struct program_options *options, int count, char **paths,
			   struct alarm *alarm)
{
	const char *name = options->machine_name ? options->machine_name : "mill";

	if (count < 1)
		return alarm_set(alarm, "", NOWHERE, "name a program file; see --help");
	if (count > MAX_PROGRAM_FILES)
		return alarm_set(alarm, "", NOWHERE,
				 "%d program files are more than the limit of %d", count,
				 MAX_PROGRAM_FILES);
	for (int i = 0; i < count; i++)
		options->files[i] = (struct program_file){ .path = paths[i], .name = paths[i] };
	options->file_count = count;

	if (machine_load(&options->machine, name, alarm))
		return -1;
	for (int i = 0; i < options->param_count; i++)
		if (parameter_set(&options->machine, options->params[i], NULL, NOWHERE, alarm))
			return -1;
	return machine_check(&options->machine, alarm);
}

struct interp *program_options_start(const struct program_options *options, struct alarm *alarm)
{
	struct interp *interp = interp_new(&options->machine, alarm);
	struct vec zero = { 0 };

	if (!interp)
		return NULL;
	interp_set_block_skip(interp, options->block_skip);
	interp_set_budget(interp,
			  options->has_max_blocks ? options->max_blocks : DEFAULT_MAX_BLOCKS);
	if (interp_start(interp, options->files, options->file_count, &zero, alarm)) {
		interp_free(interp);
		return NULL;
	}
	return interp;
}
