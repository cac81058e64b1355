"""Changes to a plan: to its `ground` and `marks` by hand, its `alternatives`, and its `renewal`."""
