"""Briefing mode: the live views, full screen, one message at a time."""
