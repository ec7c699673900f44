"""Only reading and writing: rasters, shapes, scenarios and logs."""
