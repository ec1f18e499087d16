# SPDX-License-Identifier: GPL-2.0-only
# The device tree overlays of the boards, and those of the tests.

vpath %.dtso dts/overlays tests/board

all: $(patsubst %.dtso,build/dts/%.dtbo,$(notdir $(wildcard dts/overlays/*.dtso tests/board/*.dtso)))

build/dts/%.dtbo: %.dtso $(wildcard dts/overlays/*.h dts/overlays/*.dtsi)
	@mkdir -p $(@D)
	cpp -nostdinc -undef -x assembler-with-cpp -Idts/overlays -o $(@:.dtbo=.dts) $<
	dtc -@ -Wno-alias_paths -I dts -O dtb -o $@ $(@:.dtbo=.dts)
