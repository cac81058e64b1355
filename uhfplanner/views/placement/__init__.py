"""The Layout view: what to hang where."""
