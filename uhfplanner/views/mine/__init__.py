"""The map, and the Mine view that is built on it."""
