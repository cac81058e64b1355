"""What the user describes, and the studies that answer it."""
