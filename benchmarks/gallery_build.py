"""Building our own gallery: in full, with nothing changed, and with one title changed."""

import shutil
import tempfile
from pathlib import Path

from measure import run, sized

GALLERY = Path(__file__).parents[1] / "gallery"
FULL_TARGET, UNCHANGED_TARGET = 180, 2  # seconds, on two cores


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source, site = Path(scratch, "gallery"), Path(scratch, "site")
        shutil.copytree(GALLERY, source)
        toml = source / "gallery.toml"
        toml.write_bytes(sized(b'[[entry]]\ngraph = "k5"\ntitle = "K5"', toml.read_bytes()))
        run("storyplan", "solve", "petersen")  # so that compiling is not counted
        command = ("storyplan", "gallery", str(source), "-o", str(site), "--jobs", "2")
        full, unchanged = run(*command), run(*command)
        toml.write_bytes(toml.read_bytes().replace(b'title = "K5"', b'title = "Five"'))
        reworded = run(*command)
        pages = len(list(site.glob("*/index.html")))
        megabytes = sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) / 1e6
    print(f"{pages} pages, {megabytes:.1f} MB")
    print(f"full build        {full.seconds:6.2f} s  (target {FULL_TARGET} s)")
    for name, later in (("nothing changed", unchanged), ("one title changed", reworded)):
        ratio = full.seconds / later.seconds
        print(
            f"{name:17} {later.seconds:6.2f} s  (target {UNCHANGED_TARGET} s), {ratio:.0f}x faster"
        )


if __name__ == "__main__":
    main()
