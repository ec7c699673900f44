"""Candidates, cost, timing, the choice of plan and how sure it is."""
