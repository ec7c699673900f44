# One decision of the planner's, whole. It is sent again at each step, with fresher `people`.

std_msgs/Header header
uint32 number                     # changes with each new decision
builtin_interfaces/Time decided   # the stamp of this decision on uav_path and the other topics
builtin_interfaces/Time started   # of this rescue. A bridge that is younger does not launch for it.

uint8 HOLD=0                      # stay where you are
uint8 STAND_BY=1                  # a rescue waits for control: when you have it, climb to flight height
uint8 FLY=2                       # along the path, and wait at its end
uint8 DELIVER=3                   # likewise, then come down and release the load
uint8 GO_HOME=4                   # and land
uint8 task

geometry_msgs/Point[] path        # corners, at flight height
float64 speed                     # m/s

uint8 signal                      # as `kind` in SignalIntent
uint32 showing                    # rises each time that a signal is shown anew, gesture and all
geometry_msgs/Point landmark      # with GO

Person[] people                   # she is the first
bool face_her                     # keep the nose towards her
