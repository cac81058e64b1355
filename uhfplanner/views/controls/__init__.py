"""Widgets made from declared parameters."""
