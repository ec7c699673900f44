"""The mission log. docs/log.md has the format."""
