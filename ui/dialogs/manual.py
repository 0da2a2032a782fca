"""The manual, in a window of its own."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from hrvtoolbox.system.bundled import manual_folder
from hrvtoolbox.system.language import tr

from ..widgets.controls import button, column, row

FIRST_PAGE = "README.md"
_PICTURE_PX = 820


class _Reader(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Screenshots are wider than the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(str(manual_folder() / "images" / QUrl(name).fileName()))
        ratio = self.devicePixelRatioF()
        if picture.width() > _PICTURE_PX:
            picture = picture.scaledToWidth(
                int(_PICTURE_PX * ratio), Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.reader = _Reader(openLinks=False)
        self.reader.setAccessibleName(tr("Manual"))
        self.reader.document().setDocumentMargin(18)
        self.reader.anchorClicked.connect(self.follow)
        self.reader.sourceChanged.connect(self._tidy)
        tools = row(
            button(tr("Back"), self.reader.backward),
            button(tr("Contents"), lambda: self.follow(QUrl(FIRST_PAGE))),
            None,
            button(tr("Close"), self.close),
        )
        self.setLayout(column(tools, self.reader, margin=8))
        self.resize(_PICTURE_PX + 90, 660)
        self.follow(QUrl(FIRST_PAGE))

    def follow(self, link: QUrl) -> None:
        if link.scheme().startswith("http"):
            QDesktopServices.openUrl(link)
            return
        page = manual_folder() / (link.fileName() or self.reader.source().fileName())
        if page.is_file():
            self.reader.setSource(QUrl.fromLocalFile(str(page)), QTextDocument.ResourceType.MarkdownResource)
            self._scroll_to(link.fragment())

    def _scroll_to(self, anchor: str) -> None:
        """Qt makes no anchors for Markdown headings."""
        document = self.reader.document()
        block = document.begin()
        while anchor and block.isValid():
            words = "".join(letter for letter in block.text().lower() if letter.isalnum() or letter in " -")
            if block.blockFormat().headingLevel() and words.replace(" ", "-") == anchor:
                top = document.documentLayout().blockBoundingRect(block).top()
                self.reader.verticalScrollBar().setValue(int(top))
                return
            block = block.next()

    def _tidy(self) -> None:
        document = self.reader.document()
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                style.setTopMargin(8)
                style.setBottomMargin(8)
                style.setBorderBrush(self.palette().mid())
                frame.setFormat(style)
        block = document.begin()
        while block.isValid():
            if (spacing := block.blockFormat()).headingLevel() > 1:
                spacing.setTopMargin(16)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()
        # Qt lays out a long page bit by bit, and leaves blank what these changes overtook.
        document.markContentsDirty(0, document.characterCount())
