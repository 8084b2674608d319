"""Runs the command `fleet`, without holding up the window."""

import json

from python_qt_binding.QtCore import QObject, QProcess, QTimer, Signal

RETRY = 1000  # milliseconds before a watch that has ended starts again


class Fleet(QObject):
    status = Signal(object)  # as `fleet status --json` prints it
    lost = Signal(str)  # why no more statuses come
    answered = Signal(bool, str)  # whether an order has succeeded, and what fleet printed

    def __init__(self, program: str, prefix: str, parent: QObject) -> None:
        super().__init__(parent)
        self._program, self.prefix = program, prefix
        self._watch = QProcess(self)
        self._watch.readyReadStandardOutput.connect(self._read)
        self._watch.readyReadStandardError.connect(self._complain)
        self._watch.errorOccurred.connect(lambda _: self.lost.emit(self._watch.errorString()))
        self._retry = QTimer(self, singleShot=True, interval=RETRY, timeout=self.watch)
        self._watch.finished.connect(lambda: self._retry.start())

    def watch(self) -> None:
        """Follow the team that has the prefix, in place of any other."""
        self.stop()
        self._watch.start(self._program, ["status", "--watch", "--json", f"--fleet={self.prefix}"])

    def order(self, verb: str, *words: str) -> None:
        process = QProcess(self)
        process.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)

        def ended(code: int, how: QProcess.ExitStatus) -> None:
            succeeded = code == 0 and how == QProcess.ExitStatus.NormalExit
            self.answered.emit(succeeded, text(process.readAll()))
            process.deleteLater()

        process.finished.connect(ended)
        process.start(self._program, [verb, f"--fleet={self.prefix}", "--", *words])

    def stop(self) -> None:
        self._watch.blockSignals(True)
        self._watch.terminate()
        self._watch.waitForFinished()
        self._watch.blockSignals(False)
        self._retry.stop()

    def _read(self) -> None:
        newest = None
        while self._watch.canReadLine():
            newest = self._watch.readLine()
        if newest is not None:
            self.status.emit(json.loads(text(newest)))

    def _complain(self) -> None:
        # The middleware writes here too, but only fleet says that it hears no robot.
        _, own, complaint = text(self._watch.readAllStandardError()).partition("fleet: ")
        if own:
            self.lost.emit(complaint)


def text(data: bytes) -> str:
    return bytes(data).decode("utf-8", "replace").strip()
