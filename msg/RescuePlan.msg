# The chosen signal and meeting. Times are seconds from the header's stamp.

std_msgs/Header header

string landmark                 # empty while she is led
geometry_msgs/Point rendezvous  # on the ground
bool at_landmark
float64 cost
float64 contact_radius          # m

float64 uav_speed               # m/s, at which uav_path is to be flown
float64 uav_arrival             # at the latest
float64 rescuee_earliest
float64 rescuee_latest          # by a shortest route

bool guaranteed                 # within the model: see docs/model.md
float64 meet_probability        # under the least favourable walker: see docs/model.md
float64 meet_probability_bound  # a lower bound, at planner.confidence
uint32 samples                  # drawn to choose the plan; 0 if none were needed
string[] methods                # such as "epsilon: sampled": how each walker's routes were counted

RescueOption[] options          # one for each usable landmark
