"""The way from the first screen to a printed plan: the steps, and the views that only they need."""
