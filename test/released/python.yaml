# The public Python names: their arguments, defaults, fields and methods.
# Every line was released. Add lines at a release; never remove or change one.
Cancelled: [caught as Exception]
Candidate: ["(place, index)", .index, .place]
Evaluation: [
  "(planner, walker, correlation_length, runs, met, interval, mean_cost, mean_walk_seconds)",
  .correlation_length, .interval, .mean_cost, .mean_walk_seconds, .met, .planner, .runs,
  .success_rate, .walker]
Graph: [
  "(edges, *, no_meeting=..., positions=..., nodes=...)", .discs, .from_networkx, .has_positions,
  .locate, .nearest_open, .place, .places, .require_positions, .site_xy, .slowness, .snap,
  .spacing, .timing, .xy]
Graph.discs: ["(radius_m)"]
Graph.from_networkx: ["(graph)"]
Graph.locate: ["(position, who)"]
Graph.nearest_open: ["(position, who, network, within_m)"]
Graph.place: ["(node)"]
Graph.places: ["(nodes)"]
Graph.require_positions: ["(purpose)"]
Graph.site_xy: ["(sites)"]
Graph.xy: ["(nodes)"]
Grid: [
  "(rescuee, uav=..., *, meet=True, canopy=False, slowness=..., uncertainty=0.0, resolution=1.0,
   origin=..., yaw=0.0, neighbours=8, elevation=..., max_walking_slope=45.0, georeference=...)",
  .cells, .discs, .has_positions, .locate, .nearest_open, .nodes_at, .open_distance, .open_path,
  .place, .places, .require_positions, .site_xy, .slowness, .snap, .spacing, .timing, .unflatten,
  .xy]
Grid.cells: ["(nodes)"]
Grid.discs: ["(radius_m)"]
Grid.locate: ["(position, who)"]
Grid.nearest_open: ["(position, who, network, within_m)"]
Grid.nodes_at: ["(column, row)"]
Grid.open_distance: ["(source, nodes)"]
Grid.open_path: ["(source, end)"]
Grid.place: ["(node)"]
Grid.places: ["(nodes)"]
Grid.require_positions: ["(purpose)"]
Grid.site_xy: ["(sites)"]
Grid.unflatten: ["(values)"]
Grid.xy: ["(nodes)"]
InvalidInput: [caught as TacitsarError, caught as ValueError, caught as Exception]
LandmarkUnreachable: [caught as TacitsarError, caught as ValueError, caught as Exception]
Option: [
  "(*, signal, landmark, rendezvous, at_landmark, cost, uav_arrival, rescuee_earliest,
   rescuee_latest)",
  .at_landmark, .cost, .landmark, .rendezvous, .rescuee_earliest, .rescuee_latest, .signal,
  .uav_arrival]
OutsideMap: [caught as TacitsarError, caught as ValueError, caught as Exception]
Place: ["(x=..., y=..., node=..., lat=..., lon=...)", .lat, .lon, .node, .x, .y]
Plan: [
  "(*, signal, landmark, rendezvous, at_landmark, cost, uav_arrival, rescuee_earliest,
   rescuee_latest, guaranteed, meet_probability, meet_probability_bound, samples, methods,
   options, uav_route, rescuee_route, candidates, warnings, in_time=..., candidacy)",
  .at_landmark, .candidacy, .candidates, .cost, .guaranteed, .in_time, .landmark,
  .meet_probability, .meet_probability_bound, .methods, .options, .rendezvous, .rescuee_earliest,
  .rescuee_latest, .rescuee_route, .samples, .signal, .uav_arrival, .uav_route, .warnings]
Planner: ["()", .plan]
Planner.plan: ["(scenario, *, candidates=False, cancelled=...)"]
Rescue: [
  "(met, cost, seconds, walk_seconds, route)", .cost, .met, .route, .seconds, .walk_seconds]
Rescuee: [
  "(at=..., speed=..., covariance=..., knows=...)", .arguments, .at, .covariance, .knows, .prefix,
  .specs, .speed]
Rescuee.arguments: ["(values)"]
Rescuee.specs: ["()"]
Scenario: [
  "(terrain, uav, rescuee, landmarks, settings=..., *, warnings=...)", .findable, .landmarks,
  .only, .rescuee, .settings, .terrain, .uav, .warnings]
Settings: [
  "(*, policy='robust', uav_weight=..., rescuee_weight=..., walkers=..., samples=50,
   accuracy=..., threshold=0.9, human_threshold=..., caution=0.0, confidence=0.95, seed=0,
   epsilon=0.2, epsilon_method='affordable', line_of_sight_gain=1.0, wander=41.0,
   contact_radius=0.0, correlation_length=..., margin=0.0, snap_distance=0.0,
   min_separation=15.0, most_tests=..., threads=0)",
  .accuracy, .arguments, .caution, .confidence, .contact_radius, .correlation_length, .epsilon,
  .epsilon_method, .for_rescue, .human_threshold, .least_threshold, .line_of_sight_gain, .margin,
  .min_separation, .most_tests, .policy, .prefix, .rescuee_weight, .sample_count, .samples, .seed,
  .snap_distance, .specs, .threads, .threshold, .threshold_of, .uav_weight, .walkers, .wander]
Settings.arguments: ["(values)"]
Settings.for_rescue: ["(extent_m, resolution_m, **chosen)"]
Settings.specs: ["()"]
TacitsarError: [caught as ValueError, caught as Exception]
Uav: ["(at=..., speed=..., delay=0.0)", .arguments, .at, .delay, .prefix, .specs, .speed]
Uav.arguments: ["(values)"]
Uav.specs: ["()"]
evaluate: [
  "(scenario, *, runs=500, walkers=..., correlation_length=..., seed=0, executor=...,
   progress=...)"]
load_scenario: ["(path)"]
paper_candidates: ["(scenario)"]
plan: ["(scenario, *, candidates=False)"]
simulate: ["(scenario, plan, *, walker=..., seed=0)"]
Graph.snap: ["(position, who, network, within_m)"]
Grid.snap: ["(position, who, network, within_m)"]
Guidance: [
  "(state, reason, signal=..., path=..., ground_team=..., ground_route=..., warnings=...)",
  .ground_route, .ground_team, .path, .reason, .signal, .state, .warnings]
Mission: ["(scenario, settings=..., *, log=...)", .step]
Mission.step: ["(time, uav, rescuee=..., *, flight_time=..., command=...)"]
Scenario.findable: ["(at)"]
Scenario.only: ["(names)"]
Settings.threshold_of: ["(walker)"]
Signal: [
  "(kind='none', showing=0, landmark=..., x=..., y=...)", .kind, .landmark, .showing, .x, .y]
