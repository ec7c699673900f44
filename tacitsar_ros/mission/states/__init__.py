"""One state a file. None imports another: they speak in events."""
