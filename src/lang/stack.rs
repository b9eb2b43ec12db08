//! Recursion that never overflows the stack.
//!
//! The interpreter counts how deeply its evaluations are nested. Where a call would leave too
//! little of the present stack, the evaluation goes on in another thread, while this one waits.

use super::Interpreter;
use super::error::{Result, invalid};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;

/// The nested evaluations that calls may take of the stack that the interpreter was started on.
/// That may have as little as 2 MiB, most of which is left to the innermost function.
const DEPTH_ON_FIRST_STACK: usize = 96;

/// The same for each further stack, and its size, which is ample even for an unoptimised build.
const DEPTH_ON_NEXT_STACK: usize = 2048;
const BYTES_OF_NEXT_STACK: usize = 32 << 20;

/// A call takes about as much stack as this many nested expressions.
const DEPTH_OF_A_CALL: usize = 2;

thread_local! {
    /// The thread that takes over from this one. It is kept, since a loop may need it in each
    /// round.
    ///
    /// It is a pool of its own. A plain thread would hand its parallel work to the global pool, all
    /// of whose threads may be waiting here, as they do in a search.
    static NEXT_THREAD: Cell<Option<ThreadPool>> = const { Cell::new(None) };
}

/// What is left of the present thread's stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stack {
    /// The number of nested evaluations that calls may still take.
    room: usize,
}

impl Default for Stack {
    fn default() -> Self {
        let room = DEPTH_ON_FIRST_STACK;
        Self { room }
    }
}

impl Interpreter {
    /// Does some work whose depth counts from 0, on the next stack if this one is used up.
    pub(super) fn with_room_on_stack<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T> + Send,
    ) -> Result<T> {
        let stack = self.stack;
        let depth = std::mem::take(&mut self.depth);

        let result = match stack.room.checked_sub(depth + DEPTH_OF_A_CALL) {
            Some(room) => {
                self.stack.room = room;
                work(self)
            }
            None => {
                self.stack.room = DEPTH_ON_NEXT_STACK;
                on_next_stack(|| work(self))
            }
        };

        self.stack = stack;
        self.depth = depth;
        result
    }
}

fn on_next_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let thread = match NEXT_THREAD.take() {
        Some(thread) => thread,
        None => new_thread()?,
    };

    let result = thread.install(work);
    NEXT_THREAD.set(Some(thread));
    result
}

fn new_thread() -> Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(1);
    let thread = builder.stack_size(BYTES_OF_NEXT_STACK).build();
    thread.or_else(|error| invalid(format!("there is no room for a deeper recursion: {error}")))
}
