# How the rescue stands.
std_msgs/Header header

string state          # such as idle, meeting, leading, out_of_time or met: see docs/missions.md
string reason         # for the last decision, in words
string expected       # the landmark that she is taken to be heading for

# The belief, while she is bound for a landmark. `heading`, `standing` and `wandering` add up to 1.
string[] landmarks
float64[] heading     # the chance that she is heading for each
float64 standing
float64 wandering
float64 speed         # m/s, where the cost is 1
float64 speed_low
float64 speed_high

geometry_msgs/Point rescuee   # the filtered estimate
float64 unseen        # s since the last sighting that was used
float64 flight_time   # s that are left; infinity if no limit is known
