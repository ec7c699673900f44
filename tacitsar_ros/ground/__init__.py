"""What heights, cover, trails and zones mean for her and for the UAV. Arrays in, terrain out."""
