"""The gears in mesh, with a slider that turns them and with the teeth that carry the load."""

from collections.abc import Callable

from nicegui import ui

from gearstiff.analytic.positions import wrapped
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.wording.design import listed
from gearstiff.workflow.app.answers import Answer
from gearstiff.workflow.app.cards import card
from gearstiff.workflow.app.controls import Controls, Slider, icon_button, with_props
from gearstiff.workflow.app.scene import Box

FRAME_S, ROWS_IN_A_FRAME = 0.08, 2
LOADED = 1e-6  # the least share that counts


def _label(x: float, y: float, size: float, text: str) -> str:
    return f'<text x="{x:.3f}" y="{y:.3f}" font-size="{size:.3f}">{text}</text>'


def loaded_teeth(answer: Answer, row: int, box: Box) -> tuple[str, str]:
    """The marks on the drawing, and the same in words."""
    result, scene, size = answer.result, answer.scene, max(box[2] / 26, box[3] / 18)
    if not isinstance(result, Curve):
        shares = [f"{100 * share:.1f} %" for share in result.planet_share[row]]
        centres = [wheel.centre for wheel in scene.wheels[1:-1]]
        marks = [
            _label(at.real, at.imag - 0.55 * size, 0.8 * size, str(number))
            + _label(at.real, at.imag + 0.5 * size, 0.8 * size, share)
            for number, (at, share) in enumerate(zip(centres, shares, strict=True), 1)
        ]
        return "".join(marks), f"the planets carry {listed(shares)}"
    assert result.tooth_pairs is not None and result.load_share is not None
    marks, shares = ['<path class="path" d="M{},0 H{}"/>'.format(*scene.path)], []
    for pair, share in zip(result.tooth_pairs, result.load_share[row], strict=True):
        if share > LOADED:
            at = float(wrapped(result.position[row])) + pair
            shares.append(f"{100 * share:.0f} %")
            marks += [
                f'<path class="loaded" d="{wheel.tooth}" transform="{wheel.transform(at)}" '
                f'fill-opacity="{0.25 + 0.6 * share:.2f}"/>'
                for wheel in scene.wheels
            ]
            if box == scene.close:
                inside = box[0] + 1.5 * size, box[0] + box[2] - 1.5 * size
                x = min(max(at * scene.base_pitch, inside[0]), inside[1])
                marks.append(_label(x, -0.9 * size, size, shares[-1]))
    marks.sort(key=lambda mark: mark.startswith("<text"))
    who = "one tooth pair carries" if len(shares) == 1 else f"{len(shares)} tooth pairs carry"
    return "".join(marks), f"{who} {listed(shares)}"


class MeshView:
    def __init__(self, controls: Controls, wheels: int, turned: Callable[[], None]) -> None:
        self.bench, self.turned = controls.bench, turned
        self.timer = ui.timer(FRAME_S, self._advance, active=False)
        with card("Gears in mesh", "picture") as line:
            with line:
                zoom = ui.toggle({True: "Teeth" if wheels == 2 else "Planet 1", False: "Whole"})
                zoom.props("dense flat no-caps toggle-color=primary")
                zoom.value = self.bench.view.is_close[wheels > 2]
                zoom.on_value_change(lambda event: self._zoom(event.value))
            with ui.element("svg").classes("gears").props("role=img") as self.picture:
                self.wheels = []
                for _ in range(wheels):  # only its transform is sent when a gear turns
                    with ui.element("g") as frame:
                        self.wheels.append((frame, ui.element("path").classes("wheel")))
                self.marks = ui.element("g")
            with ui.element().classes("line"):
                self.play = icon_button("play_arrow", "Turn the gears", self._toggle)
                self.slider = Slider(min=0, max=1, on_change=controls.by_the_user(self._turn))
                with_props(self.slider, dense=True, aria_label="Slider: position in the mesh cycle")
            self.caption = ui.label().classes("about")
        controls.follow(self.picture, self.draw)

    def _zoom(self, is_close: bool) -> None:
        self.bench.view.is_close[len(self.wheels) > 2] = is_close
        self.draw()

    def _toggle(self) -> None:
        self.timer.active = not self.timer.active
        self.play.icon = "pause" if self.timer.active else "play_arrow"

    def _advance(self) -> None:
        self.slider.value = (self.bench.view.row + ROWS_IN_A_FRAME) % (self.slider.max + 1)

    def _turn(self, row: float) -> None:
        self.bench.view.row = int(row)
        self.draw()
        self.turned()

    def draw(self) -> None:
        answer, view = self.bench.answer, self.bench.view
        if not answer or len(answer.scene.wheels) != len(self.wheels):
            return
        scene, positions = answer.scene, answer.result.position
        row, box = (
            view.row % len(positions),
            scene.close if view.is_close[len(self.wheels) > 2] else scene.whole,
        )
        self.slider.max, self.slider.value = len(positions) - 1, row
        for (frame, outline), wheel in zip(self.wheels, scene.wheels, strict=True):
            with_props(frame, transform=wheel.transform(positions[row]))
            with_props(outline, d=wheel.outline, fill=wheel.fill)
        marks, words = loaded_teeth(answer, row, box)
        with_props(self.marks, innerHTML=marks)  # which holds only our own numbers
        self.caption.text = f"At position {positions[row]:.2f}, {words}.".replace(" %", "\u00a0%")
        with_props(
            self.picture,
            viewBox=" ".join(f"{each:.3f}" for each in box),
            aria_labelledby=self.caption.html_id,
        )
