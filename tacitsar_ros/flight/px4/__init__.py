"""All that only PX4 means: its commands, modes, parameters and projection."""
