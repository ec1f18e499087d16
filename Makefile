# SPDX-License-Identifier: GPL-2.0-only
#
#   make           build/swarf and build/swarfd for this computer
#   make run       cut PROGRAM on the emulated board, and count the steps on its pins
#   make board     a shell on that board
#   make test      unit tests, tests on the board, and the linters
#   make module    build/module/kmod/swarf.ko for the running kernel, or for KDIR
#   make overlays  build/dts/*.dtbo

PROGRAM ?= examples/first-part.nc
KDIR ?= /lib/modules/$(shell uname -r)/build
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/swarf
export CACHE PROGRAM

MAKEFLAGS += --no-print-directory
JOBS := $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell nproc))
PROGRAMS := $(MAKE) -s $(JOBS) -f mk/programs.mk

SYSROOT := $(CACHE)/sysroot
BOARD_LIBS := $(SYSROOT)/usr/lib/aarch64-linux-gnu
BOARD_FLAGS := O=build/board CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
	CFLAGS='-O2 -g -Werror' LDFLAGS='-L$(BOARD_LIBS) -L$(SYSROOT)/lib/aarch64-linux-gnu' \
	CPPFLAGS='-idirafter $(SYSROOT)/usr/include -isystem $(CACHE)/linux/tools/testing/selftests' \
	PKG_CONFIG='PKG_CONFIG_LIBDIR=$(BOARD_LIBS)/pkgconfig PKG_CONFIG_SYSROOT_DIR=$(SYSROOT) pkg-config'
# The sanitizers' own checks mislead gcc's guesses at array bounds; they find the real cases anyway.
SANITIZE_FLAGS := O=build/sanitize CFLAGS='-O2 -g -Werror -Wno-array-bounds \
	-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'

# Kbuild writes beside the sources, so it gets a tree of links to them.
# Arguments: the folder, the kernel's build tree, options and the target.
define kbuild
mkdir -p $(1) && cp -rsf $(CURDIR)/kmod $(CURDIR)/include $(1)
$(MAKE) -s $(JOBS) -C $(2) M=$(CURDIR)/$(1)/kmod CONFIG_DEBUG_INFO_BTF_MODULES= $(3)
endef

all:
	@$(PROGRAMS) programs

module:
	@$(call kbuild,build/module,$(KDIR),modules)

overlays:
	@$(MAKE) -s -f mk/overlays.mk

board-tools:
	@tools/install-packages host board
	@tools/board/fetch $(CACHE)

board-module: board-tools
	@$(call kbuild,build/board,$(CACHE)/headers,KCFLAGS=-Werror modules)

board-parts: board-module
	@$(MAKE) -s -f mk/overlays.mk
	@$(PROGRAMS) $(BOARD_FLAGS) programs

run: board-parts
	@$(PROGRAMS) programs
	@tools/board/cut "$$PROGRAM"

board: board-parts
	@tools/board/shell

test-tools:
	@tools/install-packages host board test

unit-tests: test-tools
	@$(PROGRAMS) $(SANITIZE_FLAGS) programs unit-tests

selftests: test-tools board-parts
	@$(PROGRAMS) $(BOARD_FLAGS) selftests

# sparse does not see the unlock in guard(), so it cannot count locks.
sparse: board-tools
	@$(call kbuild,build/sparse,$(CACHE)/headers,C=2 CF='-Wsparse-error -Wno-context' W=1 KCFLAGS=-Werror modules)

# Stops before modpost: Debian's 64-bit build of it misreads a 32-bit device table.
arm32-module: test-tools board-tools
	@$(call kbuild,build/arm32,$(CACHE)/headers-arm32,KCFLAGS=-Werror swarf.o)

test: test-tools
	@$(MAKE) all unit-tests selftests
	@tests/run

clean:
	rm -rf build

.NOTPARALLEL:
.PHONY: all module overlays board-tools board-module board-parts run board test-tools unit-tests \
	selftests sparse arm32-module test clean
