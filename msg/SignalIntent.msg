# What the UAV is telling her.

std_msgs/Header header

uint8 GO=0                    # walk to the landmark
uint8 STAY=1                  # stay where you are
uint8 NONE=2                  # show nothing
uint8 FOLLOW=3                # walk towards the UAV
uint8 kind
uint32 showing                # rises each time that a signal is shown anew, gesture and all

string landmark               # its name; empty if none has been signalled
int32 index                   # its place in the parameter landmarks.names, or -1
geometry_msgs/Point position  # of the landmark; with none, the UAV's goal when this was shown
float64 bearing               # from her to it: radians, anticlockwise from the map's x axis (east)
geometry_msgs/Point rescuee   # where she was when the signal was chosen
