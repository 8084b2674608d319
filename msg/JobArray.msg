# Adds jobs, or replaces them by id. Sending the same twice changes nothing.

std_msgs/Header header  # an empty frame_id is the map frame
Job[] jobs
bool again              # do those that have ended once more
