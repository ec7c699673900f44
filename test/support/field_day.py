"""One seeded guided rescue on which things go wrong: the real mission, bridge logic and MAVLink."""

import copy
import math
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from support.autopilot import MODES
from support.disk import DAMAGES
from support.field_planner import FieldPlanner
from support.rig import Rig
from tacitsar_ros import Grid, Rescuee, Scenario, Settings, Uav
from tacitsar_ros.flight.authority import State
from tacitsar_ros.flight.lights_gate import LightsGate
from tacitsar_ros.ground.geography import LocalFrame
from tacitsar_ros.mission.decision import STATES
from tacitsar_ros.mission.inputs import Briefing, Sighting, Tick
from tacitsar_ros.mission.seam import Flyer, Task
from tacitsar_ros.mission.settings import MissionSettings
from tacitsar_ros.motion.airspace import Airspace, Ground

FAULTS = (
    *("pilot", "pilot_and_back", "pilot_after_resume", "link_cut", "stall", "bridge_restart"),
    *("planner_dies", "battery_sags", "gust", "estimator_reset", "abort", "resume"),
)
ORDERS = "abort", "go_home", "met", "start"
# The planner is killed after each of the last three.
MORE_FAULTS = (
    *(*ORDERS, "go_home", "pilot_and_back", "pilot_and_back", "hidden", "new_map"),
    *("planner_restart", "full_disk", "log_damage"),
)
_HERTZ, _SIDE, _FENCE_M = 8, 30, 170.0
# PX4 reports its mode once a second, and a silence is given three before it counts.
_NOTICED_S = 4.0
_AFTER = {  # the tasks that may follow each order
    "abort": {"aborted", "going_home"},
    "go_home": {"out_of_time", "going_home"},
    "met": {"met", "delivering", "going_home"},
}
_STATES = sorted(set(STATES) - {"starting", "idle", "asking"})


