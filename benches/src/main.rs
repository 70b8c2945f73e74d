//! Measures the library, and prints one `name<TAB>value` a line for `cargo xtask bench`.

mod lines;
mod memory;

fn main() {
    let figures = [
        lines::beside_fundsp(),
        lines::by_buffer_size(),
        memory::figures(),
    ];
    for (name, value) in figures.into_iter().flatten() {
        println!("{name}\t{value}");
    }
}
