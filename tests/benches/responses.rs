//! The time of one error response, beside peers.

mod cases;

fn main() {
    divan::main();
}
