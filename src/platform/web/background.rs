//! Work beside the window's, which takes turns with it on the one thread.

use std::pin::pin;
use std::task::Poll;
use std::time::Duration;

use flume::{Receiver, RecvTimeoutError};
use wasm_bindgen::prelude::*;

/// A task that rests takes at most one part in so many of the thread's time.
const SHARE: u32 = 12;

#[wasm_bindgen(raw_module = "./host.js")]
extern "C" {
    #[wasm_bindgen(js_name = sleep)]
    async fn sleep_milliseconds(milliseconds: f64);
}

pub struct Task;

impl Task {
    /// A page cannot wait. Its tasks end with it.
    pub fn join(self) -> bool {
        true
    }
}

pub fn spawn(work: impl AsyncFnOnce() + 'static) -> Task {
    wasm_bindgen_futures::spawn_local(async move { work().await });
    Task
}

/// A task gives way whenever it awaits.
pub fn give_way() {}

pub async fn sleep(duration: Duration) {
    sleep_milliseconds(duration.as_secs_f64() * 1e3).await;
}

pub async fn receive<T>(inbox: &Receiver<T>, timeout: Option<Duration>) -> Result<T, RecvTimeoutError> {
    let (mut message, mut timer) = (pin!(inbox.recv_async()), pin!(timeout.map(sleep)));
    std::future::poll_fn(|context| match message.as_mut().poll(context) {
        Poll::Ready(message) => Poll::Ready(Ok(message?)),
        Poll::Pending => match timer.as_mut().as_pin_mut() {
            Some(timer) => timer.poll(context).map(|()| Err(RecvTimeoutError::Timeout)),
            None => Poll::Pending,
        },
    })
    .await
}

/// Leaves the thread to the picture for a `pause` or longer, after some work.
pub async fn rest(pause: Duration, worked: Duration) {
    sleep(if pause.is_zero() { pause } else { pause.max(worked * SHARE) }).await;
}
