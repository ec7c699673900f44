# Installed files, by folder.
# Every line was released. Add lines at a release; never remove or change one.
lib/tacitsar_ros:
  - flight_bridge
  - rescue_planner
  - rescue_simulator
  - signal_display
  - tacitsar
bin:
  - tacitsar
share/tacitsar_ros:
  - config/demo.yaml
  - config/rescue.rviz
  - config/rescue.yaml
  - config/tacitsar.service
  - examples/counterexample.yaml
  - examples/guided.yaml
  - examples/jacksboro.tif
  - examples/jacksboro.yaml
  - examples/own_simulator.py
  - examples/paper/figure2.yaml
  - examples/paper/figure7.yaml
  - examples/paper/scatter.yaml
  - examples/paper/section46.yaml
  - examples/paper/strips.yaml
  - examples/paper/table1.yaml
  - examples/pass.yaml
  - examples/road.geojson
  - launch/gazebo.launch.py
  - launch/rescue.launch.py
  - config/flight_demo.yaml
