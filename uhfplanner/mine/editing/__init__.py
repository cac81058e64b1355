"""Changes to a plan: its `ground`, its `passages` and its `crossings` by hand, and its `renewal`."""
