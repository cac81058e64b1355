"""The formulas: numpy, SI units, no state."""
