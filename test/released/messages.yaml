# Each message's fields, which never change, and its constants.
# Every line was released. Add lines at a release; never remove or change one.
MissionState:
  - "std_msgs/Header header; string state; string reason; string expected; string[] landmarks; float64[] heading; float64 standing; float64 wandering; float64 speed; float64 speed_low; float64 speed_high; geometry_msgs/Point rescuee; float64 unseen; float64 flight_time"
RescueOption:
  - string landmark; geometry_msgs/Point rendezvous; bool at_landmark; float64 cost
RescuePlan:
  - "std_msgs/Header header; string landmark; geometry_msgs/Point rendezvous; bool at_landmark; float64 cost; float64 contact_radius; float64 uav_speed; float64 uav_arrival; float64 rescuee_earliest; float64 rescuee_latest; bool guaranteed; float64 meet_probability; float64 meet_probability_bound; uint32 samples; string[] methods; RescueOption[] options"
SignalIntent:
  - std_msgs/Header header; uint8 kind; uint32 showing; string landmark; int32 index; geometry_msgs/Point position; float64 bearing; geometry_msgs/Point rescuee
  - uint8 GO=0
  - uint8 STAY=1
  - uint8 NONE=2
  - uint8 FOLLOW=3
