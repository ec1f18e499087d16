# SPDX-License-Identifier: GPL-2.0-only
# Builds the userspace programs into $(O). The top Makefile runs this once for each flavour.

O ?= build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

PACKAGES := inih jansson liburing libnl-genl-3.0
# Without contraction the planner rounds alike on every processor.
SWARF_CFLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -ffp-contract=off -pthread \
	-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-unused-parameter \
	-Iuserspace -Ikmod -Iinclude/uapi $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
SWARF_LIBS := -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lcivetweb -lm -pthread

objects = $(patsubst %.c,$(O)/obj/%.o,$(wildcard $(1)))
LIBRARY := $(call objects,kmod/servo/*.c $(foreach folder,base machine path lang lang/* plan link control,userspace/$(folder)/*.c))
UNIT_TESTS := $(patsubst tests/unit/%.c,$(O)/tests/%,$(wildcard tests/unit/test_*.c))
UNIT_SUPPORT := $(call objects,tests/unit/support/*.c)
SELFTESTS := $(patsubst tests/%.c,$(O)/%,$(wildcard tests/selftests/*.c))

link = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(SWARF_LIBS) $(1)

programs: $(O)/swarf $(O)/swarfd
unit-tests: $(UNIT_TESTS)
selftests: $(SELFTESTS)

$(O)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(SWARF_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(O)/libswarf.a: $(LIBRARY)
	rm -f $@ && $(AR) rcs $@ $^

$(O)/libsupport.a: $(UNIT_SUPPORT)
	rm -f $@ && $(AR) rcs $@ $^

$(O)/swarf: $(call objects,userspace/cli/*.c) $(O)/libswarf.a
	$(call link)

$(O)/swarfd: $(call objects,userspace/server/*.c) $(O)/libswarf.a
	$(call link)

$(O)/tests/%: $(O)/obj/tests/unit/%.o $(O)/libsupport.a $(O)/libswarf.a
	@mkdir -p $(@D)
	$(call link,-lcmocka)

# The kselftest harness is not written for these warnings.
$(O)/obj/tests/selftests/%.o: SWARF_CFLAGS += -Wno-missing-prototypes -Wno-missing-field-initializers

$(O)/selftests/%: $(O)/obj/tests/selftests/%.o $(call objects,tests/selftests/support/*.c) $(O)/libswarf.a
	@mkdir -p $(@D)
	$(call link)

print-cflags:
	@echo $(SWARF_CFLAGS)

-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)
.SECONDARY:
.PHONY: programs unit-tests selftests print-cflags
