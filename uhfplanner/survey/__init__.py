"""Readings from a walk through the mine, and the fit of the model to them."""
