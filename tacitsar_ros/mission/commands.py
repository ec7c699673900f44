"""Which commands each state takes: one table, of the event that follows or the reason why none does."""

from tacitsar_ros.alerts.rescue import Refusal, Why
from tacitsar_ros.mission import decision as d
from tacitsar_ros.mission import events
from tacitsar_ros.mission.events import Event
from tacitsar_ros.mission.inputs import ABORT, DECLARE_MET, GO_HOME, REPLAN, RESET, START

CALLED_HOME = "called_home"  # `out_of_time`, on the crew's order
_COLUMNS = START, ABORT, GO_HOME, DECLARE_MET, REPLAN, RESET

_start, _abort, _met, _reset = events.Start(), events.Abort(), events.DeclareMet(), events.Reset()
_replan, _leave, _home = events.Replan(), events.CallHome(), events.GoHome((Why.CALLED_HOME(),))
_BUSY, _NONE, _ASKS = Refusal.UNDER_WAY, Refusal.NOT_UNDER_WAY, Refusal.AWAITS_ORDER
_HOMEWARD, _ABORTED, _MET = Refusal.ALREADY_HOMEWARD, Refusal.ALREADY_ABORTED, Refusal.ALREADY_MET

# fmt: off
_ROWS: dict[tuple[str, ...], tuple[Event | Refusal, ...]] = {
    #                    start   abort     go_home    met    replan     reset
    (d.IDLE,):          (_start, _NONE,    _home,     _NONE, _NONE,     _reset),
    (d.STARTING,):      (_BUSY,  _abort,   _leave,    _met,  _replan,   _reset),
    (*d.SENT, *d.LED):  (_BUSY,  _abort,   _leave,    _met,  _replan,   _reset),
    (d.OUT_OF_TIME,):   (_start, _abort,   _leave,    _met,  _replan,   _reset),
    (CALLED_HOME,):     (_start, _abort,   _HOMEWARD, _met,  _HOMEWARD, _reset),
    (d.MET,):           (_start, _MET,     _home,     _MET,  _MET,      _reset),
    (d.DELIVERING,):    (_start, _abort,   _home,     _MET,  _MET,      _reset),
    (d.GOING_HOME,):    (_start, _abort,   _HOMEWARD, _NONE, _NONE,     _reset),
    (d.ABORTED,):       (_start, _ABORTED, _home,     _NONE, _NONE,     _reset),
    (d.ASKING,):        (_start, _abort,   _leave,    _met,  _ASKS,     _reset),
}
# fmt: on
TABLE = {
    row: dict(zip(_COLUMNS, outcomes, strict=True))
    for rows, outcomes in _ROWS.items()
    for row in rows
}
_ROW_AFTER = {
    _start: d.STARTING,
    _abort: d.ABORTED,
    _met: d.MET,
    _leave: CALLED_HOME,
    _home: d.GOING_HOME,
}


def outcome(row: str, command: str, has_seen_her: bool = True) -> Event | Refusal:
    found = TABLE[row][command]
    if not has_seen_her and found is _met:
        return Refusal.NOBODY_SEEN
    return _home if not has_seen_her and found is _leave else found


def row_after(row: str, command: str, auto_start: bool) -> str:
    """The row that holds once a command has been heard, for answering the next one meanwhile."""
    found = TABLE[row][command]
    if found is _reset:
        return d.STARTING if auto_start else d.IDLE
    return _ROW_AFTER.get(found, row) if isinstance(found, Event) else row
