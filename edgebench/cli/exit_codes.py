"""What the command tells a script. The last two are the shell's: 128 and the signal."""

SOUND = 0
FINDINGS = 1
"""A shape has an error, or not everything could be checked."""
TROUBLE = 2
"""A file could not be read or written, or the usage is wrong. It outranks findings."""
INTERRUPTED = 130
BROKEN_PIPE = 141