class FieldDay:
    """`broken` names the invariants that did not hold. A `plain` day has only `FAULTS`."""

    def __init__(self, seed, plain=False):
        self.random = random = np.random.default_rng(seed)
        self._more = more = np.random.default_rng([seed, 1])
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
        self._pace, self._seen_from, self._hut = 1.8, 0.0, None
        if not plain:
            self._pace = more.choice([1.8, 1.8, 1.8, 0.25, 0.0])
            settings = replace(settings, patience=40, sighting_timeout=8)
        if not plain and more.random() < 0.3:  # she is sent to a landmark
            self._hut = np.array([(hut := (70 + 110j) * towards).real, hut.imag])
            scenario = replace(scenario, landmarks={"hut": tuple(self._hut.tolist())})
            settings = replace(settings, sensor_range=more.choice([0, 100]), sight_range=50)
        self._briefing, self._folder = (
            Briefing(scenario, settings, flown=True),
            TemporaryDirectory(),
        )
        self.planner = FieldPlanner(self._briefing, Path(self._folder.name))
        earth = LocalFrame((47.0, 8.0)), 400 + random.uniform(-10, 10)
        self.rig = Rig(
            self.airspace, earth, None, settings, _HERTZ, auto_arm=True, planner_patience=20
        )
        self.px4 = px4 = self.rig.px4
        px4.ground = lambda east, north: float(
            self.airspace.ground_at(np.clip([[east, north]], -149.9, 149.9))[0]
        )
        px4.parameters |= {"GF_ACTION": 3, "GF_MAX_HOR_DIST": _FENCE_M}
        px4.endurance_s, px4.knows_capacity = 300, random.random() < 0.5
        px4.has_gripper, px4.bad_compass = random.random() < 0.8, random.random() < 0.05
        count = random.integers(1, 4)
        self.due = list(
            zip(random.uniform(8, 150, count), random.choice(FAULTS, count), strict=True)
        )
        self._restart_in = set()
        if not plain:
            count = more.integers(1, 4)
            self.due += zip(
                more.uniform(8, 150, count), more.choice(MORE_FAULTS, count), strict=True
            )
            self.due += [(more.uniform(15, 60), "hidden")] * (more.random() < 0.25)
            self._restart_in = set(more.choice(_STATES, 6).tolist())
        self.broken, self.restarted_in, self.pilot, self.order = set(), [], None, None
        self.lit, self._lights, self._walks = "none", LightsGate(Flyer.UNKNOWN), "stay"
        self._standing, self._status, self._handing = "", None, None
        self._stalled_until = self._handed = self._ours_at = 0.0
        self._planner_died, self._planner_is_gone = math.inf, False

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
            if rig.flight.authority.asking:
                self._handing, self.pilot = self.pilot or self._handing, None
        elif fault in ("link_cut", "link_back"):
            px4.mute = fault == "link_cut"
            if px4.mute:
                self._later(0.3, 5, "link_back")
        elif fault == "stall":
            self._stalled_until = rig.now + random.uniform(0.3, 4)
        elif fault == "bridge_restart":
            rig.restart_bridge()
            self._later(5, 15, "resume")
        elif fault == "planner_dies":
            self._planner_died, self._planner_is_gone = min(self._planner_died, rig.now), True
        elif fault == "battery_sags":
            px4.charge = max(px4.charge - 0.2, min(px4.charge, 0.4))
        elif (
            fault == "gust" and not px4.landed
        ):  # PX4's fence is drawn in, which has the same effect
            px4.parameters["GF_MAX_HOR_DIST"] = max(math.hypot(*px4.ned[:2]) - 2, 10.0)
        elif fault == "estimator_reset":
            px4.reset_estimate(random.uniform(-1, 1, 3))
        else:
            self._trouble_the_planner(fault)

    def _trouble_the_planner(self, fault):
        planner, now, more = self.planner, self.rig.now, self._more
        if fault == "hidden":
            self._seen_from = now + more.uniform(10, 200)
        elif fault == "planner_back" and not self._planner_is_gone:
            self._planner_died = math.inf
            planner.start()
        elif math.isfinite(self._planner_died) or planner.runner is None:
            return
        elif fault in ORDERS and planner.command(fault):
            self._standing = fault if fault in _AFTER else ""
            if self._restart_in and more.random() < 0.7:  # perhaps before the mission has heard it
                self._later(0, 3, str(more.choice(MORE_FAULTS[-3:])))
        elif fault == "new_map":
            grid = copy.copy(self._briefing.grid)
            planner.runner.brief(
                replace(self._briefing, scenario=replace(self._briefing.scenario, terrain=grid))
            )
        elif fault == "full_disk":
            planner.fill_disk(int(more.integers(200)))
            self._later(0, 5, str(more.choice(ORDERS)))
            self._later(3, 20, "planner_restart")
        elif fault in ("planner_restart", "log_damage"):
            if fault == "log_damage":
                planner.spoil_log(str(more.choice(DAMAGES)))
            self.restarted_in.append(planner.decision.state if planner.decision else "idle")
            self._planner_died = now
            self._later(1, more.choice([3, 30]), "planner_back")

    def _plan(self):
        """What the topics between the nodes do, once a second."""
        rig, flight = self.rig, self.rig.flight
        flight.planner_silent_s = max(rig.now - self._planner_died, 0)
        rig.her = self.her if rig.now >= self._seen_from else None
        if math.isfinite(self._planner_died) or self._status is None:
            return
        uav, at, heard = self._status
        uav = uav if rig.now - heard < 3 else replace(uav, flyer=Flyer.UNKNOWN, flight_time=None)
        seen = () if rig.her is None else (Sighting(rig.now, *self.her.tolist()),)
        if order := self.planner.step(Tick(rig.now, at, seen), uav):
            self.order, self._lights.state_heard = order, rig.now
            flight.take(order, rig.now)
            self._check_planner(order, uav)

    def _check_planner(self, order, uav):
        decision, planner = self.planner.decision, self.planner
        if order.kind in ("follow", "go") and uav.flyer is not Flyer.PLANNER:
            self.broken.add("no follow or go unless in control")
        if self._standing and not planner.waiting:
            # After a fault of the disk it may hold and ask, and go home when the time is up.
            allowed = _AFTER[self._standing] | (
                {"asking", "out_of_time"} if planner.has_bad_disk else set()
            )
            homeward = decision.task == "asking" or order.task is Task.GO_HOME
            if decision.task not in allowed or (self._standing == "go_home" and not homeward):
                self.broken.add("no order is forgotten")
        if decision.state in self._restart_in:
            self._restart_in.remove(decision.state)
            self._later(0, 1, "planner_restart")

    def _report(self):
        """What the bridge's status and the lights do, at each setpoint."""
        rig, px4, lights = self.rig, self.px4, self._lights
        if self._handing and not rig.flight.authority.asking:
            # A call to resume that fails leaves the UAV with the pilot.
            failed = rig.flight.authority.error and px4.mode == self._handing
            self._handing, self.pilot = None, self._handing if failed else self.pilot
        if rig.now >= self._stalled_until:
            state, motion = rig.flight.state, rig.flight.motion
            lights.flyer, lights.status_heard = state.flyer, rig.now
            if (
                at := tuple(motion.position.tolist())
                if motion
                else self._status and self._status[1]
            ):
                self._status = state, at, rig.now
        self.lit = lights.shown(self.order.kind if self.order else "none", rig.now)
        if px4.mode == "offboard" and not px4.landed:
            self._ours_at = rig.now
        elif self.lit in ("follow", "go") and rig.now > self._ours_at + _NOTICED_S:
            self.broken.add("no follow or go unless in control")

    def _walk(self):
        """She obeys the lights. Sent to a landmark, she walks on when they go dark."""
        self._walks = "go" if (self._walks, self.lit) == ("go", "none") else self.lit
        goal, stops_m = (self._hut, 2) if self._walks == "go" else (self.px4.enu[:2], 15)
        if self._walks in ("go", "follow") and (far := math.dist(goal, self.her)) > stops_m:
            self.her = self.her + self._pace * (goal - self.her) / far

    def _check(self):
        rig, px4 = self.rig, self.px4
        if self.pilot and px4.armed and px4.mode != self.pilot and not px4.failsafe:
            self.broken.add("the pilot wins")
        if px4.mode != "offboard" or rig.flight.authority.state != State.IN_CONTROL:
            self._handed = rig.now
        elif rig.now > self._handed + 6 and math.hypot(*px4.velocity[:2]) > 1:
            at = px4.enu[None]
            if np.abs(at[0, :2]).max() >= 150:
                self.broken.add("it stays over the elevation model")
                return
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
            self._report()
        self._plan()
        self._walk()
        self._check()

    def play(self):
        """Return how it ended."""
        px4, rig = self.px4, self.rig
        with closing(rig), self._folder:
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
                self.due = []
                if self._more.random() < 0.5:
                    self._inject("planner_dies")
            for _ in range(10):
                self._second()
            if px4.armed:
                self.broken.add("nothing launches unasked")
            at_home = math.hypot(*px4.ned[:2]) < 30
            return "never launched" if not flown else "landed " + ("at home" if at_home else "away")
