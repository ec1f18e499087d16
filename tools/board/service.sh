# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# For jobs on the board.

# Starts swarfd with these options, and makes the present position machine zero.
start_service() {
	swarfd "$@" &
	service=$!
	until swarf status >/dev/null 2>&1; do
		kill -0 "$service" 2>/dev/null || return 1
		usleep 20000
	done
	swarf home --here
}

stop_service() {
	kill "$service" && wait "$service"
}
