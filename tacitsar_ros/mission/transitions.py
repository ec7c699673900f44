"""Where each event leads."""

from tacitsar_ros.alerts.rescue import Why
from tacitsar_ros.mission import events as e
from tacitsar_ros.mission.decision import Decision
from tacitsar_ros.mission.state import State
from tacitsar_ros.mission.states.aborted import Aborted
from tacitsar_ros.mission.states.approaching import Approaching
from tacitsar_ros.mission.states.asking import Asking
from tacitsar_ros.mission.states.delivering import Delivering
from tacitsar_ros.mission.states.going_home import GoingHome
from tacitsar_ros.mission.states.idle import Idle
from tacitsar_ros.mission.states.leading import Leading
from tacitsar_ros.mission.states.meeting import Meeting
from tacitsar_ros.mission.states.met import Met
from tacitsar_ros.mission.states.out_of_time import OutOfTime
from tacitsar_ros.mission.states.parting import Parting
from tacitsar_ros.mission.states.reckoning import Reckoning
from tacitsar_ros.mission.states.resuming import Resuming
from tacitsar_ros.mission.states.returning import Returning
from tacitsar_ros.mission.states.searching import Searching
from tacitsar_ros.mission.states.seeking import Seeking
from tacitsar_ros.mission.states.starting import Starting
from tacitsar_ros.mission.states.staying import Staying
from tacitsar_ros.mission.states.stranded import Stranded
from tacitsar_ros.mission.states.watching import Watching

TRANSITIONS: dict[type[e.Event], type[State]] = {
    e.Start: Starting,
    e.NewFlight: Starting,
    e.Abort: Aborted,
    e.Reset: Idle,
    e.Planned: Meeting,
    e.StayClose: Watching,
    e.OutOfHerSight: Returning,
    e.CanMeetHere: Staying,
    e.Overdue: Searching,
    e.HaveMet: Met,
    e.DeclareMet: Met,
    e.NoTime: OutOfTime,
    e.CallHome: OutOfTime,
    e.Lead: Approaching,
    e.InPlace: Leading,
    e.Hidden: Reckoning,
    e.Lost: Seeking,
    e.Strand: Stranded,
    e.Part: Parting,
    e.GoHome: GoingHome,
    e.Deliver: Delivering,
    e.Delivered: GoingHome,
}

# By the task that a new planner finds. Any other is planned again, from the signal that she saw.
_RESTORED: dict[str, type[State]] = {
    each.name: each
    for each in (
        *(Idle, Starting, Asking, Searching, Reckoning, Stranded, OutOfTime),
        *(Met, Delivering, GoingHome, Aborted),
    )
} | {Parting.name: OutOfTime}


def restored(last: Decision) -> type[State]:
    if last.task == Seeking.name and last.because(Why.LOST_FROM_SIGHT):
        return Seeking
    return _RESTORED.get(last.task, Resuming)
