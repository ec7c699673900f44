# How the UAV stands. A bridge sends it on each change, and at least twice a second.

std_msgs/Header header

bool in_control             # the UAV is in the air, and the planner's orders are being flown
uint8 UNKNOWN=0             # there is no link to the autopilot, or no position
uint8 PLANNER=1
uint8 BRIDGE=2              # it climbs, holds or goes home of its own accord
uint8 PILOT=3
uint8 AUTOPILOT=4           # a failsafe, Return or Land
uint8 NOBODY=5              # it is on the ground
uint8 flown_by
bool turned_back            # the bridge has given up this flight, for the battery or a fault
bool has_order              # it has taken an order since it last stood on the ground

geometry_msgs/Point home    # NaN if it is not known
geometry_msgs/Vector3 wind  # m/s, the way that it blows; NaN if it is not known
float64 flight_time         # s that are left; NaN if that is not known

uint8 LOAD_ABOARD=0         # no release has been tried in this delivery
uint8 LOAD_COMMANDED=1      # the autopilot took the command, and nothing confirms that it fell
uint8 LOAD_RELEASED=2       # a sensor confirms that
uint8 LOAD_NOT_RELEASED=3
uint8 load
