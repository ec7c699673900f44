# Scenario keys: for any terrain, and for each kind of terrain.
# Every line was released. Add lines at a release; never remove or change one.
any: [
  version, landmarks, uav.at, rescuee.at, planner.policy, planner.weights.uav,
  planner.weights.rescuee, planner.walkers, planner.samples, planner.accuracy, planner.threshold,
  planner.human_threshold, planner.caution, planner.confidence, planner.seed, planner.epsilon,
  planner.epsilon_method, planner.line_of_sight_gain, planner.wander, planner.contact_radius,
  planner.correlation_length, planner.margin, planner.snap_distance, planner.min_separation,
  planner.most_tests, planner.threads, uav.speed, uav.delay, uav.altitude, uav.acceleration,
  uav.climb_rate, uav.descent_rate, uav.headwind, rescuee.speed, rescuee.covariance,
  rescuee.knows, gesture.repeats, gesture.min_distance, gesture.max_distance, gesture.speed,
  mission.mode, mission.fallback, mission.auto_start, mission.landmark, mission.meeting_place,
  mission.sensor_range, mission.sight_range, mission.signal_price, mission.patience,
  mission.confusion, mission.stay, mission.flight_time, mission.after_meeting,
  mission.delivery_height, mission.reserve, mission.sighting_timeout]
cells: [terrain.cells, terrain.legend, terrain.resolution, terrain.neighbours]
graph: [terrain.graph, terrain.positions, terrain.no_meeting]
map: [
  terrain.map, terrain.uav_map, terrain.meeting_map, terrain.neighbours, terrain.max_cost,
  terrain.uncertainty, terrain.unknown, terrain.origin, terrain.origin.lat, terrain.origin.lon,
  terrain.origin.alt]
elevation: [
  terrain.elevation, terrain.max_meeting_slope, terrain.max_walking_slope, terrain.uncertainty,
  terrain.resolution, terrain.trail_cost, terrain.trail_time, terrain.origin, terrain.origin.lat,
  terrain.origin.lon, terrain.origin.alt, terrain.crs, terrain.elevation_unit,
  terrain.level_is_water, terrain.land_cover_legend, terrain.land_cover, terrain.land_cover_table,
  terrain.trails, terrain.no_fly, terrain.meeting_areas]
