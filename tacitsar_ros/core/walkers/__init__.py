"""Her routes over drawn terrains. `sampler` is the way in."""
