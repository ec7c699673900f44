# Someone whom the UAV must keep away from.

geometry_msgs/Point position
float64 age     # s since that was measured
float64 error   # m by which it may have been wrong then
float64 speed   # m/s, at the most
