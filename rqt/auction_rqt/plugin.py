"""What rqt loads."""

from typing import Any

from ament_index_python.packages import get_package_prefix
from rqt_gui_py.plugin import Plugin

from .widget import TeamWidget


class AuctionRouting(Plugin):
    def __init__(self, context: Any) -> None:
        super().__init__(context)
        self.setObjectName("AuctionRouting")
        fleet = f"{get_package_prefix('auction_routing')}/lib/auction_routing/fleet"
        self._widget = TeamWidget(fleet)
        if context.serial_number() > 1:
            self._widget.setWindowTitle(f"{self._widget.windowTitle()} ({context.serial_number()})")
        context.add_widget(self._widget)

    def save_settings(self, _plugin: Any, instance: Any) -> None:
        instance.set_value("fleet", self._widget.prefix.text())

    def restore_settings(self, _plugin: Any, instance: Any) -> None:
        if prefix := instance.value("fleet"):
            self._widget.prefix.setText(prefix)
            self._widget.choose_team()

    def shutdown_plugin(self) -> None:
        self._widget.fleet.stop()
