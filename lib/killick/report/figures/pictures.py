"""A scene as a picture file."""

from killick.core.output import atomic_output
from killick.core.paths import StrPath
from killick.report.figures.choices import DEFAULT_DPI
from killick.report.figures.dotplot import draw_dotplot
from killick.report.figures.rendering import render
from killick.report.figures.ribbons import draw_ribbons
from killick.report.figures.scene import Scene


def picture(scene: Scene, *, view: str = "dots", image_format: str = "png", dpi: int = DEFAULT_DPI) -> bytes:
    return render(draw_dotplot if view == "dots" else draw_ribbons, scene, image_format, dpi)


def write_picture(
    scene: Scene, path: StrPath, *, view: str = "dots", image_format: str = "png", dpi: int = DEFAULT_DPI
) -> bytes:
    """Draw a scene into a file. Returns what it wrote, so that a report need not draw it again."""
    image = picture(scene, view=view, image_format=image_format, dpi=dpi)
    with atomic_output(path) as stream:
        stream.write(image)
    return image
