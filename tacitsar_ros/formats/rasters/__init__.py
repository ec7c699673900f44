"""Elevation, land cover and occupancy images, read from their files."""
