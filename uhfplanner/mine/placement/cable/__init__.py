"""Suggests leaky feeder. A `tree` of cable grows from the base, `rings` feed it twice, and `search` tries it."""
