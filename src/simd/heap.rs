//! Makes large things: their memory is mapped at once, and little of it passes through the stack.

/// Zeros. Memory that was asked for zeroed would be mapped only on first use, with a page fault on the
/// audio thread.
pub fn mapped_silence(len: usize) -> Box<[f32]> {
    let mut cells = vec![1.0; len].into_boxed_slice();
    std::hint::black_box(&mut cells).fill(0.0);
    cells
}

/// Makes something in a stack frame of its own. Otherwise one frame would hold copies of all that an
/// effect is made of, which is more than some threads have.
#[inline(never)]
pub fn boxed<T>(make: impl FnOnce() -> T) -> Box<T> {
    Box::new(make())
}

/// Likewise for several, by their numbers. `collect` would keep many copies of each on the stack.
#[inline(never)]
pub fn listed<T, E>(count: usize, make: impl Fn(usize) -> Result<T, E>) -> Result<Vec<T>, E> {
    let mut list = Vec::with_capacity(count);
    for number in 0..count {
        list.push(make(number)?);
    }
    Ok(list)
}
