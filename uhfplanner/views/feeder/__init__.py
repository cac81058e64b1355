"""The Feeder view: laying leaky feeder, and the level along it."""
