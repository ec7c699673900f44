# The launch files' arguments.
# Every line was released. Add lines at a release; never remove or change one.
gazebo.launch.py: [
  world, needs world, px4, px4 is '~/PX4-Autopilot' unless given, flight,
  flight is 'mavlink' unless given, flight:=mavlink, flight:=px4_dds, headless,
  headless is 'false' unless given, namespace, namespace is '' unless given]
rescue.launch.py: [
  scenario, scenario is '' unless given, params_file, params_file is '' unless given, namespace,
  namespace is '' unless given, sim, sim is 'false' unless given, sim:=true, sim:=false,
  sim:=True, sim:=False, rviz, rviz is 'false' unless given, rviz:=true, rviz:=false, rviz:=True,
  rviz:=False, flight, flight is 'none' unless given, flight:=none, flight:=mavlink,
  flight:=px4_dds, auto_arm, auto_arm is '' unless given, auto_arm:=, auto_arm:=true,
  auto_arm:=false, auto_arm:=True, auto_arm:=False, gazebo_world, gazebo_world is '' unless given,
  use_sim_time, use_sim_time:=true, use_sim_time:=false, use_sim_time:=True, use_sim_time:=False,
  sim_world, sim_world is '' unless given]
