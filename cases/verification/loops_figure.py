"""The picture of the computed loops over the measured ones."""

from pathlib import Path

from cases.report.charts import COLORS, INK, chart, label, thin_loops
from cases.verification.laboratory import LOOP_TESTS, measured_and_computed

_CAPTION = (
    "Each ratio is of dissipated energy, computed over measured\n"
    "Tests by Takemura and Kawashima (1997), from the PEER Structural Performance Database"
)
_DOTS_PER_INCH, _PALETTE_SIZE = 130, 64


def draw_loops(data: Path, path: Path) -> None:
    from PIL import Image  # which Matplotlib brings

    with chart(2, 3, height=6.0) as drawn:
        for axes, test in zip(drawn.axes, LOOP_TESTS, strict=True):
            measured, computed = measured_and_computed(data, test)
            axes.plot(*thin_loops(*measured), color=INK, linewidth=0.7, label="Measured", zorder=3)
            axes.plot(
                *thin_loops(*computed), color=COLORS[4], linewidth=0.9, label="Computed by the default fiber pier"
            )
            axes.set_title(f"Test {test}: energy ratio {computed.energy / measured.energy:.2f}")
            label(axes, ("Displacement", "length"), ("Base moment over length", "force"))
        drawn.legend()
        drawn.figure.suptitle(_CAPTION, fontsize=9.5)
        path.parent.mkdir(parents=True, exist_ok=True)
        drawn.figure.savefig(path, dpi=_DOTS_PER_INCH)
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(_PALETTE_SIZE)
    small.save(path, optimize=True)
