"""Tabs whose pages are made when they are first shown."""

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from hrvtoolbox.system.language import tr

from ..preloading import wait_for_preloading
from ..session import Session
from ..widgets.controls import column, panel

Maker = Callable[[], QWidget]
#: Each title, in English, with its page as "module:class" within this package, or with pages of its own.
Listing = Mapping[str, "str | Listing"]


class Pages(QTabWidget):
    """`makers` maps each title, in English and marked `translatable`, to what makes its page."""

    def __init__(self, makers: Mapping[str, Maker], role: str = "pages") -> None:
        super().__init__()
        self.setProperty("role", role)
        self.tabBar().setDrawBase(False)
        self._makers = dict(makers)
        self._made: dict[str, QWidget] = {}
        for title in makers:
            self.addTab(panel(column()), tr(title))
        self.currentChanged.connect(self._make_current)

    @property
    def titles(self) -> list[str]:
        return list(self._makers)

    def open(self, title: str) -> QWidget:
        """Turn to a page by its English title, and give it."""
        self.setCurrentIndex(self.titles.index(title))
        return self._make_current()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._make_current()

    def _make_current(self) -> QWidget:
        title, layout = self.titles[self.currentIndex()], self.currentWidget().layout()
        if title not in self._made and layout is not None:
            # The first page with a plot may have to wait for matplotlib.
            QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
            try:
                self._made[title] = self._makers[title]()
            finally:
                QGuiApplication.restoreOverrideCursor()
            layout.addWidget(self._made[title])
        return self._made[title]


class ListedPages(Pages):
    """The pages of a listing. `open` finds a page at any depth of it."""

    def __init__(self, session: Session, listing: Listing, role: str = "pages") -> None:
        super().__init__({title: partial(_make, session, place) for title, place in listing.items()}, role)
        self._listing = listing

    def open(self, title: str) -> QWidget:
        for outer, place in self._listing.items():
            if title in _titles_in(place):
                inner = super().open(outer)
                assert isinstance(inner, Pages)
                return inner.open(title)
        return super().open(title)

    def turn(self, step: int) -> None:
        """Go to the next page, or with -1 to the one before."""
        self.setCurrentIndex((self.currentIndex() + step) % self.count())


def _titles_in(place: str | Listing) -> list[str]:
    if isinstance(place, str):
        return []
    return [title for outer, inner in place.items() for title in (outer, *_titles_in(inner))]


def _make(session: Session, place: str | Listing) -> QWidget:
    if not isinstance(place, str):
        wait_for_preloading()  # Every page with a plot lies within another listing.
        return ListedPages(session, place)
    module, _, name = place.partition(":")
    return getattr(import_module(f"{__package__}.{module}"), name)(session)
