"""Gathers the public names, which `tacitsar_ros` hands out."""

from tacitsar_ros.core.game.paper_algorithm import paper_candidates as paper_candidates
from tacitsar_ros.core.game.plan import Candidate as Candidate
from tacitsar_ros.core.game.plan import Option as Option
from tacitsar_ros.core.game.plan import Plan as Plan
from tacitsar_ros.core.game.scenario import Scenario as Scenario
from tacitsar_ros.core.game.scenario import Uav as Uav
from tacitsar_ros.core.search.workers import Cancelled as Cancelled
from tacitsar_ros.core.settings import Settings as Settings
from tacitsar_ros.core.terrain.base import Place as Place
from tacitsar_ros.core.terrain.graph import Graph as Graph
from tacitsar_ros.core.terrain.grid import Grid as Grid
from tacitsar_ros.core.walkers.rescuee import Rescuee as Rescuee
from tacitsar_ros.formats.scenario.scenario_file import load_scenario as load_scenario
from tacitsar_ros.runtime.lockstep import Guidance as Guidance
from tacitsar_ros.runtime.lockstep import Mission as Mission
from tacitsar_ros.runtime.lockstep import Signal as Signal
from tacitsar_ros.runtime.planner import Planner as Planner
from tacitsar_ros.runtime.planner import plan as plan
from tacitsar_ros.settings.errors import InvalidInput as InvalidInput
from tacitsar_ros.settings.errors import LandmarkUnreachable as LandmarkUnreachable
from tacitsar_ros.settings.errors import OutsideMap as OutsideMap
from tacitsar_ros.settings.errors import TacitsarError as TacitsarError
from tacitsar_ros.sim.evaluation import Evaluation as Evaluation
from tacitsar_ros.sim.evaluation import Rescue as Rescue
from tacitsar_ros.sim.evaluation import evaluate as evaluate
from tacitsar_ros.sim.evaluation import simulate as simulate
