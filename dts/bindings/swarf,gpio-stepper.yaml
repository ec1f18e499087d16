# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/swarf,gpio-stepper.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Step and direction drives on GPIO lines

maintainers:
  - The swarf maintainers <maintainers@swarf.invalid>

description:
  One path of a CNC machine, with stepper or step-input servo drives wired to a
  memory-mapped GPIO controller. No line may sleep or be open-drain. An alias
  swarfN gives the path its number.

properties:
  compatible:
    const: swarf,gpio-stepper

  swarf,step-period-ns:
    description: Edges fall on a grid of this period. A step takes at least two.
    minimum: 5000
    maximum: 100000
    default: 25000

  enable-gpios:
    description: Active while the drives are on.
    minItems: 1
    maxItems: 10

  estop-gpios:
    description: Active while the hard-wired emergency stop has cut the power.
    maxItems: 1

  spindle-enable-gpios:
    description: Active while the spindle is to turn.
    maxItems: 1

  spindle-reverse-gpios:
    description: Active for counterclockwise.
    maxItems: 1

  output-gpios:
    description: General outputs by number; 0 is mist coolant and 1 is flood.
    minItems: 1
    maxItems: 32

  "#address-cells":
    const: 1

  "#size-cells":
    const: 0

patternProperties:
  "^axis@[0-9]$":
    type: object
    additionalProperties: false
    properties:
      reg:
        description: The place of the axis in the machine file, from 0, without gaps.
        minimum: 0
        maximum: 9

      step-gpios:
        description: Active during a pulse.
        maxItems: 1

      dir-gpios:
        description: Active for the plus direction.
        maxItems: 1

      limit-gpios:
        description:
          Active while a limit switch is pressed. Two lines are the minus and the
          plus end; one serves both.
        minItems: 1
        maxItems: 2

    required:
      - reg
      - step-gpios
      - dir-gpios

required:
  - compatible
  - "#address-cells"
  - "#size-cells"
  - axis@0

additionalProperties: false

examples:
  - |
    slide {
        compatible = "swarf,gpio-stepper";
        #address-cells = <1>;
        #size-cells = <0>;
        enable-gpios = <&gpio 4 1>;

        axis@0 {
            reg = <0>;
            step-gpios = <&gpio 17 0>;
            dir-gpios = <&gpio 18 0>;
        };
    };
