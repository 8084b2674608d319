<?xml version="1.0" encoding="UTF-8"?>
<!-- What one robot's node and the operator's command need, and no more. See docs/security.md.
     Copy the first enclave for each robot, and change tb1 in the two places.
     Keep comments up here: SROS2 takes one inside <enclaves> for an enclave, and crashes. -->
<policy version="0.2.0">
  <enclaves>
    <enclave path="/tb1/auction_node">
      <profiles>
        <profile ns="/tb1" node="auction_node">
          <topics publish="ALLOW" subscribe="ALLOW">
            <topic>/auction/bids</topic>
            <topic>/auction/heartbeats</topic>
            <topic>/auction/ledger</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/auction/jobs</topic>
            <topic>/auction/point</topic>
            <topic>/auction/poses</topic>
            <topic>/auction/targets</topic>
            <topic>/tf</topic>
            <topic>/tf_static</topic>
            <topic>/costmap_filter_info</topic>
            <topic>/keepout_filter_mask</topic>
            <topic>assisted_teleop/_action/status</topic>
            <topic>backup/_action/status</topic>
            <topic>battery_state</topic>
            <topic>costmap_filter_info</topic>
            <topic>dock/_action/status</topic>
            <topic>dock_robot/_action/status</topic>
            <topic>drive_on_heading/_action/status</topic>
            <topic>follow_waypoints/_action/status</topic>
            <topic>global_costmap/costmap</topic>
            <topic>global_costmap/costmap_updates</topic>
            <topic>keepout_filter_mask</topic>
            <topic>map</topic>
            <topic>navigate_through_poses/_action/status</topic>
            <topic>spin/_action/status</topic>
            <topic>tf</topic>
            <topic>tf_static</topic>
            <topic>undock/_action/status</topic>
            <topic>undock_robot/_action/status</topic>
          </topics>
          <topics publish="ALLOW">
            <topic>/auction/nodes</topic>
            <topic>/diagnostics</topic>
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
            <topic>~/jobs</topic>
            <topic>~/markers</topic>
            <topic>~/pace</topic>
            <topic>~/path</topic>
            <topic>~/state</topic>
            <topic>~/status</topic>
            <topic>~/stops</topic>
            <topic>~/teammates</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/add_jobs</service>
            <service>~/add_targets</service>
            <service>~/cancel_targets</service>
            <service>~/clear</service>
            <service>~/order</service>
            <service>~/pause</service>
            <service>~/rejoin</service>
            <service>~/resume</service>
            <service>~/settle</service>
            <service>~/withdraw</service>
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
          <services request="ALLOW">
            <service>controller_server/get_parameters</service>
            <service>global_costmap/clear_entirely_global_costmap</service>
            <service>local_costmap/clear_entirely_local_costmap</service>
          </services>
          <actions call="ALLOW">
            <action>follow_path</action>
            <action>navigate_to_pose</action>
          </actions>
        </profile>
      </profiles>
    </enclave>

    <enclave path="/fleet">
      <profiles>
        <profile ns="/" node="fleet">
          <topics subscribe="ALLOW">
            <topic>/*/auction_node/jobs</topic>
            <topic>/*/auction_node/pace</topic>
            <topic>/*/auction_node/state</topic>
            <topic>/*/auction_node/status</topic>
            <topic>/*/keepout_filter_mask</topic>
            <topic>/*/map</topic>
            <topic>/auction/nodes</topic>
          </topics>
          <topics publish="ALLOW">
            <topic>/rosout</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/get_type_description</service>
          </services>
          <services request="ALLOW">
            <service>/*/auction_node/order</service>
          </services>
        </profile>
      </profiles>
    </enclave>
  </enclaves>
</policy>
