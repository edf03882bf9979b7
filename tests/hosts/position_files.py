"""Files for -pc_pseudodiff_coordinates, as users' tools write them and as they go wrong."""
import numpy as np

from running import write_petsc


def lines_of(positions, form="{} {}\n"):
    return "".join(form.format(*point) for point in positions)


def write_good(positions, folder):
    """Their names."""
    texts = {
        "plain": lines_of(positions),
        "unended": lines_of(positions).rstrip(),
        "flat": "# x y z\n\n" + lines_of(positions, "  {}\t{}\t0  # a node\n") + "\n",
        "spreadsheet": '\ufeff"x (m)","y (m)"\r\n' + lines_of(positions, "{},{}\r\n"),
        "marked": "\ufeff" + lines_of(positions, "{}; {}\r"),
        "fortran": lines_of(positions, "{:+.16E} {:+.16E}\n").replace("E", "D"),
    }
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())
    vectors = {"vec": {}, "real_vec": {"scalar": ">f8"}, "wide_vec": {"index": ">i8"}}
    for name, types in vectors.items():
        write_petsc(folder / name, positions, **types)
    return [*texts, *vectors]


def write_bad(positions, folder):
    """{name: words of the error}"""
    text, count = lines_of(positions), len(positions)
    texts = {
        "empty": ("", f"0 positions for {count} rows"),
        "short": (lines_of(positions[1:]), f"{count - 1} positions for {count} rows"),
        "numbered": (lines_of(positions, "7 {} {} 0\n"), "4 columns on line 1"),
        "ragged": (text + "1\n", f"2 to 1 columns on line {count + 1}"),
        "worded": ("x y\r\n0 0\r\n1 1m\r\n", '"1m" on line 3'),
        "unfinite": ("nan 0\n" + text, '"nan" on line 1'),
    }
    for name, (contents, _) in texts.items():
        (folder / name).write_bytes(contents.encode())
    (folder / "utf16").write_bytes(text.encode("utf-16"))
    (folder / "folder").mkdir()
    write_petsc(folder / "long_vec", np.append(positions, 0))
    write_petsc(folder / "cut_vec", positions)
    (folder / "cut_vec").write_bytes((folder / "cut_vec").read_bytes()[:-40])
    return {name: words for name, (_, words) in texts.items()} | {
        "missing": "No such file", "folder": "cannot be read", "utf16": "UTF-8",
        "long_vec": f"{2 * count + 1} entries for {count} rows", "cut_vec": "one whole Vec"}
