"""One seeded guided rescue on which things go wrong: the real mission, bridge logic and MAVLink."""

import math
from contextlib import closing

import numpy as np

from support.autopilot import MODES
from support.rig import Rig
from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.flight.authority import State
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.machine import StateMachine
from tacitsar_ros.mission.seam import Load, Task
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import Airspace, Ground

FAULTS = (
    *("pilot", "pilot_and_back", "pilot_after_resume", "link_cut", "stall", "bridge_restart"),
    *("planner_dies", "battery_sags", "gust", "estimator_reset", "abort", "resume"),
)
_HERTZ, _SIDE, _FENCE_M = 8, 30, 170.0
_ERRANDS = {Load.COMMANDED: "released", Load.NOT_RELEASED: "not_released"}
_TASKS = {"going_home": Task.GO_HOME, "out_of_time": Task.GO_HOME, "delivering": Task.DELIVER}


class FieldDay:
    """`broken` names the invariants that did not hold."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        y, x = np.indices((_SIDE, _SIDE)) * 10.0 - 145
        towards = np.exp(1j * random.uniform(0, math.tau))
        along, across = (turned := (x + 1j * y) / towards).real, turned.imag
        height = random.uniform(0, 0.3) * np.clip(along - 20, 0, None)
        self.closed = np.hypot(along - 40, across - random.uniform(-30, 30)) < 12
        frame = {"resolution": 10, "origin": (-150, -150)}
        grid = Grid(
            np.ones_like(x), **frame, meet=across > 50, uav=np.where(self.closed, np.inf, 1)
        )
        self.her = np.array([(70 * towards).real, (70 * towards).imag])
        planning = Settings(walkers=("shortest",), threads=1, contact_radius=30)
        scenario = Scenario(grid, Uav((0, 0)), Rescuee(tuple(self.her), (1.5, 2)), {}, planning)
        self.airspace = Airspace([(grid.frame, self.closed)], Ground(grid.frame, height))
        after = str(random.choice(["deliver", "deliver", "return", "hold"]))
        settings = MissionSettings(after_meeting=after, reserve=30)
        self.mission = StateMachine(Briefing(scenario, settings, flown=True))
        earth = LocalFrame((47.0, 8.0)), 400 + random.uniform(-10, 10)
        self.rig = Rig(
            self.airspace, earth, None, settings, _HERTZ, auto_arm=True, planner_patience=20
        )
        self.px4 = px4 = self.rig.px4
        px4.ground = lambda east, north: float(
            self.airspace.ground_at(np.array([[east, north]]))[0]
        )
        px4.parameters |= {"GF_ACTION": 3, "GF_MAX_HOR_DIST": _FENCE_M}
        px4.endurance_s, px4.knows_capacity = 300, random.random() < 0.5
        px4.has_gripper, px4.bad_compass = random.random() < 0.8, random.random() < 0.05
        count = random.integers(1, 4)
        self.due = list(
            zip(random.uniform(8, 150, count), random.choice(FAULTS, count), strict=True)
        )
        self.broken, self.pilot, self.order = set(), None, None
        self._commands, self._errand, self._shown = [], "", None
        self._stalled_until = self._handed = 0.0
        self._planner_died = math.inf

    def _later(self, least, most, what):
        self.due.append((self.rig.now + self.random.uniform(least, most), what))

    def _inject(self, fault):
        rig, px4, random = self.rig, self.px4, self.random
        if fault.startswith("pilot") and not px4.landed:
            px4._receive()  # a command that is already on the wire arrives first
            if fault == "pilot_after_resume":
                self._inject("pilot")
                self._later(3, 3, "resume")
                self._later(3.1, 3.6, "pilot")
                return
            self.pilot = str(random.choice(sorted(MODES.keys() - {"offboard", px4.mode})))
            px4.select(self.pilot)
            if fault == "pilot_and_back":
                self._later(2, 15, "resume")
        elif fault == "resume" and rig.flight.motion and not px4.landed:
            rig.flight.authority.resume(rig.now, rig.flight.link.vehicle)
            self.pilot = None if rig.flight.authority.asking else self.pilot
        elif fault in ("link_cut", "link_back"):
            px4.mute = fault == "link_cut"
            if px4.mute:
                self._later(0.3, 5, "link_back")
        elif fault == "stall":
            self._stalled_until = rig.now + random.uniform(0.3, 4)
        elif fault == "bridge_restart":
            rig.restart_bridge()
            self._shown = None
            self._later(5, 15, "resume")
        elif fault == "planner_dies":
            self._planner_died = min(self._planner_died, rig.now)
        elif fault == "battery_sags":
            px4.charge = max(px4.charge - 0.2, min(px4.charge, 0.4))
        elif (
            fault == "gust" and not px4.landed
        ):  # PX4's fence is drawn in, which has the same effect
            px4.parameters["GF_MAX_HOR_DIST"] = max(math.hypot(*px4.ned[:2]) - 2, 10.0)
        elif fault == "estimator_reset":
            px4.reset_estimate(random.uniform(-1, 1, 3))
        elif fault == "abort":
            self._commands.append("abort")

    def _plan(self):
        """What the planner node and the topics between the nodes do, once a second."""
        rig, flight = self.rig, self.rig.flight
        flight.planner_silent_s, rig.her = max(rig.now - self._planner_died, 0), self.her
        if flight.motion is None:
            return
        errand = "go_home" if flight.state.turned_back else _ERRANDS.get(flight.state.load, "")
        if errand not in ("", self._errand):
            self._commands.append(errand)
        self._errand, order = errand, None
        if not flight.planner_silent_s:
            seen = (Sighting(rig.now, *self.her.tolist()),)
            command = self._commands.pop(0) if self._commands else ""
            at, home = flight.motion.position.tolist(), flight.placement.home[:2].tolist()
            tick = Tick(rig.now, tuple(at), seen, command, flight.flight_time, home=tuple(home))
            order = self.mission.step(tick)
        if self.order and not order and self._shown is None:  # a new bridge hears the latched one
            self._obey(self.order, old=True)
        elif order:
            self._obey(order, old=False)

    def _obey(self, order, old):
        self.order, self._shown = order, order.showing
        task = _TASKS.get(order.state, Task.FLY if order.path else Task.HOLD)
        signal = {"kind": order.kind, "showing": order.showing}
        self.rig.fly(*((*at, 0) for at in order.path), task=task, old=old, **signal)

    def _walk(self):
        way = self.px4.enu[:2] - self.her
        if self.order and self.order.kind == "follow" and (far := math.hypot(*way)) > 15:
            self.her = self.her + 1.8 * way / far

    def _check(self):
        rig, px4 = self.rig, self.px4
        if self.pilot and px4.armed and px4.mode != self.pilot and not px4.failsafe:
            self.broken.add("the pilot wins")
        if px4.mode != "offboard" or rig.flight.authority.state != State.IN_CONTROL:
            self._handed = rig.now
        elif rig.now > self._handed + 6 and math.hypot(*px4.velocity[:2]) > 1:
            at = px4.enu[None]
            if at[0, 2] - self.airspace.ground_at(at)[0] < 27:
                self.broken.add("clearance holds")
            if self.closed[tuple((at[0, 1::-1] // 10 + _SIDE // 2).astype(int))]:
                self.broken.add("it keeps out of no-fly cells")
        if px4.releases and math.dist(px4.releases.pop()[:2], self.her) < 10:
            self.broken.add("it releases clear of her")

    def _second(self):
        for _ in range(_HERTZ):
            for each in sorted(each for each in self.due if each[0] <= self.rig.now):
                self.due.remove(each)
                self._inject(each[1])
            self.rig.run(1 / _HERTZ, bridge=self.rig.now >= self._stalled_until)
        self._plan()
        self._walk()
        self._check()

    def play(self):
        """Return how it ended."""
        px4, rig = self.px4, self.rig
        with closing(rig):
            while px4.charge > 0:
                self._second()
                hovers = self.pilot in ("position", "hold") and not px4.failsafe
                if rig.now > 25 and (not px4.armed or (hovers and not self.due)):
                    break
            flown, self.due, px4.mute, px4.bad_compass = bool(px4.track), [], False, False
            if px4.armed:
                for _ in range(5):
                    self._second()
                if not self.pilot:
                    self.broken.add("it ends on the ground or with the pilot")
                return "with the pilot"
            if flown and self.random.random() < 0.5:
                self._inject("bridge_restart")
                self.due, self._planner_died = [], rig.now
            for _ in range(10):
                self._second()
            if px4.armed:
                self.broken.add("nothing launches unasked")
            at_home = math.hypot(*px4.ned[:2]) < 30
            return "never launched" if not flown else "landed " + ("at home" if at_home else "away")
