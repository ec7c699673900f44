"""Where each event leads. docs/missions.md draws this table."""

from tacitsar_ros.mission import events as e
from tacitsar_ros.mission.state import State
from tacitsar_ros.mission.states.aborted import Aborted
from tacitsar_ros.mission.states.approaching import Approaching
from tacitsar_ros.mission.states.choosing import Choosing
from tacitsar_ros.mission.states.delivering import Delivering
from tacitsar_ros.mission.states.going_home import GoingHome
from tacitsar_ros.mission.states.idle import Idle
from tacitsar_ros.mission.states.leading import Leading
from tacitsar_ros.mission.states.meeting import Meeting
from tacitsar_ros.mission.states.met import Met
from tacitsar_ros.mission.states.out_of_time import OutOfTime
from tacitsar_ros.mission.states.parting import Parting
from tacitsar_ros.mission.states.planning import Planning
from tacitsar_ros.mission.states.reckoning import Reckoning
from tacitsar_ros.mission.states.resuming import Resuming
from tacitsar_ros.mission.states.returning import Returning
from tacitsar_ros.mission.states.searching import Searching
from tacitsar_ros.mission.states.starting import Starting
from tacitsar_ros.mission.states.staying import Staying
from tacitsar_ros.mission.states.stranded import Stranded
from tacitsar_ros.mission.states.watching import Watching
from tacitsar_ros.mission.states.weighing import Weighing

AT_REST = Idle, Met, Aborted, Delivering, GoingHome
SENT = Meeting, Watching, Returning, Staying, Searching
LED = Approaching, Leading, Reckoning, Stranded, Parting
RUNNING = *SENT, *LED, Starting, Resuming, OutOfTime

TRANSITIONS: dict[type[e.Event], tuple[tuple[type[State], ...], type[State]]] = {
    # The event: (the states that it leads from, the state that it leads to)
    e.Start: ((*AT_REST, OutOfTime), Starting),
    e.Abort: ((*RUNNING, Delivering, GoingHome), Aborted),
    e.Reset: ((*RUNNING, *AT_REST), Idle),
    e.Restart: ((Idle, Starting), Resuming),
    e.WasOver: ((Resuming,), Idle),
    e.PlanOwed: (RUNNING, Choosing),
    e.HeadsElsewhere: ((Meeting, Watching, Searching), Choosing),
    e.Replan: ((*SENT, Choosing, Weighing), Planning),
    e.Refine: (SENT, Planning),
    e.Planned: ((Choosing, Planning, Weighing), Meeting),
    e.StayClose: ((Meeting, Watching), Watching),
    e.ShowAgain: ((Meeting, Watching, Returning, Staying, Choosing), Returning),
    e.CanMeetHere: ((Meeting, Watching, Returning, Searching, Weighing, Leading), Staying),
    e.Overdue: ((Meeting, Staying), Searching),
    e.HaveMet: ((*SENT, Leading, Reckoning), Met),
    e.NoTime: ((*SENT, *LED, Choosing, Planning, Weighing), OutOfTime),
    e.Weigh: ((Choosing, Meeting, Watching, Staying, Approaching, Leading, Stranded), Weighing),
    e.Lead: ((Weighing, Reckoning), Approaching),
    e.InPlace: ((Approaching,), Leading),
    e.Hidden: ((Leading,), Reckoning),
    e.Strand: ((Weighing, Leading), Stranded),
    e.DeclareMet: ((*SENT, *LED, OutOfTime), Met),
    e.CallHome: ((*SENT, *LED), OutOfTime),
    e.GoHome: ((Idle, Met, Aborted, Delivering, Starting, Resuming), GoingHome),
    e.Deliver: ((Met,), Delivering),
    e.Delivered: ((Delivering,), GoingHome),
    e.Part: ((Leading,), Parting),
}
