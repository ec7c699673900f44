"""Where each event leads. docs/missions.md draws this table."""

from tacitsar_ros.mission import events as e
from tacitsar_ros.mission.state import State
from tacitsar_ros.mission.states.aborted import Aborted
from tacitsar_ros.mission.states.choosing import Choosing
from tacitsar_ros.mission.states.idle import Idle
from tacitsar_ros.mission.states.meeting import Meeting
from tacitsar_ros.mission.states.met import Met
from tacitsar_ros.mission.states.out_of_time import OutOfTime
from tacitsar_ros.mission.states.planning import Planning
from tacitsar_ros.mission.states.resuming import Resuming
from tacitsar_ros.mission.states.returning import Returning
from tacitsar_ros.mission.states.searching import Searching
from tacitsar_ros.mission.states.starting import Starting
from tacitsar_ros.mission.states.staying import Staying
from tacitsar_ros.mission.states.watching import Watching

AT_REST = Idle, Met, Aborted
UNDER_WAY = Meeting, Watching, Returning, Staying, Searching
RUNNING = *UNDER_WAY, Starting, Resuming, OutOfTime

TRANSITIONS: dict[type[e.Event], tuple[tuple[type[State], ...], type[State]]] = {
    # The event: (the states that it leads from, the state that it leads to)
    e.Start: (AT_REST, Starting),
    e.Abort: (RUNNING, Aborted),
    e.Restart: ((Idle, Starting), Resuming),
    e.WasOver: ((Resuming,), Idle),
    e.PlanOwed: (RUNNING, Choosing),
    e.HeadsElsewhere: ((Meeting, Watching, Searching), Choosing),
    e.Replan: ((*UNDER_WAY, Choosing), Planning),
    e.Refine: (UNDER_WAY, Planning),
    e.Planned: ((Choosing, Planning), Meeting),
    e.StayClose: ((Meeting, Watching), Watching),
    e.ShowAgain: ((Meeting, Watching, Returning, Staying, Choosing), Returning),
    e.CanMeetHere: ((Meeting, Watching, Returning, Searching), Staying),
    e.Overdue: ((Meeting, Staying), Searching),
    e.HaveMet: (UNDER_WAY, Met),
    e.NoTime: ((*UNDER_WAY, Choosing, Planning), OutOfTime),
}
