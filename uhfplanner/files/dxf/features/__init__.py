"""What a drawing says besides where the ground is open. All here is in local metres."""
