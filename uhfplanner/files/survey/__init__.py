"""Reads survey sheets as people save them: `tables` finds the cells, and `preview` what they mean."""
