//! Running Rust's work for Python: without the GIL, open to Ctrl-C, and safely after a fork.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tidelens::ErrorKind;

pyo3::import_exception!(tidelens._errors, Error);
pyo3::import_exception!(tidelens._errors, InputError);

const SIGNAL_PERIOD: Duration = Duration::from_millis(30);
/// As a main thread's. The reference's numbers carry all their derivatives, and are large.
const STACK_BYTES: usize = 8 << 20;

pub type Flat<'py, T = f64> = Bound<'py, PyArray1<T>>;

pub fn raise(error: tidelens::Error) -> PyErr {
    if error.kind() == ErrorKind::Input {
        InputError::new_err(error.to_string())
    } else {
        Error::new_err(error.to_string())
    }
}

/// This process's own. A forked child inherits a pool, but not its threads.
fn pool() -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let (mut known, process) = (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.filter(|known| known.0 == process) {
        return Ok(pool);
    }
    let pool =
        ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().map_err(|error| Error::new_err(error.to_string()))?;
    Ok(known.insert((process, Box::leak(Box::new(pool)))).1)
}

/// Runs `work` on the pool. On Ctrl-C it sets `stop`, and raises once the work has ended.
pub fn run<T: Send>(
    python: Python<'_>,
    stop: &AtomicBool,
    work: impl FnOnce() -> tidelens::Result<T> + Send,
) -> PyResult<T> {
    let pool = pool()?;
    python.detach(|| {
        pool.in_place_scope(|scope| {
            let (answer, answers) = channel();
            scope.spawn(move |_| drop(answer.send(work())));
            loop {
                match answers.recv_timeout(SIGNAL_PERIOD) {
                    Ok(result) => return result.map_err(raise),
                    Err(RecvTimeoutError::Disconnected) => return Err(Error::new_err("tidelens broke down")),
                    Err(RecvTimeoutError::Timeout) => Python::attach(|python| python.check_signals())
                        .inspect_err(|_| stop.store(true, Ordering::Relaxed))?,
                }
            }
        })
    })
}

/// For work that is soon over.
pub fn run_briefly<T: Send>(python: Python<'_>, work: impl FnOnce() -> tidelens::Result<T> + Send) -> PyResult<T> {
    run(python, &AtomicBool::new(false), work)
}

pub fn rows<'a, const N: usize>(array: &'a PyReadonlyArray2<'_, f64>) -> PyResult<&'a [[f64; N]]> {
    if array.shape()[1] != N || !array.is_c_contiguous() {
        return Err(PyValueError::new_err(format!("expected contiguous rows of {N} numbers")));
    }
    Ok(array.as_slice()?.as_chunks().0)
}

/// Has `fill` write `width` numbers for each row, on all cores. A fault comes with its row's numbers.
pub fn for_each_row<'py, const N: usize>(
    array: &PyReadonlyArray2<'py, f64>,
    width: usize,
    fill: impl Fn([f64; N], &mut [f64]) -> tidelens::Result<()> + Sync,
) -> PyResult<Flat<'py>> {
    let (rows, stop, python) = (rows::<N>(array)?, AtomicBool::new(false), array.py());
    let mut answers = reserved(rows.len() * width)?;
    let fault = run(python, &stop, || {
        answers.resize(rows.len() * width, 0.0);
        let each = |(answer, row): (&mut [f64], &[f64; N])| match stop.load(Ordering::Relaxed) {
            true => Some(None),
            false => fill(*row, answer).err().map(|error| Some(format!("at {row:?}: {error}"))),
        };
        Ok(answers.par_chunks_mut(width).zip(rows).find_map_first(each).flatten())
    })?;
    fault.map_or_else(|| Ok(answers.into_pyarray(python)), |fault| Err(InputError::new_err(fault)))
}

/// An answer too large for the machine is a `MemoryError`, and not the end of the process.
pub fn reserved<T>(count: usize) -> PyResult<Vec<T>> {
    let mut numbers = Vec::new();
    let refusal = |_| pyo3::exceptions::PyMemoryError::new_err(format!("there is no room for {count} numbers"));
    numbers.try_reserve_exact(count).map_err(refusal).map(|()| numbers)
}
