# Adds targets, or replaces them by id. Sending the same twice changes nothing.

std_msgs/Header header  # an empty frame_id is the map frame
Target[] targets
bool again              # visit those that have ended once more
