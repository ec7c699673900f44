"""The mission log. docs/missions.md has the format."""
