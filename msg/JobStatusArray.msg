# One robot's view of the jobs that are more than a plain target, and of all loads.
# Each job is also in Status, at its next stop.

std_msgs/Header header
JobStatus[] jobs
Load[] loads
Site site
