"""The `rescue_simulator` node."""
