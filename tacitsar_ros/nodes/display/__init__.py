"""The `signal_display` node."""
