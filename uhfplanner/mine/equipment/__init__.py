"""What the devices on a plan are made of: patterns, wiring and prices. docs/equipment.md is its manual."""
