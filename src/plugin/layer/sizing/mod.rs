//! The editor's size and scale. It knows no window, so every system's rules are tested as a table.
//!
//! The project holds the size that the user chose, in logical pixels. Times the scale, that is the
//! size which the editor wants. The size that it has is always the one that the host has agreed to.

use crate::bridge::{Values, lock};
use crate::editor::size::{DEFAULT, GREATEST, LEAST};
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A width and a height in the host's [`Units`].
pub type Size = [u32; 2];

/// Beyond these a host has made a mistake, and the window system would fail.
const SCALES: RangeInclusive<f64> = 0.25..=5.0;
const SIDES: RangeInclusive<u32> = 1..=16_384;
/// How often a refused size is asked for. Some hosts refuse while they are opening the editor.
const TRIES: u8 = 8;
/// Less than a user needs to reach the frame, and more than a host needs to fit it to the screen.
const SETTLING: Duration = Duration::from_millis(500);

/// What a host measures windows in.
#[derive(Clone, Copy, PartialEq)]
pub enum Units {
    /// The screen's own, on X11 and Windows.
    Pixels,
    /// Logical pixels, which macOS scales by itself.
    Points,
}

impl Units {
    pub const NATIVE: Self = match cfg!(target_os = "macos") {
        true => Self::Points,
        false => Self::Pixels,
    };
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// The host has no window for the editor, so there is no one to ask.
    Detached,
    Attached,
    /// It has been drawn. Only from now on can a size from the host be the user's.
    Shown,
}

/// A size that the host has yet to agree to.
#[derive(Clone, Copy)]
struct Wish {
    size: Size,
    is_users: bool,
    tries: u8,
}

pub struct Sizing {
    values: Arc<Values>,
    units: Units,
    stage: Stage,
    system_scale: f64,
    /// It comes before the system's, as both formats require.
    host_scale: Option<f64>,
    agreed: Size,
    /// What [`Self::wanted`] gave when it was last acted on.
    followed: Size,
    wish: Option<Wish>,
    /// The wish that the host is being asked for, and whether it has answered with a size.
    asking: Option<(Wish, bool)>,
    /// The size before the last wish. A host whose frame lags behind may name it once more.
    outdated: Option<Size>,
    /// When the host granted the last wish, unless that was the user's.
    granted_at: Option<Instant>,
    /// What the project held before the host's last size, in case that was no choice after all.
    saved_before: Option<Option<Size>>,
}

impl Sizing {
    pub fn new(values: Arc<Values>, units: Units) -> Self {
        let mut sizing = Self {
            values,
            units,
            stage: Stage::Detached,
            system_scale: 1.0,
            host_scale: None,
            agreed: DEFAULT,
            followed: DEFAULT,
            wish: None,
            asking: None,
            outdated: None,
            granted_at: None,
            saved_before: None,
        };
        sizing.detach();
        sizing
    }

    /// The host's units in one logical pixel.
    pub fn scale(&self) -> f64 {
        match self.units {
            Units::Pixels => self.host_scale.unwrap_or(self.system_scale),
            Units::Points => 1.0,
        }
    }

    /// The size that the window has, or that the host was last told it will have.
    pub fn agreed(&self) -> Size {
        self.agreed
    }

    /// The size to tell a host that asks.
    pub fn report(&mut self) -> Size {
        self.follow();
        if let Some(wish) = self.wish.take_if(|_| self.stage == Stage::Detached) {
            self.agreed = wish.size;
        }
        self.agreed
    }

    /// The allowed size that has the height of `proposed`, or comes nearest to it.
    pub fn fit(&self, [_, height]: Size) -> Size {
        let [least, greatest] = [LEAST, GREATEST].map(|limit| self.scaled(limit)[1]);
        let height = height.clamp(least, greatest);
        let width = f64::from(height) * f64::from(DEFAULT[0]) / f64::from(DEFAULT[1]);
        [width.round() as u32, height]
    }

    /// Has the next window open at the least size, and ask for its own once it is shown. This is for
    /// a host that lets no window become smaller than it opened.
    pub fn start_small(&mut self) {
        self.followed = self.wanted();
        self.agreed = self.scaled(LEAST);
        self.wish_for(self.followed, false);
        self.wish.iter_mut().for_each(|wish| wish.tries = 0);
    }

    pub fn attach(&mut self) {
        self.stage = Stage::Attached;
    }

    /// Notes that a frame is being drawn. The first gives a refused wish another chance.
    pub fn show(&mut self) {
        if self.stage == Stage::Attached {
            self.stage = Stage::Shown;
            self.wish.iter_mut().for_each(|wish| wish.tries = TRIES);
        }
    }

    pub fn detach(&mut self) {
        self.stage = Stage::Detached;
        self.followed = self.wanted();
        self.agreed = self.followed;
        (self.wish, self.asking, self.outdated, self.saved_before) = (None, None, None, None);
    }

    /// Returns whether the scale is taken.
    pub fn set_host_scale(&mut self, scale: f64) -> bool {
        let is_taken = self.units == Units::Pixels && SCALES.contains(&scale);
        if is_taken {
            self.rescale(|sizing| sizing.host_scale = Some(scale));
        }
        is_taken
    }

