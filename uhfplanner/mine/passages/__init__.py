"""From the ground to its centrelines: for routes, lengths, the cells of the map and sites."""
