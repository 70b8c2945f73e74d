"""Two independent VST3 hosts behind one small interface, so that each test runs in both."""

import os
import tempfile
from pathlib import Path

import dawdreamer
import numpy as np
import pedalboard
import pytest

# `cargo xtask test` names the bundle. A bare `pytest` takes the one that was last built.
ROOT = Path(__file__).parents[2]
BUNDLE = os.environ.get("FADLINE_VST3", str(ROOT / "target/bundled/Fadline.vst3"))


class Pedalboard:
    def __init__(self, rate_hz=48_000, block_frames=512):
        self.rate_hz, self.block_frames = rate_hz, block_frames
        self.plugin = pedalboard.load_plugin(BUNDLE)

    def parameter(self, name):
        return self.plugin._get_parameter(name)

    def set(self, values):
        """Sets parameters by name, to values from 0 to 1."""
        for name, value in values.items():
            self.parameter(name).raw_value = value
        # A VST3 host delivers changes with the next audio.
        self.render(np.zeros((2, 64), np.float32))

    def text(self, name):
        return self.parameter(name).string_value

    def render(self, audio):
        """Plays audio from a reset."""
        return self.plugin.process(audio, self.rate_hz, buffer_size=self.block_frames, reset=True)

    def load_preset(self, data):
        self.plugin.preset_data = data


class DawDreamer:
    def __init__(self, rate_hz=48_000, block_frames=512):
        self.rate_hz = rate_hz
        self.engine = dawdreamer.RenderEngine(rate_hz, block_frames)
        self.plugin = self.engine.make_plugin_processor("fadline", BUNDLE)
        self.index = {p["name"]: p["index"] for p in self.plugin.get_parameters_description()}

    def set(self, values):
        for name, value in values.items():
            self.plugin.set_parameter(self.index[name], value)
        self.render(np.zeros((2, 64), np.float32))

    def text(self, name):
        return self.plugin.get_parameter_text(self.index[name])

    def render(self, audio):
        source = self.engine.make_playback_processor("source", audio)
        self.engine.load_graph([(source, []), (self.plugin, ["source"])])
        self.engine.render((audio.shape[1] + 1) / self.rate_hz)
        return self.engine.get_audio()[:, : audio.shape[1]]

    def load_preset(self, data):
        # This host's `load_state` opens the editor, and so needs a desktop. A preset does not.
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "Fadline.vstpreset")
            path.write_bytes(data)
            assert self.plugin.load_vst3_preset(str(path))


@pytest.fixture(params=[Pedalboard, DawDreamer])
def make_host(request):
    return request.param


@pytest.fixture
def board():
    return Pedalboard()


@pytest.fixture
def make_daw():
    return DawDreamer
