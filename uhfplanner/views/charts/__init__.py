"""Plots: a `Figure` says what to show, and a `Chart` shows it on screen, in a briefing or on paper."""
