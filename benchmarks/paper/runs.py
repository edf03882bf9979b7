"""Runs paper_experiment, and keeps each result so that nothing is computed twice."""
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

FORMAT_VERSION = 1
Results = dict[str, list[float]]


@dataclass
class Runner:
    command: list[str]
    folder: Path
    saved_only: bool = False

    def run(self, experiment: str, field: Optional[Path] = None, **options: object) -> Results:
        """The numbers that the experiment prints, by name; none for a run that `saved_only` leaves out."""
        name = "-".join([experiment] + [f"{key}={value}" for key, value in sorted(options.items())])
        path = self.folder / "runs" / f"{name}.json"
        if path.exists():
            saved = json.loads(path.read_text())
            if saved["format_version"] == FORMAT_VERSION:
                return saved["results"]
        if self.saved_only:
            return {}
        print(name, file=sys.stderr, flush=True)
        path.parent.mkdir(parents=True, exist_ok=True)
        results = self._compute({"experiment": experiment, **options, **({"field": field} if field else {})})
        partial = path.with_suffix(".partial")
        partial.write_text(json.dumps({"format_version": FORMAT_VERSION, "results": results}))
        partial.replace(path)
        return results

    def number(self, experiment: str, name: str, options: dict[str, int]) -> float:
        """NaN for a number that is not there."""
        return self.run(experiment, None, **options).get(name, [float("nan")])[-1]

    def _compute(self, options: dict[str, object]) -> Results:
        arguments = [word for key, value in options.items() for word in (f"-{key}", str(value))]
        output = subprocess.check_output(self.command + arguments, text=True)
        results: Results = {}
        for line in output.splitlines():
            name, value = line.split()
            results.setdefault(name, []).append(float(value))
        return results


def markdown(title: str, header: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in [header, *rows]]
    lines.insert(1, "|" + "---|" * len(header))
    return f"{title}\n\n" + "\n".join(lines) + "\n\n"


def figure(value: float) -> str:
    """Three digits, or a dash for NaN."""
    if value != value:
        return "–"
    if 0.01 <= value < 999.5:
        return f"{value:#.3g}".rstrip(".")
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{mantissa}e{int(exponent)}"
