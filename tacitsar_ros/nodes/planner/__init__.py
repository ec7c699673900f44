"""The `rescue_planner` node."""
