"""The printed report and the notice-board map, as vector PDF."""
