"""The equipment list's editor. Nothing changes until OK, and that is one step to undo."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from uhfplanner.errors import InputError
from uhfplanner.files import pattern as pattern_file
from uhfplanner.files import project as project_file
from uhfplanner.mine.plan import Equipment
from uhfplanner.mine.plan.equipment import SHELVES, renaming, standard_equipment, types_named
from uhfplanner.mine.plan.products import Product
from uhfplanner.model.parameters import declared, written
from uhfplanner.project import EQUIPMENT_SUFFIX, PATTERN_SUFFIXES, SUFFIX
from uhfplanner.views import dialogs
from uhfplanner.views.controls.widgets import Text, button, finish_typing
from uhfplanner.views.dialogs import Button
from uhfplanner.views.equipment.forms import ProductForm
from uhfplanner.views.equipment.usual import make_usual, usual_equipment
from uhfplanner.views.session import Session

_KEY = Qt.ItemDataRole.UserRole
_KIND = "UHF Planner equipment list"
_HINT = "* This price is assumed. Type your own, installed, in any one currency."


class EquipmentEditor(QDialog):
    def __init__(self, parent: QWidget, session: Session, first: tuple[str, str] = ("radios", "")) -> None:
        super().__init__(parent)
        self._session, self._plan = session, session.project.plan
        self._original = self.equipment = self._plan.equipment if self._plan else usual_equipment(session)
        self._shelf, self._name = first
        self.setWindowTitle("Equipment list")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.tree, self.form = QTreeWidget(), ProductForm(session, self._store)
        self.tree.setAccessibleName("Types")
        self.tree.setHeaderLabels(["Type", "Price"])
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.tree.currentItemChanged.connect(self._picked)
        self.said = Text(session.theme, _HINT, "faint")
        self.remember = QCheckBox("Start new projects with this list")
        self.remember.setChecked(self.equipment == usual_equipment(session))
        self.remember.setEnabled(self._plan is not None)
        self._lay_out()
        self._relist()
        line = self.fontMetrics().height()
        self.resize(58 * line, min(37 * line, self.screen().availableSize().height() - 60))

    def _lay_out(self) -> None:
        actions, left, top, foot = QGridLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        entries: tuple[tuple[str, Callable[[], object], str], ...] = (
            ("&Add", self._add, "A copy of the picked type, to change."),
            ("&Remove", self._remove, "The picked type, unless the plan uses it."),
            ("Import a &pattern…", self._ask_pattern, "An antenna, from its maker's Planet/MSI file."),
            ("&Built-in types", partial(self._merge, standard_equipment(), False), "Brings them back."),
            ("&Import a list…", self._ask_list, "From an exported list, or from another project."),
            ("&Export the list…", self._export, "To carry it to another computer."),
        )
        for place, (text, do, help) in enumerate(entries):
            actions.addWidget(button(text, partial(self._attempt, do), help), *divmod(place, 2))
        left.addWidget(self.tree)
        left.addLayout(actions)
        top.addLayout(left, 2)
        top.addWidget(self.form, 3)
        top.setSpacing(12)
        foot.addWidget(self.remember, 1)
        foot.addWidget(button("OK", partial(self._attempt, self._finish)))
        foot.addWidget(button("Cancel", self.reject))
        whole = QVBoxLayout(self)
        whole.addLayout(top, 1)
        whole.addWidget(self.said)
        whole.addLayout(foot)

    def take_file(self, path: Path) -> None:
        """A pattern or a list, by its suffix."""
        self._attempt(
            partial(self._take_list if path.suffix.lower() == EQUIPMENT_SUFFIX else self._take_pattern, path)
        )

    def reject(self) -> None:
        finish_typing()
        question = "Discard the changes to the equipment list?"
        if self.equipment == self._original or (
            dialogs.message(self, question, Button.Discard | Button.Cancel) == Button.Discard
        ):
            super().reject()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete and self.tree.hasFocus():
            self._attempt(self._remove)
        else:
            super().keyPressEvent(event)

    def _attempt(self, do: Callable[[], object]) -> None:
        finish_typing()
        try:
            do()
        except InputError as error:
            dialogs.message(self, str(error))

    def _adopt(self, equipment: Equipment, new_name: str = "") -> None:
        """Raises `InputError` if the plan could not do with it."""
        if self._plan:
            self._plan = self._plan.remade(
                lambda mark: renaming(mark, self._shelf, self._name, new_name) if new_name else mark,
                equipment=equipment,
            )
        self.equipment = equipment

    def _store(self, product: Product) -> None:
        renamed = product.name if product.name != self._name else ""
        self._adopt(self.equipment.putting(self._shelf, product, self._name), renamed)
        self._name = product.name
        if item := self.tree.currentItem():
            self._fill(item, self._shelf, product)

    def _relist(self) -> None:
        self.tree.blockSignals(True)
        self.tree.clear()
        chosen = None
        for shelf, kind in SHELVES.items():
            heading = QTreeWidgetItem(self.tree, [kind.title])
            heading.setData(0, _KEY, f"{shelf}/")
            heading.setFont(0, self._session.theme.font(bold=True))
            chosen = heading if shelf == self._shelf else chosen
            for place, product in enumerate(getattr(self.equipment, shelf)):
                self._fill(item := QTreeWidgetItem(heading), shelf, product)
                if shelf == self._shelf and (place == 0 or product.name == self._name):
                    chosen = item
        self.tree.expandAll()
        self.tree.blockSignals(False)
        assert chosen
        self.tree.setCurrentItem(chosen)

    def _fill(self, item: QTreeWidgetItem, shelf: str, product: Product) -> None:
        price = written(declared(product)["price"], product.price, self._session.system)
        item.setData(0, _KEY, f"{shelf}/{product.name}")
        item.setText(0, product.name)
        item.setText(1, price + " *" * product.price_assumed)
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def _picked(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._shelf, self._name = item.data(0, _KEY).split("/", 1)
            self.form.setEnabled(bool(self._name))
            shown = self.equipment.find(self._shelf, self._name) if self._name else self._example()
            self.form.show_product(shown)

    def _example(self) -> Product:
        return (getattr(self.equipment, self._shelf) or getattr(standard_equipment(), self._shelf))[0]

    def _put(self, shelf: str, product: Product) -> None:
        product = replace(product, name=self.equipment.free_name(shelf, product.name))
        self._adopt(self.equipment.putting(shelf, product))
        self._shelf, self._name = shelf, product.name
        self._relist()

    def _add(self) -> None:
        self._put(
            self._shelf, self.equipment.find(self._shelf, self._name) if self._name else self._example()
        )
        self.form.name.setFocus()
        self.form.name.selectAll()

    def _remove(self) -> None:
        marks = self._plan.with_those_kept() if self._plan else ()
        if users := [
            mark.name + where for where, mark in marks if (self._shelf, self._name) in types_named(mark)
        ]:
            names = ", ".join(users[:5]) + ", …" * (len(users) > 5)
            raise InputError(f"“{self._name}” is used by {names}. Choose another type there first.")
        self._adopt(self.equipment.without(self._shelf, self._name))
        self._relist()

    def _ask_pattern(self) -> None:
        if path := dialogs.ask_open(
            self, "Import a pattern", dialogs.kind("Planet/MSI", (*PATTERN_SUFFIXES, ".txt"))
        ):
            self._take_pattern(path)

    def _take_pattern(self, path: Path) -> None:
        antenna, guesses = pattern_file.read(path)
        self._put("antennas", antenna)
        self.said.setText(" ".join([*guesses, f"Added “{self._name}”. Give it a price."]))

    def _ask_list(self) -> None:
        kinds = dialogs.kind(f"{_KIND} or project", (EQUIPMENT_SUFFIX, SUFFIX))
        if path := dialogs.ask_open(self, "Import a list", kinds):
            self._take_list(path)

    def _take_list(self, path: Path) -> None:
        self._merge(project_file.load_equipment(path), True)

    def _merge(self, other: Equipment, replacing: bool) -> None:
        known = {(shelf, each.name): each for shelf, each in self.equipment}
        added = sum((shelf, each.name) not in known for shelf, each in other)
        changed = sum(known.get((shelf, each.name), each) != each for shelf, each in other) * replacing
        merged = self.equipment.merged(other)
        self._adopt(merged if replacing else merged.merged(self.equipment))
        self._relist()
        self.said.setText(
            f"Types added: {added}. Replaced by one of the same name: {changed}. The rest stay."
        )

    def _export(self) -> None:
        if path := dialogs.ask_save(
            self, "Export", f"Equipment{EQUIPMENT_SUFFIX}", {EQUIPMENT_SUFFIX: _KIND}
        ):
            project_file.save_equipment(self.equipment, path)
            self.said.setText(f"Wrote {path}")

    def _finish(self) -> None:
        if self.remember.isChecked() and self.equipment != usual_equipment(self._session):
            make_usual(self._session, self.equipment)
        self._session.hold(False)
        if plan := self._plan:
            self._session.edit("change the equipment list", plan=plan)
        self.accept()
