"""The manual in docs/, read with no network."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from uhfplanner.resource_files import DOCS

_FIRST = (
    "walk-through",
    "drawings",
    "pictures",
    "mending",
    "equipment",
    "survey",
    "placement",
    "briefing-and-report",
    "commands",
    "model",
    "checks",
)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("UHF Planner manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._pages = sorted(
            DOCS.glob("*.md"), key=lambda each: ((*_FIRST, each.stem).index(each.stem), each)
        )
        self.contents, self.browser = QListWidget(), QTextBrowser()
        self.contents.setAccessibleName("Contents")
        self.contents.addItems(
            [each.read_text("utf-8").partition("\n")[0].lstrip("# ") for each in self._pages]
        )
        self.contents.setSpacing(2)
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.browser.setOpenLinks(False)
        self.browser.anchorClicked.connect(self._follow)
        self.contents.currentRowChanged.connect(self._show_page)
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.browser, 1)
        self.contents.setCurrentRow(0)
        self.resize(parent.size() * 0.85)

    def _show_page(self, place: int) -> None:
        document = QTextDocument(self.browser)
        document.setDefaultFont(self.font())
        document.setMarkdown(self._pages[place].read_text("utf-8"))
        document.setDocumentMargin(16)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setTopMargin(8)
                style.setBottomMargin(12)
                table.setFormat(style)
        self.browser.setDocument(document)

    def _follow(self, link: QUrl) -> None:
        if (target := DOCS / link.path()) in self._pages:
            self.contents.setCurrentRow(self._pages.index(target))
        elif target.is_file():  # a sheet that ships with the program
            QDesktopServices.openUrl(QUrl.fromLocalFile(target.resolve()))
