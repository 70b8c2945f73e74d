"""The real VST3 bundle. The CLAP tests go deeper; these cover what VST3 does its own way."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from pedalboard.io import AudioFile

FIXTURES = Path(__file__).parents[1] / "fixtures"
RATE_HZ = 48_000
HEADER_BYTES = 48
FAD, FIR = 0.0, 1.0
WET_AND_STILL = {"Depth": 0.0, "Mix": 1.0}
BUSY = {"Feedback": 0.8, "Voices": 2 / 3, "Shape": 1.0, "Rate": 0.6, "Low Cut": 0.4, "Dither": 1.0}


def delay(milliseconds):
    """Delay as a host stores it."""
    return ((milliseconds - 0.1) / 1999.9) ** 0.2


def stereo(samples):
    return np.array([samples, samples], np.float32)


def tone(frequency_hz, frames, rate_hz=RATE_HZ):
    return stereo(0.25 * np.sin(2 * np.pi * frequency_hz / rate_hz * np.arange(frames)))


def noise(frames):
    return np.random.default_rng(1).uniform(-0.25, 0.25, (2, frames)).astype(np.float32)


def difference_db(a, b):
    assert np.abs(b).max() > 1e-3, "the reference is silent"
    return 20 * np.log10(np.abs(a - b).max() + 1e-30)


def frequency_hz(samples):
    rises = np.flatnonzero((samples[:-1] < 0) & (samples[1:] >= 0))
    times = rises + samples[rises] / (samples[rises] - samples[rises + 1])
    return (len(times) - 1) / (times[-1] - times[0]) * RATE_HZ


def echo_frame(host):
    """Where an impulse comes back."""
    impulse = stereo(np.arange(2 * RATE_HZ) == 0) * 0.5
    return np.abs(host.render(impulse)[0]).argmax()


def preset_file(state):
    """A .vstpreset that holds the plugin's own state, under Fadline's class id."""
    data, class_id = json.dumps(state).encode(), b"FadlineDelayLine".hex().upper().encode()
    header = struct.pack("<4si32sq", b"VST3", 1, class_id, HEADER_BYTES + len(data))
    return header + data + struct.pack("<4si4sqq", b"List", 1, b"Comp", HEADER_BYTES, len(data))


def test_it_is_an_effect_with_no_latency(board):
    assert board.plugin.name == "Fadline"
    assert board.plugin.is_effect
    assert board.plugin.category == "Fx|Modulation|Delay"
    assert board.plugin.reported_latency_samples == 0


def test_values_are_shown_in_their_units(make_host, board):
    host = make_host()
    host.set({"Delay": delay(333.3), "Engine": FIR, "Feedback": 0.25, "Shape": 0.5})
    shown = [host.text(name) for name in ["Delay", "Engine", "Feedback", "Shape"]]
    assert shown == ["333.3", "FIR", "-50.0", "Square"]
    units = [board.parameter(name).label.strip() for name in ["Delay", "Rate", "Mix", "Output"]]
    assert units == ["ms", "Hz", "%", "dB"]


def test_typed_text_is_read(board):
    assert board.parameter("Delay").get_raw_value_for_text("1,2 s") == pytest.approx(delay(1200))


@pytest.mark.parametrize("rate_hz", [44_100, 96_000])
@pytest.mark.parametrize("engine", [FAD, FIR])
def test_the_measured_delay_is_the_set_delay(make_host, rate_hz, engine):
    host = make_host(rate_hz)
    for quality in [0.0, 1.0]:
        for delay_ms in [0.1, 0.37, 12, 333.3, 2000]:
            settings = {"Engine": engine, "Quality": quality, "Delay": delay(delay_ms)}
            host.set(WET_AND_STILL | settings)
            samples = delay_ms / 1000 * rate_hz
            # No tested delay is near a whole number of these periods, so a wrong one cannot pass.
            radians = 2 * np.pi / 211.7
            n = np.arange(int(samples) + 3000)
            output = host.render(stereo(0.25 * np.sin(radians * n)))[0]
            phase = radians * (n[-2000:] - samples)
            basis = np.stack([np.sin(phase), np.cos(phase)], axis=1)
            (sine, cosine), *_ = np.linalg.lstsq(basis, output[-2000:])
            assert sine == pytest.approx(0.25, rel=1e-3), settings
            assert abs(np.arctan2(cosine, sine) / radians) < 0.02, settings


@pytest.mark.parametrize(("engine", "law"), [(FAD, np.exp(0.3)), (FIR, 1.3)])
def test_automation_transposes_by_each_engine_s_law(make_daw, engine, law):
    daw = make_daw(block_frames=64)
    daw.set(WET_AND_STILL | {"Engine": engine})
    seconds = np.arange(3 * RATE_HZ) / RATE_HZ
    ramp = delay(1000 * (1 - 0.3 * seconds)).astype(np.float32)
    daw.plugin.set_automation(daw.index["Delay"], ramp)
    output = daw.render(tone(440, len(seconds)))[0]
    assert frequency_hz(output[2 * RATE_HZ :]) / 440 == pytest.approx(law, rel=0.002)


def test_an_engine_switch_lands_on_the_other_engine(make_daw):
    def render(engines):
        daw = make_daw()
        daw.set({"Delay": delay(150), "Feedback": 0.75})
        daw.plugin.set_automation(daw.index["Engine"], engines.astype(np.float32))
        return daw.render(tone(110, len(engines)))[:, RATE_HZ:]

    n = np.arange(2 * RATE_HZ)
    switched, fad, fir = (render(n >= frame) for frame in [40_000, len(n), 0])
    assert difference_db(fad, fir) > -30
    assert difference_db(switched, fir) < -100


@pytest.mark.parametrize("tempo_bpm", [75, 160])
def test_a_synced_delay_follows_the_tempo(make_daw, tempo_bpm):
    daw = make_daw()
    daw.engine.set_bpm(tempo_bpm)
    daw.set(WET_AND_STILL | {"Delay Sync": 11 / 16})
    assert daw.text("Delay Sync") == "1/4"
    assert echo_frame(daw) == 60 * RATE_HZ / tempo_bpm


def test_sync_takes_120_from_a_host_with_no_tempo(board):
    board.set(WET_AND_STILL | {"Delay Sync": 11 / 16})
    assert echo_frame(board) == RATE_HZ / 2


def test_neither_the_block_size_nor_an_earlier_render_is_heard(make_host):
    renders = []
    for block_frames in [512, 1, 333, 8192]:
        host = make_host(block_frames=block_frames)
        host.set(BUSY)
        renders += [host.render(noise(20_000)), host.render(noise(20_000))]
    assert max(difference_db(render, renders[0]) for render in renders) < -100


def test_mono_is_the_left_channel_of_stereo(board):
    audio = noise(10_000)
    assert difference_db(board.render(audio[:1]), board.render(audio)[:1]) < -100


def test_bypass_passes_the_input_bit_for_bit(make_host):
    host = make_host()
    host.set(BUSY | {"Bypass": 1.0})
    assert np.array_equal(host.render(noise(5000)), noise(5000))


@pytest.mark.parametrize("bypass", [0.0, 1.0])
def test_bad_samples_never_come_out(make_host, bypass):
    host, audio = make_host(), noise(10_000)
    host.set(BUSY | {"Bypass": bypass})
    audio[:, 100:104] = [np.nan, np.inf, -np.inf, 1e38]
    assert 0.1 < np.abs(host.render(audio)).max() < 4


def test_saved_state_renders_the_same_in_a_new_instance(make_host, board):
    board.set(BUSY)
    expected, host = board.render(noise(20_000)), make_host()
    assert difference_db(host.render(noise(20_000)), expected) > -20
    host.load_preset(board.plugin.preset_data)
    assert difference_db(host.render(noise(20_000)), expected) < -100


def test_the_first_release_s_state_sounds_as_it_does_under_clap(make_host):
    host, state = make_host(), json.loads((FIXTURES / "state-1.json").read_text())
    state["params"]["bypass"] = {"bool": False}
    host.load_preset(preset_file(state))
    # The chirp of tools/host/tests/bundles/both/compatibility.rs, up to its first automation.
    seconds = np.arange(4000) / RATE_HZ
    chirp = stereo(0.25 * np.sin(2 * np.pi * (100 + 29_700 * seconds) * seconds))
    with AudioFile(str(FIXTURES / "state-1.wav")) as expected:
        assert difference_db(host.render(chirp), expected.read(len(seconds))) < -80


def test_state_is_checked_before_it_is_loaded(board):
    def load(fields):
        params = {"feedback": {"f32": 500.0}}
        board.load_preset(preset_file({"version": "0.1.0", "params": params, "fields": fields}))

    def mix_and_feedback():
        saved = board.plugin.preset_data
        state = json.loads(saved[HEADER_BYTES : saved.rindex(b"List")])
        return [state["params"][name]["f32"] for name in ["mix", "feedback"]]

    board.set({"Mix": 0.25})
    with pytest.raises(RuntimeError, match="Failed to set preset"):
        load({})
    assert mix_and_feedback() == [25, 0], "another plugin's state changes nothing"
    load({"fadline_format": "1"})
    assert mix_and_feedback() == [50, 100]
