//! The keys that are down, the pitch wheel, and the note that they make.

/// How far the wheel bends at either end, in semitones.
const WHEEL_SEMITONES: f64 = 2.0;
/// With more down than this, the oldest is forgotten.
const MOST_KEYS: usize = 128;

/// Which keys an event is for. A negative number stands for any, as in CLAP.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Address {
    pub channel: i32,
    pub key: i32,
    pub id: i32,
}

impl Address {
    pub const ALL: Self = Self::new(-1, -1);

    pub const fn new(channel: i32, key: i32) -> Self {
        Self {
            channel,
            key,
            id: -1,
        }
    }

    fn covers(self, other: Self) -> bool {
        let pairs = [
            (self.channel, other.channel),
            (self.key, other.key),
            (self.id, other.id),
        ];
        pairs.into_iter().all(|(a, b)| a < 0 || b < 0 || a == b)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    /// A key goes down, so many semitones out of tune.
    Down(Address, f64),
    Up(Address),
    /// A note is bent by so many semitones.
    Tune(Address, f64),
    /// From −1 to 1.
    Wheel(f64),
}

impl Gesture {
    pub fn of_midi([status, first, second]: [u8; 3]) -> Option<Self> {
        let (channel, [first, second]) =
            ((status & 0xf).into(), [first, second].map(|it| it & 0x7f));
        Some(match (status & 0xf0, first, second) {
            (0x90, key, 1..) => Self::Down(Address::new(channel, key.into()), 0.0),
            (0x80 | 0x90, key, _) => Self::Up(Address::new(channel, key.into())),
            (0xe0, low, high) => {
                Self::wheel_at((f64::from(high) * 128.0 + f64::from(low)) / 16_383.0)
            }
            // Reset All Controllers.
            (0xb0, 121, _) => Self::Wheel(0.0),
            // All Sound Off, All Notes Off, and the changes of mode that imply it.
            (0xb0, 120 | 123.., _) => Self::Up(Address::ALL),
            _ => return None,
        })
    }

    /// The wheel at a place from 0 to 1. Hosts put its centre at 0.5 or at 8192/16383.
    pub fn wheel_at(place: f64) -> Self {
        let bend = (2.0 * place - 1.0).clamp(-1.0, 1.0);
        Self::Wheel(if bend.abs() < 1e-4 { 0.0 } else { bend })
    }
}

#[derive(Clone, Copy, Default)]
struct Key {
    address: Address,
    semitones: f64,
    bend_semitones: f64,
}

pub struct Keyboard {
    /// The oldest first. It never grows beyond its capacity.
    down: Vec<Key>,
    /// The one that sets the pitch, whether or not it is still down.
    last: Option<Key>,
    wheel: f64,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self {
            down: Vec::with_capacity(MOST_KEYS),
            last: None,
            wheel: 0.0,
        }
    }
}

impl Keyboard {
    /// Forgets the keys and the wheel. The pitch is then `note`.
    pub fn reset(&mut self, note: Option<f64>) {
        self.down.clear();
        self.wheel = 0.0;
        self.last = note.map(|semitones| Key {
            address: Address::ALL,
            semitones,
            bend_semitones: 0.0,
        });
    }

    /// Forgets the pitch that the last reset gave it, unless a key has been played since.
    pub fn forget_given(&mut self) {
        self.last.take_if(|key| key.address.key < 0);
    }

    pub fn take(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Down(address, detune) if address.key >= 0 && detune.is_finite() => {
                // A key that is struck again was let go, even if the host has not said so.
                self.take(Gesture::Up(Address::new(address.channel, address.key)));
                if self.down.len() == MOST_KEYS {
                    self.down.remove(0);
                }
                self.last = Some(Key {
                    address,
                    semitones: f64::from(address.key) + detune,
                    bend_semitones: 0.0,
                });
                self.down.extend(self.last);
            }
            Gesture::Up(address) => self.down.retain(|key| !address.covers(key.address)),
            Gesture::Tune(address, semitones) if semitones.is_finite() => {
                let keys = self.down.iter_mut().chain(&mut self.last);
                (keys.filter(|key| address.covers(key.address)))
                    .for_each(|key| key.bend_semitones = semitones);
            }
            Gesture::Wheel(bend) if bend.is_finite() => self.wheel = bend,
            _ => {}
        }
    }

    /// The note for the next sample. A key that is still down takes over only here, so a chord that ends
    /// all at once keeps its pitch.
    pub fn play(&mut self) -> Option<f64> {
        self.last = self.down.last().copied().or(self.last);
        Some(self.unbent()? + WHEEL_SEMITONES * self.wheel)
    }

    /// The note but for the wheel.
    pub fn unbent(&self) -> Option<f64> {
        self.last.map(|key| key.semitones + key.bend_semitones)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The note after each group of MIDI messages, which come at one sample.
    fn notes(groups: &[&[[u8; 3]]]) -> Vec<f64> {
        let mut keyboard = Keyboard::default();
        let mut play = |group: &[[u8; 3]]| {
            (group.iter().filter_map(|&it| Gesture::of_midi(it))).for_each(|it| keyboard.take(it));
            keyboard.play().unwrap()
        };
        groups.iter().map(|group| play(group)).collect()
    }

    const fn on(key: u8) -> [u8; 3] {
        [0x90, key, 90]
    }

    const fn off(key: u8) -> [u8; 3] {
        [0x80, key, 0]
    }

    #[test]
    fn the_latest_key_that_is_down_sounds_and_the_last_one_stays() {
        let played = notes(&[
            &[on(50)],
            &[on(52)],
            &[on(55)],
            &[off(52)],
            &[[0x90, 55, 0]],
            &[off(50)],
        ]);
        assert_eq!(played, [50.0, 52.0, 55.0, 55.0, 50.0, 50.0]);
        assert_eq!(notes(&[&[on(50), on(52)], &[off(52), off(50)]]), [52.0; 2]);
        assert_eq!(
            notes(&[&[on(50), on(52), on(52)], &[off(52)]]),
            [52.0, 50.0]
        );
        assert_eq!(notes(&[&[on(50), [0x91, 52, 1]], &[off(52)]]), [52.0; 2]);
    }

    #[test]
    fn all_notes_off_forgets_the_keys_and_keeps_the_pitch() {
        let played = notes(&[&[on(50), on(52)], &[[0xb3, 123, 0]], &[on(55)], &[off(55)]]);
        assert_eq!(played, [52.0, 52.0, 55.0, 55.0]);
    }

    #[test]
    fn the_wheel_reaches_two_semitones_either_way_and_comes_back_exactly() {
        let [top, bottom, centre] = [[0xe0, 127, 127], [0xe0, 0, 0], [0xe0, 0, 64]];
        let played = notes(&[&[top, on(50)], &[bottom], &[centre], &[top, [0xb0, 121, 0]]]);
        assert_eq!(played, [52.0, 48.0, 50.0, 50.0]);
    }

    #[test]
    fn any_number_of_keys_needs_no_more_memory() {
        let mut keyboard = Keyboard::default();
        (0..2000)
            .for_each(|at| keyboard.take(Gesture::Down(Address::new(at / 128, at % 128), 0.0)));
        assert_eq!(
            (keyboard.play(), keyboard.down.capacity()),
            (Some(79.0), MOST_KEYS)
        );
    }
}
