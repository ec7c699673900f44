"""The kinds of signal, between their words and their numbers."""

import numpy as np

from tacitsar_ros.mission.decision import FOLLOW, GO, NONE, STAY
from tacitsar_ros.motion.sortie import Cue
from tacitsar_ros.msg import SignalIntent
from tacitsar_ros.nodes.common import convert

NUMBERS = {
    GO: SignalIntent.GO,
    FOLLOW: SignalIntent.FOLLOW,
    STAY: SignalIntent.STAY,
    NONE: SignalIntent.NONE,
}


def cue_of(signal: SignalIntent) -> Cue:
    return Cue(convert.xyz_of(signal.rescuee)[:2], convert.xyz_of(signal.position)[:2])


def kind_of(signal: SignalIntent) -> str:
    """One that cannot be understood counts as none."""
    kind = next((word for word, number in NUMBERS.items() if number == signal.kind), NONE)
    return kind if kind != GO or np.all(np.isfinite(cue_of(signal))) else NONE


def identity(signal: SignalIntent) -> tuple[object, ...]:
    """What differs between two showings."""
    return signal.kind, signal.showing, signal.position if signal.kind == SignalIntent.GO else None
