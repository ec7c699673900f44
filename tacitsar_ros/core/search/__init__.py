"""Compiled searches over a network: queues, vector lanes and threads."""
