//! Ordering straight-line code so that few values are alive at once. A GPU's compiler mostly keeps the order that it
//! is given, and spills whatever does not fit in its registers.

/// Each pass slides every line, alternately as late and as early as costs nothing. More gain little.
const PASSES: usize = 16;
/// The softmax temperature: a place with this many more live values weighs e times as much.
const SOFTNESS: f64 = 25.0;

pub struct Schedule<'a> {
    /// For each value, the values that it reads. Values that are not lines are live from the start.
    sources: &'a [Vec<usize>],
    readers: Vec<Vec<usize>>,
    order: Vec<usize>,
    /// Each line's place in the order, from 1.
    place: Vec<usize>,
    /// Whether a value is needed at the end.
    kept: &'a [bool],
}

impl<'a> Schedule<'a> {
    /// A better order than that of `lines`.
    pub fn improve(lines: Vec<usize>, sources: &'a [Vec<usize>], kept: &'a [bool]) -> Vec<usize> {
        let (mut readers, mut place) = (vec![Vec::new(); sources.len()], vec![0; sources.len()]);
        for (&line, number) in lines.iter().zip(1..) {
            sources[line].iter().for_each(|&source| readers[source].push(line));
            place[line] = number;
        }
        let mut schedule = Self { sources, readers, order: [vec![usize::MAX], lines].concat(), place, kept };
        let mut best = (usize::MAX, Vec::new());
        for pass in 0..PASSES {
            let alive = schedule.alive();
            let peak = alive.iter().copied().max().unwrap_or(0);
            let weights: Vec<f64> =
                alive.iter().map(|&count| ((count as f64 - peak as f64) / SOFTNESS).exp()).collect();
            let (mut lines, is_late) = (schedule.order[1..].to_vec(), pass % 2 == 0);
            if peak < best.0 {
                best = (peak, lines.clone());
            }
            if is_late {
                lines.reverse();
            }
            lines.into_iter().for_each(|line| schedule.slide(line, is_late, &weights));
        }
        best.1
    }

    /// The place after which nothing but the line `except` needs a value.
    fn last_use(&self, value: usize, except: usize) -> usize {
        let uses = self.readers[value].iter().filter(|&&reader| reader != except).map(|&reader| self.place[reader]);
        if self.kept[value] { self.order.len() } else { uses.max().unwrap_or(0) }
    }

    /// How many values are alive after each place.
    fn alive(&self) -> Vec<usize> {
        let mut alive = vec![0; self.order.len()];
        for value in 0..self.sources.len() {
            (self.place[value]..self.last_use(value, usize::MAX)).for_each(|place| alive[place] += 1);
        }
        alive
    }

    /// Moves a line to its cheapest place. At each place passed, either its result or its sources are live.
    fn slide(&mut self, line: usize, is_late: bool, weights: &[f64]) {
        let (from, sources) = (self.place[line], &self.sources[line]);
        let others: Vec<usize> = sources.iter().map(|&source| self.last_use(source, line)).collect();
        let passed: Vec<usize> = if is_late {
            (from + 1..self.readers[line].iter().map(|&reader| self.place[reader]).min().unwrap_or(self.order.len()))
                .collect()
        } else {
            (sources.iter().map(|&source| self.place[source]).max().unwrap_or(0) + 1..from).rev().collect()
        };
        let (mut cost, mut least, mut to) = (0.0, 1e-9, from);
        for place in passed {
            let freed = others.iter().filter(|&&last| last <= place).count() as f64;
            cost += weights[place] * if is_late { freed - 1.0 } else { 1.0 - freed };
            if cost <= least {
                (least, to) = (cost, place);
            }
        }
        if is_late {
            self.order[from..=to].rotate_left(1)
        } else {
            self.order[to..=from].rotate_right(1)
        }
        (from.min(to)..=from.max(to)).for_each(|place| self.place[self.order[place]] = place);
    }
}
