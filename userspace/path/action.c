// SPDX-License-Identifier: GPL-2.0-only
#include "path/action.h"

static const char *move_needs(const struct move *move)
{
	if (move->sync == SYNC_RIGID)
		return "a spindle that can tap rigidly";
	if (move->sync != SYNC_NONE)
		return "a spindle encoder";
	if (move->surface.speed > 0)
		return "constant surface speed control";
	return move->infeed > 0 ? "an in-feed trigger input" : NULL;
}

const char *action_needs(const struct action *action)
{
	static const char *const handshakes[] = {
		[HANDSHAKE_UNCLAMP] = "an index table clamp",
		[HANDSHAKE_CLAMP] = "an index table clamp",
		[HANDSHAKE_EXTERNAL_OPERATION] = "an external operation handshake",
		[HANDSHAKE_MANUAL_RETRACT] = "jogging within a cycle",
	};

	if (action->skip.mode != SKIP_NONE)
		return action->skip.mode == SKIP_GAUGE ? "a tool gauge input" : "a skip input";
	switch (action->kind) {
	case ACTION_RAPID:
	case ACTION_LINE:
	case ACTION_ARC:
		return move_needs(&action->move);
	case ACTION_ORIENT:
		return "spindle orientation";
	case ACTION_SPINDLE_WATCH:
		return action->watch.on ? "a spindle encoder" : NULL;
	case ACTION_OUTPUTS:
		return "macro interface outputs";
	case ACTION_HANDSHAKE:
		return handshakes[action->handshake];
	case ACTION_B_CODE:
		return "a B code output";
	case ACTION_INTERRUPTED:
		return "a macro interrupt input";
	default:
		return NULL;
	}
}
