"""Points, lines and areas, from each format that teams keep them in."""
