"""What the states that lead her share: her way out, her pace, and where the UAV hovers."""
