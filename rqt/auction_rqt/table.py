"""A table of text that keeps its selection while its rows change."""

from collections.abc import Sequence

from python_qt_binding.QtCore import QItemSelection, QItemSelectionModel, Qt
from python_qt_binding.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem


class Table(QTableWidget):
    """A row is known by its first cell."""

    def __init__(self, *headings: str) -> None:
        super().__init__(0, len(headings))
        self.rows: list[Sequence[str]] = []
        self.setHorizontalHeaderLabels(headings)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setResizeContentsPrecision(100)  # rows; there may be thousands
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)

    def selected(self) -> list[str]:
        return [self.rows[index.row()][0] for index in self.selectionModel().selectedRows()]

    def fill(self, rows: list[Sequence[str]]) -> None:
        selected, before = set(self.selected()), self.rows
        self.clearSelection()
        self.rows = rows
        self.setRowCount(len(rows))
        selection = QItemSelection()
        for r, row in enumerate(rows):
            if r >= len(before) or row != before[r]:
                for c, cell in enumerate(row):
                    self.setItem(r, c, QTableWidgetItem(cell))
            if row[0] in selected:
                selection.select(self.model().index(r, 0), self.model().index(r, len(row) - 1))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.Select)
        for c in range(self.columnCount() - 1):
            self.setColumnWidth(
                c, max(self.columnWidth(c), min(self.sizeHintForColumn(c) + 12, 320))
            )
