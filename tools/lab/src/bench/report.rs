//! The measurements as tables and a plot.

use super::Figures;
use crate::plot::{Axis, Curve, FAD, FIR, Figure, GREY, Panel};
use anyhow::Result;

/// What is measured and what it is measured against, each as a label and a figure's name, and the
/// most that their ratio should be on each path.
type Row = ([&'static str; 2], [&'static str; 2], [Option<f64>; 2]);
/// The figures on the processor's fastest path, and on AVX2.
type Paths<'a> = [&'a Figures; 2];

const JUCE: &str = "`pedalboard.Chorus`";
const TAP: [&str; 2] = ["fundsp's `tap`", "tap"];
const USUAL: [&str; 2] = ["the usual settings", "usual"];
const BESIDE_HEAVY: [&str; 2] = [USUAL[0], "usual beside heavy"];
const ECHO: [&str; 2] = ["that echo alone", "echo"];
const ON_NOISE: [&str; 2] = ["the plugin on noise", "before tail"];
const FREE: [Option<f64>; 2] = [None; 2];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    (["The default preset", "default"], [JUCE, "juce default"], [None, Some(1.2)]),
    (["The usual settings", "clean"], [JUCE, "juce"], [None, Some(1.55)]),
    (["The same on Classic", "classic"], [JUCE, "juce"], FREE),
    (["A flanger", "flanger"], [JUCE, "juce flanger"], [Some(1.8), None]),
    (["0.1 ms", "shortest"], [JUCE, "juce"], [Some(4.5), None]),
    (["Four voices", "four voices"], [JUCE, "juce"], FREE),
    (["96 kHz", "96 kHz"], USUAL, FREE),
    (["44.1 kHz", "44.1 kHz"], USUAL, FREE),
    (["Ping-Pong, Drive, Duck and Envelope on", "all on"], USUAL, FREE),
    (["Blocks of 32", "blocks of 32"], USUAL, [Some(1.7), None]),
    (["Delay automated in every block", "automated"], USUAL, FREE),
    (["The worst block while Delay jumps", "worst while jumping"], ["their median block", "median"], [Some(6.0), None]),
    (["An 800 ms frozen loop, two octaves up", "frozen"], BESIDE_HEAVY, [Some(3.0), None]),
    (["The preset Slow Tide", "slow tide"], BESIDE_HEAVY, [Some(2.5), None]),
    (["Four voices on a steep sweep", "steep"], BESIDE_HEAVY, [Some(12.0), None]),
    (["A 400 ms echo with three heads", "heads"], ECHO, [Some(2.0), None]),
    (["That echo with Reverse, Shift, Diffusion and Wow", "tape"], ECHO, [Some(3.5), None]),
    (["The editor open", "editor open"], ["the editor closed", "editor closed"], FREE),
    (["A decaying tail", "tail"], ON_NOISE, FREE),
    (["Silence after it", "silence"], ON_NOISE, FREE),
    (["One FIR line, Classic", "fir classic"], TAP, FREE),
    (["One FIR line, Clean", "fir clean"], TAP, FREE),
    (["One FAD line, Classic", "fad classic"], TAP, FREE),
    (["One FAD line, Clean", "fad clean"], TAP, FREE),
];

/// Each table is in Markdown, as the docs hold it.
pub(super) fn print_speed(paths: Paths) {
    println!("| what | against | fastest path, ns | ratio | AVX2, ns | ratio | at most |");
    println!("|---|---|--:|--:|--:|--:|---|");
    for ([what, name], [peer, peer_name], targets) in ROWS {
        let (mut cells, mut verdicts) = (String::new(), String::new());
        for ((figures, target), on) in paths.iter().zip(targets).zip(["", " on AVX2"]) {
            let (Ok(cost), Ok(peer_cost)) = (figures.get(name), figures.get(peer_name)) else {
                cells += " | not measured |";
                continue;
            };
            let ratio = cost / peer_cost;
            cells += &format!(" {cost:.1} | {ratio:.2} |");
            verdicts.extend(target.map(|most| {
                format!(
                    "{most}{on}, {} ",
                    if ratio > most { "missed" } else { "met" }
                )
            }));
        }
        println!("| {what} | {peer} |{cells} {verdicts}|");
    }
}

pub(super) fn print_search(paths: Paths) {
    println!(
        "\n| the most expensive setting found | worst block | mean block | values |\n|---|--:|--:|---|"
    );
    for (figures, path) in paths.iter().zip(["On the fastest path", "On AVX2"]) {
        if let [Ok(worst), Ok(mean)] = ["search worst", "search mean"].map(|name| figures.get(name))
        {
            let round = |value: f64| (100.0 * value).round() / 100.0;
            let values =
                (figures.named("costliest ")).map(|(id, value)| format!("{id} {}", round(value)));
            let (values, [worst, mean]) = (
                Vec::from_iter(values).join(", "),
                [worst, mean].map(|it| 100.0 * it),
            );
            println!("| {path} | {worst:.1} % | {mean:.1} % | {values} |");
        }
    }
}

pub(super) fn print_memory(figures: &Figures) -> Result<()> {
    println!("\n| a stereo effect | measured |\n|---|--:|");
    for rate_khz in [48, 96, 192] {
        let megabytes = figures.get(&format!("bytes {rate_khz}000"))? / 1e6;
        println!("| Memory at {rate_khz} kHz | {megabytes:.1} MB |");
    }
    let megabytes = figures.get("bytes shared")? / 1e6;
    println!("| Tables that all instances share | {megabytes:.1} MB |");
    println!(
        "| Growth over an hour of audio | {} bytes |",
        figures.get("bytes hour")?
    );
    for lines in ["empty", "full"] {
        let microseconds = figures.get(&format!("reset {lines}"))? / 1e3;
        println!("| A reset and one sample, with eight {lines} 2 s lines | {microseconds:.1} µs |");
    }
    Ok(())
}

/// The paper's benchmark.
pub(super) fn by_buffer_size(figures: &Figures) -> Result<Figure> {
    let points = |line: &str| -> Result<Vec<(f64, f64)>> {
        let prefix = format!("paper {line} ");
        let mut points = (figures.named(&prefix))
            .map(|(cells, cost)| Ok((cells.parse()?, cost)))
            .collect::<Result<Vec<(f64, f64)>>>()?;
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(points)
    };
    let (fad, fir, still) = (points("fad")?, points("fir")?, points("still")?);
    let highest = fad
        .iter()
        .chain(&fir)
        .map(|point| point.1)
        .fold(0.0, f64::max);
    let x = Axis::new("Buffer size (cells)", 200.0..9e6).log();
    let y = Axis::new("Time a sample (ns)", 0.0..1.4 * highest);
    let panel = Panel::new("Quadratic lines at I = 1.5, the fastest of 14 runs", x, y).curves([
        Curve::new("FAD", FAD, fad),
        Curve::new("FIR", FIR, fir),
        Curve::new("FIR, pointers held within 256 cells", GREY, still).dashed(),
    ]);
    Ok(Figure::new(1, [panel]))
}
