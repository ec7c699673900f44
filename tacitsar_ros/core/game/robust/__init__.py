"""The exact test for places that she passes whatever the costs are."""
