//! Runs a test in a process of its own, where an abort, a hang, a panic on one of the plugin's
//! threads and a leak can all be seen.

use crate::lock;
use anyhow::{Context, Result, ensure};
use std::process::{self, Command};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

const CHILD: &str = "FADLINE_ISOLATED";
/// Far longer than any step takes, even on a busy machine.
const HANG: Duration = Duration::from_secs(120);

/// Shows that a long test is still going, and where it is.
#[derive(Clone)]
pub struct Pulse(Arc<Mutex<(Instant, String)>>);

impl Pulse {
    pub fn beat(&self, place: String) {
        *lock(&self.0) = (Instant::now(), place);
    }

    fn place(&self) -> String {
        lock(&self.0).1.clone()
    }
}

pub(super) fn is_isolated() -> bool {
    env::var_os(CHILD).is_some()
}

/// Starts the calling test again as a child, which runs `test`.
pub fn isolated(test: impl FnOnce(&Pulse) -> Result<()>) -> Result<()> {
    if is_isolated() {
        let pulse = Pulse(Arc::new(Mutex::new((Instant::now(), "the start".into()))));
        let watched = pulse.clone();
        thread::spawn(move || {
            while lock(&watched.0).0.elapsed() < HANG {
                thread::sleep(Duration::from_secs(1));
            }
            eprintln!("it hangs at {}", watched.place());
            process::abort();
        });
        return test(&pulse).with_context(|| format!("at {}", pulse.place()));
    }
    let thread = thread::current();
    let name = thread.name().context("a test's thread has its name")?;
    // Any core dump goes here.
    let folder = tempfile::tempdir()?;
    let child = Command::new(env::current_exe()?)
        .args([name, "--exact", "--include-ignored", "--nocapture"])
        .env(CHILD, "1")
        // The plugin logs its panics.
        .env("NICE_LOG", "stderr")
        // The plugin's presets, in place of the user's.
        .env("FADLINE_DATA", folder.path())
        .current_dir(&folder)
        .output()?;
    let printed = [child.stdout, child.stderr].concat();
    let printed = String::from_utf8_lossy(&printed);
    ensure!(
        child.status.success() && printed.contains("1 passed") && !printed.contains("panicked"),
        "{}:\n{printed}",
        child.status
    );
    Ok(())
}

/// What this process holds of the system's. Only Linux tells.
#[derive(Debug)]
pub struct Usage {
    threads: usize,
    descriptors: usize,
    pub resident_mb: f64,
}

impl Usage {
    pub fn now() -> Result<Self> {
        // What glibc merely keeps for new threads is no leak, and varies by tens of megabytes.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        {
            unsafe extern "C" {
                safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
            }
            malloc_trim(0);
        }
        let count = |folder: &str| fs::read_dir(folder).map(Iterator::count);
        let status = fs::read_to_string("/proc/self/status")?;
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
        let resident_kb = resident.unwrap_or_default().trim_end_matches("kB");
        Ok(Self {
            resident_mb: resident_kb.trim().parse::<f64>()? / 1024.0,
            threads: count("/proc/self/task")?,
            descriptors: count("/proc/self/fd")?,
        })
    }

    /// Looks at threads and descriptors. A thread that has been told to end is given time to.
    pub fn assert_no_growth(&self) -> Result<()> {
        let start = Instant::now();
        loop {
            let now = Self::now()?;
            if now.threads <= self.threads && now.descriptors <= self.descriptors {
                return Ok(());
            }
            ensure!(
                start.elapsed().as_secs() < 10,
                "{self:?} has grown to {now:?}"
            );
            thread::sleep(Duration::from_millis(10));
        }
    }
}
