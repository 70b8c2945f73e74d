"""Times Fadline's VST3 beside JUCE's chorus, both inside pedalboard.

Usage: in_pedalboard.py BUNDLE. Prints one `name<TAB>nanoseconds a stereo frame` a line.
"""

import sys
import time
from typing import Any

import numpy as np
import pedalboard

RATE_HZ = 48_000
BLOCK = 512
# Two whole cycles of the slowest sweep.
FRAMES = 4 * RATE_HZ
ROUNDS = 150


def fadline(bundle: str, sweep: dict[str, float], classic: bool = False, voices: int = 1) -> Any:
    """The plugin, with each number of `sweep` turned into the host's 0 to 1."""
    plugin: Any = pedalboard.load_plugin(bundle)
    normalised = {
        "delay_ms": ((sweep["delay_ms"] - 0.1) / 1999.9) ** (1 / 5),
        "depth": sweep["depth"] ** (1 / 2),
        "rate_hz": ((sweep["rate_hz"] - 0.01) / 19.99) ** (1 / 4),
        "feedback": (sweep["feedback"] + 1) / 2,
        "quality": float(classic),
        "voices": (voices - 1) / 3,
    }
    for name, value in normalised.items():
        plugin.parameters[name].raw_value = value
    return plugin


def chorus(sweep: dict[str, float]) -> Any:
    """JUCE's chorus on the same sweep. Its depth of 1 is ±10 ms, and it stops at 1 ms."""
    return pedalboard.Chorus(
        rate_hz=sweep["rate_hz"],
        depth=sweep["delay_ms"] * sweep["depth"] / 10,
        centre_delay_ms=sweep["delay_ms"],
        feedback=sweep["feedback"],
        mix=0.5,
    )


def main(bundle: str) -> None:
    usual = {"delay_ms": 12.0, "depth": 0.25, "rate_hz": 1.0, "feedback": 0.3}
    flanger = {"delay_ms": 2.5, "depth": 0.9, "rate_hz": 0.5, "feedback": 0.7}
    default = {"delay_ms": 12.0, "depth": 0.2, "rate_hz": 0.6, "feedback": 0.0}
    contenders: dict[str, Any] = {
        "juce default": chorus(default),
        "default": pedalboard.load_plugin(bundle),
        "juce": chorus(usual),
        "clean": fadline(bundle, usual),
        "classic": fadline(bundle, usual, classic=True),
        "shortest": fadline(bundle, usual | {"delay_ms": 0.1}),
        "four voices": fadline(bundle, usual, voices=4),
        "juce flanger": chorus(flanger),
        "flanger": fadline(bundle, flanger),
    }
    noise = np.random.default_rng(1).uniform(-0.25, 0.25, (2, FRAMES)).astype(np.float32)
    fastest = dict.fromkeys(contenders, float("inf"))
    # They take turns and the fastest round counts, since interruptions can only add time.
    for _ in range(ROUNDS):
        for name, plugin in contenders.items():
            start = time.perf_counter_ns()
            plugin.process(noise, RATE_HZ, buffer_size=BLOCK, reset=False)
            fastest[name] = min(fastest[name], (time.perf_counter_ns() - start) / FRAMES)
    for name, nanoseconds in fastest.items():
        print(f"{name}\t{nanoseconds}")


if __name__ == "__main__":
    main(sys.argv[1])
