//! Threads that give way to the window's, so that input is answered while every core is tracing.

use std::thread::JoinHandle;

use thread_priority::{ThreadPriority, set_current_thread_priority};

/// Out of 99, where 50 is usual.
const PRIORITY: u8 = 30;

/// A system that refuses only makes the window a little slower.
fn give_way() {
    if let Ok(priority) = PRIORITY.try_into() {
        let _ = set_current_thread_priority(ThreadPriority::Crossplatform(priority));
    }
}

/// Makes the shared pool of threads give way, unless it is running already.
pub fn lower_pool() {
    let _ = rayon::ThreadPoolBuilder::new().start_handler(|_| give_way()).build_global();
}

/// The threads that `work` starts in turn, as a software driver does, inherit its priority on Linux.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    std::thread::spawn(move || {
        give_way();
        work()
    })
}
