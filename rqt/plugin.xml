<library path=".">
  <class name="AuctionRouting" type="auction_rqt.plugin.AuctionRouting" base_class_type="rqt_gui_py::Plugin">
    <description>Shows a team of auction_routing, its jobs and its bids, and lets you pause it and cancel jobs.</description>
    <qtgui>
      <group>
        <label>Robot Tools</label>
        <icon type="theme">folder</icon>
        <statustip>Plugins related to robot tools.</statustip>
      </group>
      <label>Auction Routing</label>
      <icon type="theme">network-workgroup</icon>
      <statustip>Watch and steer a team of robots that divides its jobs by auction.</statustip>
    </qtgui>
  </class>
</library>
