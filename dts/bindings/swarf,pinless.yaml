# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/swarf,pinless.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: A CNC path without hardware

maintainers:
  - The swarf maintainers <maintainers@swarf.invalid>

description:
  Ten joints that follow every command exactly, for tests and dry running. An
  alias swarfN gives the path its number.

properties:
  compatible:
    const: swarf,pinless

required:
  - compatible

additionalProperties: false

examples:
  - |
    dry-run {
        compatible = "swarf,pinless";
    };
