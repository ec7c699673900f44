"""Runs a mission for a caller: its log, deadline, restart and replay."""
