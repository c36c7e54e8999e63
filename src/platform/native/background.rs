//! Work beside the window's, on threads of its own.

use std::thread::JoinHandle;
use std::time::Duration;

use flume::{Receiver, RecvTimeoutError};
use thread_priority::{ThreadPriority, set_current_thread_priority};

/// Out of 99, where 50 is usual.
const LOW_PRIORITY: u8 = 30;

pub struct Task(JoinHandle<()>);

impl Task {
    /// Waits for its end, and returns whether that was no panic.
    pub fn join(self) -> bool {
        self.0.join().is_ok()
    }
}

pub fn spawn(work: impl AsyncFnOnce() + Send + 'static) -> Task {
    Task(std::thread::spawn(move || pollster::block_on(work())))
}

/// Lets the window answer input while this task uses every core. On Linux, the threads that the task starts, as a
/// software driver does, give way too. A system that refuses only makes the window a little slower.
pub fn give_way() {
    if let Ok(priority) = LOW_PRIORITY.try_into() {
        let _ = set_current_thread_priority(ThreadPriority::Crossplatform(priority));
    }
}

/// Makes the shared pool of threads give way, unless it is running already.
pub fn lower_pool() {
    let _ = rayon::ThreadPoolBuilder::new().start_handler(|_| give_way()).build_global();
}

pub async fn receive<T>(inbox: &Receiver<T>, timeout: Option<Duration>) -> Result<T, RecvTimeoutError> {
    timeout.map_or_else(|| Ok(inbox.recv()?), |timeout| inbox.recv_timeout(timeout))
}

/// Leaves the processor to the picture for a `pause`, after some work.
pub async fn rest(pause: Duration, _worked: Duration) {
    std::thread::sleep(pause);
}
