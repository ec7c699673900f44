"""Grids, graphs, frames and heights."""
