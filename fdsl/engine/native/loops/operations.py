"""The operations of a kernel's program. The machine code has these numbers built in."""

CHOOSE = 0
"""If the input at this level then the first operand, else the second. Both lie below it."""
CONJOIN = 1
"""Both operands."""
SUBTRACT = 2
"""The sets of the first operand that are not sets of the second."""
MINIMAL_MONOTONE = 3
"""The second operand's sets, and this level added to each other set of the first."""
MINIMAL = 4
"""The same, leaving out also those sets of the first that hold a set of the second."""

BOTTOM = 2**31 - 1
"""The level of the constants."""
