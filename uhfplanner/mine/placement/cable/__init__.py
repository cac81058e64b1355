"""Suggests leaky feeder. A `tree` grows from the base, `rings` feed it twice, and `search` tries it."""
