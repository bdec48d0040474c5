//! Allocations per response. Counting slows every allocation, so the times here mean little.

mod cases;

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler = divan::AllocProfiler::system();

fn main() {
    divan::main();
}
