# Over demo.yaml, with a flight link: the planner and the bridge read the example's terrain
# themselves, as the UAV must know the ground's height.
/**:
  ros__parameters:
    required_maps: [none]
    reaction_time: 90.0
    terrain: {elevation: jacksboro.tif, resolution: 30.0}
