"""The What if view."""
