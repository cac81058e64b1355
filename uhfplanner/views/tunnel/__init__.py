"""The views of one tunnel and its corner."""
