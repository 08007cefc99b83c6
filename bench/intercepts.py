"""First intercepts beside an event-by-event simulation. Both are in Rust, and timed as calls."""

import subprocess
from pathlib import Path

from harness import DIOPHANT, duration, heading, peak_megabytes, row


def speed() -> None:
    heading("First intercept", ["Trains", "Pulses to it", "diophant", "Simulation"])
    race = Path(DIOPHANT).parent / "examples/intercept_race"
    for line in subprocess.run(
        race, capture_output=True, text=True, check=True
    ).stdout.splitlines():
        count, pulses, ours, theirs, finished = line.split()
        years = f"about {float(theirs) / 3.156e7:.2g} years at its pace"
        simulation = duration(float(theirs)) if finished == "true" else years
        row([count, f"{float(pulses):.1e}", duration(float(ours)), simulation])
    trains = [
        f"--train=sqrt({prime}):0.02:{prime}" for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)
    ]
    print(f"\nTen trains take {peak_megabytes(['intercept', *trains]):.0f} MB.")
