"""The `flight_bridge` node."""
