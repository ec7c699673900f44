# For a planner with no scenario, on the maps that the simulator publishes of examples/jacksboro.yaml.
/**:
  ros__parameters:
    resume_within: 0.0  # each launch is a new simulation
    required_maps: [map, meeting_map]
    landmarks:
      names: [ridge, spur, knoll]
      ridge: [345.0, 2775.0]
      spur: [1245.0, 2745.0]
      knoll: [1305.0, 1245.0]