    pub fn set_system_scale(&mut self, scale: f64) {
        if SCALES.contains(&scale) {
            self.rescale(|sizing| sizing.system_scale = scale);
        }
    }

    fn rescale(&mut self, change: impl FnOnce(&mut Self)) {
        let before = self.scale();
        change(self);
        // On a move to another screen, a host may scale its frame first and name the scale after.
        if let Some(saved) = self
            .scale()
            .ne(&before)
            .then(|| self.saved_before.take())
            .flatten()
            && is_near(self.scaled(within_limits(saved)), self.agreed)
        {
            *lock(&self.values.editor_size) = saved;
        }
    }

    /// The user asks for a size in logical pixels, with the grip.
    pub fn choose(&mut self, logical: Size) {
        self.follow();
        self.wish_for(self.scaled(within_limits(Some(logical))), true);
    }

    /// The host sets the size. Returns whether it is one that a window can have.
    pub fn take(&mut self, size: Size) -> bool {
        if !size.iter().all(|side| SIDES.contains(side)) {
            return false;
        }
        self.follow();
        let is_new = std::mem::replace(&mut self.agreed, size) != size;
        if let Some((_, is_answered)) = &mut self.asking {
            *is_answered = true;
        } else if let Some(wish) = self.wish.take_if(|wish| is_near(wish.size, size)) {
            self.save_if(wish.is_users);
        } else if is_new && self.stage == Stage::Detached {
            self.wish = None;
        } else if is_new
            && self.stage == Stage::Shown
            && self.outdated != Some(size)
            && !is_near(self.followed, size)
            && !self.is_cut_down_to(size)
        {
            let before = *lock(&self.values.editor_size);
            self.save_if(true);
            (self.wish, self.outdated, self.saved_before) = (None, None, Some(before));
        }
        true
    }

    /// A host may grant a size, and then find that the screen is too small for it.
    fn is_cut_down_to(&self, [width, height]: Size) -> bool {
        self.granted_at.is_some_and(|at| at.elapsed() < SETTLING)
            && (width <= self.followed[0] && height <= self.followed[1])
    }

    /// Whether [`Self::begin_asking`] would give a size.
    pub fn has_request(&mut self) -> bool {
        self.follow();
        self.stage != Stage::Detached
            && self.asking.is_none()
            && self.wish.is_some_and(|wish| wish.tries > 0)
    }

    /// The size to ask the host for, if any. [`Self::end_asking`] must follow.
    pub fn begin_asking(&mut self) -> Option<Size> {
        let wish = self.has_request().then(|| self.wish.take())??;
        self.asking = Some((wish, false));
        self.outdated = Some(self.agreed).filter(|_| !wish.is_users);
        Some(wish.size)
    }

    /// A host that has set a size meanwhile has had the last word, even if it grants another.
    pub fn end_asking(&mut self, is_granted: bool) {
        match self.asking.take() {
            Some((wish, is_answered)) if is_granted => {
                if !is_answered {
                    self.agreed = wish.size;
                }
                self.granted_at = (!wish.is_users).then(Instant::now);
                self.save_if(wish.is_users);
            }
            Some((wish, _)) => {
                let tries = wish.tries - 1;
                self.wish.get_or_insert(Wish { tries, ..wish });
            }
            None => {}
        }
    }

    fn scaled(&self, logical: Size) -> Size {
        logical.map(|side| (f64::from(side) * self.scale()).round() as u32)
    }

    fn wanted(&self) -> Size {
        self.scaled(within_limits(*lock(&self.values.editor_size)))
    }

    /// Catches up with a new scale, or with a project that the host has loaded.
    fn follow(&mut self) {
        let wanted = self.wanted();
        if std::mem::replace(&mut self.followed, wanted) != wanted {
            self.wish_for(wanted, false);
        }
    }

    fn wish_for(&mut self, size: Size, is_users: bool) {
        let soon = self.asking.map_or(self.agreed, |(wish, _)| wish.size);
        self.wish = (size != soon).then_some(Wish {
            size,
            is_users,
            tries: TRIES,
        });
    }

    /// Saves as much of the agreed size as the editor fills.
    fn save_if(&mut self, is_users: bool) {
        if is_users {
            let zoom = |axis: usize| f64::from(self.agreed[axis]) / f64::from(DEFAULT[axis]);
            let zoom = zoom(0).min(zoom(1)) / self.scale();
            let logical = DEFAULT.map(|side| (f64::from(side) * zoom).round() as u32);
            *lock(&self.values.editor_size) = Some(within_limits(Some(logical)));
            (self.followed, self.saved_before) = (self.wanted(), None);
        }
    }
}

/// A project may hold any numbers at all.
fn within_limits(saved: Option<Size>) -> Size {
    let size = saved.unwrap_or(DEFAULT);
    [0, 1].map(|axis| size[axis].clamp(LEAST[axis], GREATEST[axis]))
}

/// Whether two sizes differ only by a host's rounding.
fn is_near(a: Size, b: Size) -> bool {
    a[0].abs_diff(b[0]) <= 2 && a[1].abs_diff(b[1]) <= 2
}

#[cfg(test)]
mod tests;
