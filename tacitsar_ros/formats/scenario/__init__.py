"""The scenario file, and the terrain that it names."""
