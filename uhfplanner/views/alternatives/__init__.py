"""Named layouts of one mine, and how two of them compare."""
