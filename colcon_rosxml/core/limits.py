"""Bounds on what an input may cost. They lie far above real robots, and keep a mistake from taking the machine."""

FILE_BYTES = 64 * 2**20
"""The size of one input file."""

NESTING = 256
"""The depth of XML elements or YAML collections. libxml2 refuses more, here and in most readers of our output."""

CALL_DEPTH = 10_000
"""Macro calls, block insertions and includes inside one another."""

STEPS = 4_000_000
"""The work of one expansion. A step is about a microsecond: a computed element or attribute, a sixth of a call."""

STEPS_PER_TAG = 200
"""What each tag in the templates adds to that allowance. Work in proportion to the input is no runaway."""

BYTES_PER_STEP = 64
"""Long texts and large values are charged as steps too, which bounds the size of the output."""

VALUE_ITEMS = 10_000_000
"""The characters or items of one computed value."""

LOOP_TURNS = 2_000_000
"""The length of a range, and the turns of all loops in one expression."""

INTEGER_BITS = 14_000
"""The size of one computed integer. Python declines to print much larger ones."""

YAML_NODES = 1_000_000
"""The values in one YAML document, once its aliases are written out."""
