from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QApplication

from hrvtoolbox_ui.dialogs.manual import Manual


def test_no_paragraph_of_a_long_page_is_left_blank(window):
    manual = Manual(window)
    manual.show()
    for page in ("settings.md", "measures.md", "developing.md"):
        manual.follow(QUrl(page))
        QApplication.processEvents()
        document = manual.reader.document()
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        heights = [document.documentLayout().blockBoundingRect(one).height() for one in blocks if one.text()]
        assert min(heights) > 5, page
    manual.close()
