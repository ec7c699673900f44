"""The walker who takes any route that is nearly the shortest."""
