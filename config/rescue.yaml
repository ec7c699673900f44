# The nodes' parameters when no scenario is given. docs/settings.md lists them all.
/**:
  ros__parameters:
    # Give your landmarks in a params_file, like this:
    # landmarks:
    #   names: [west, east]
    #   west: [-120.0, 40.0]
    #   east: [260.0, 15.0]
    uav:
      speed: 8.0
      altitude: 30.0
    rescuee:
      speed: [0.8, 1.4]
    planner:
      policy: stochastic
      contact_radius: auto
    mission:
      mode: auto  # closed_loop; or guide, if there are no landmarks
      sensor_range: 0.0  # set this if she is seen only from the UAV
    terrain:
      max_cost: 5.0
      uncertainty: 0.25
      unknown: uncertain
