"""Failures that a user can mend. Each message says what, where, and what to change."""


class TacitsarError(ValueError):
    """Input from which no plan can be made."""


class InvalidInput(TacitsarError):
    """A value, file or message that is malformed or out of range."""


class OutsideMap(TacitsarError):
    """A position that is not on the terrain, or is deep inside an obstacle."""


class LandmarkUnreachable(TacitsarError):
    """No landmark can be reached by both the UAV and the rescuee."""
