//! An expression graph that records arithmetic, folds constants and shares common subexpressions.

use std::cell::RefCell;
use std::collections::HashMap;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

/// A node of the graph, with a sign. Keeping the sign outside lets x and −x share their work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr {
    pub index: usize,
    pub negated: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of a number that is not negative.
    Constant(u64),
    Input(Input),
    Add(Expr, Expr),
    Mul(Expr, Expr),
    Call(Function, Vec<Expr>),
    /// A stop-gradient. If a variable and a slope are given, that slope is its derivative with respect to the variable.
    Held(Expr, Option<(Expr, Expr)>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// A field of an argument, such as `y.n.x`.
    Field(String),
    /// A field of the scene's parameters.
    Parameter(&'static str),
    /// A number that describes a rigid tide, the same for every ray.
    Rigid(usize),
    /// A number of this ray's window: the polynomial fit to a varying tide over a range of v.
    Window(usize),
    /// The same, loaded again. A shader's compiler cannot merge the two loads, so the first frees its register.
    WindowAgain(usize),
    /// A number of the window of a pair's exterior, and the same loaded again.
    Exterior(usize),
    ExteriorAgain(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Recip,
    Sqrt,
    Log,
    Round,
    Min,
    Max,
    /// 1 or −1, never 0.
    Side,
}

#[derive(Default)]
pub struct Graph {
    /// Each node comes after those that it uses.
    pub nodes: Vec<Node>,
    pub names: HashMap<usize, String>,
    /// The first node of each loop over the lanes but the first.
    pub loop_starts: Vec<usize>,
    known: HashMap<Node, usize>,
    /// Each node's sort key for emission: its own index, or that of the node that it is emitted after.
    places: Vec<usize>,
    /// The key for new nodes, while [`beside`] runs.
    place: Option<usize>,
}

thread_local!(static GRAPH: RefCell<Graph> = RefCell::default());

/// Ends the recording, and starts an empty one. The nodes are sorted for emission; the function renumbers an `Expr`.
pub fn take() -> (Graph, impl Fn(Expr) -> Expr) {
    let graph = GRAPH.take();
    let mut order: Vec<usize> = (0..graph.nodes.len()).collect();
    order.sort_by_key(|&index| graph.places[index]);
    let mut new_index = vec![0; order.len()];
    order.iter().enumerate().for_each(|(new, &old)| new_index[old] = new);
    let moved = move |expr: Expr| Expr { index: new_index[expr.index], ..expr };
    let start = |first: usize| order.partition_point(|&index| graph.places[index] < first);
    let moved_node = |&index: &usize| match &graph.nodes[index] {
        Node::Add(a, b) => Node::Add(moved(*a), moved(*b)),
        Node::Mul(a, b) => Node::Mul(moved(*a), moved(*b)),
        Node::Call(function, arguments) => Node::Call(*function, arguments.iter().copied().map(&moved).collect()),
        Node::Held(value, _) => Node::Held(moved(*value), None),
        leaf => leaf.clone(),
    };
    let sorted = Graph {
        nodes: order.iter().map(moved_node).collect(),
        names: order.iter().enumerate().filter_map(|(new, old)| Some((new, graph.names.get(old)?.clone()))).collect(),
        loop_starts: graph.loop_starts.iter().copied().map(start).collect(),
        ..Graph::default()
    };
    (sorted, moved)
}

/// Records nodes that are emitted right after an earlier one, or as soon after it as their operands allow.
pub fn beside<T>(index: usize, record: impl FnOnce() -> T) -> T {
    GRAPH.with_borrow_mut(|graph| graph.place = Some(graph.places[index]));
    let result = record();
    GRAPH.with_borrow_mut(|graph| graph.place = None);
    result
}

/// Starts another loop over the lanes, where few values are alive. If this is never called, the emitter splits loops.
pub fn next_loop() {
    GRAPH.with_borrow_mut(|graph| graph.loop_starts.push(graph.nodes.len()));
}

pub fn node(index: usize) -> Node {
    GRAPH.with_borrow(|graph| graph.nodes[index].clone())
}

impl Node {
    pub fn operands(&self) -> Vec<Expr> {
        match self {
            Self::Constant(_) | Self::Input(_) => Vec::new(),
            Self::Add(a, b) | Self::Mul(a, b) => vec![*a, *b],
            Self::Call(_, arguments) => arguments.clone(),
            Self::Held(value, _) => vec![*value],
        }
    }

    fn record(self) -> Expr {
        let index = GRAPH.with_borrow_mut(|graph| {
            *graph.known.entry(self.clone()).or_insert_with(|| {
                let earliest =
                    if matches!(self, Self::Constant(_)) { 0 } else { graph.place.unwrap_or(graph.nodes.len()) };
                let operands = self.operands().into_iter().map(|operand| graph.places[operand.index]);
                graph.places.push(operands.fold(earliest, usize::max));
                graph.nodes.push(self);
                graph.nodes.len() - 1
            })
        });
        Expr { index, negated: false }
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Node::Constant(value.abs().to_bits()).record().negated_if(value < 0.0)
    }
}

impl From<Input> for Expr {
    fn from(input: Input) -> Self {
        Node::Input(input).record()
    }
}

impl Expr {
    pub fn constant(self) -> Option<f64> {
        let Node::Constant(bits) = node(self.index) else { return None };
        Some(if self.negated { -f64::from_bits(bits) } else { f64::from_bits(bits) })
    }

    pub fn negated_if(self, condition: bool) -> Self {
        Self { negated: self.negated != condition, ..self }
    }

    pub fn unsigned(self) -> Self {
        Self { negated: false, ..self }
    }

    /// Names the value in the emitted code.
    pub fn named(self, name: impl std::fmt::Display) -> Self {
        let name = if self.negated { format!("minus_{name}") } else { name.to_string() };
        GRAPH.with_borrow_mut(|graph| {
            graph.names.entry(self.index).or_insert(name);
        });
        self
    }

    pub fn call(self, function: Function) -> Self {
        Node::Call(function, vec![self]).record()
    }

    pub fn recip(self) -> Self {
        self.constant().map_or_else(|| self.call(Function::Recip), |value| value.recip().into())
    }

    pub fn sqrt(self) -> Self {
        self.call(Function::Sqrt)
    }

    pub fn log(self) -> Self {
        self.call(Function::Log)
    }

    /// The same value behind a stop-gradient, so that it can serve as an independent variable.
    pub fn held(self) -> Self {
        Node::Held(self, None).record()
    }

    /// The same value as a function of `variable` alone, with this slope.
    pub fn changing_with(self, variable: Self, slope: Self) -> Self {
        Node::Held(self, Some((variable, slope))).record()
    }

    pub fn at_least(self, bound: impl Into<Self>) -> Self {
        Node::Call(Function::Max, vec![self, bound.into()]).record()
    }

    pub fn at_most(self, bound: impl Into<Self>) -> Self {
        Node::Call(Function::Min, vec![self, bound.into()]).record()
    }

    /// Horner's rule, with the constant term first.
    pub fn polynomial(self, coefficients: &[f64]) -> Self {
        coefficients.iter().rev().fold(0.0.into(), |tail: Self, &coefficient| tail * self + coefficient)
    }
}

impl Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

impl<T: Into<Expr>> Add<T> for Expr {
    type Output = Self;
    fn add(self, other: T) -> Self {
        let other = other.into();
        let (a, b) = (self.min(other), self.max(other));
        match (a.constant(), b.constant()) {
            (Some(a), Some(b)) => (a + b).into(),
            (Some(0.0), _) => b,
            (_, Some(0.0)) => a,
            _ if a == -b => 0.0.into(),
            _ => Node::Add(a.unsigned(), b.negated_if(a.negated)).record().negated_if(a.negated),
        }
    }
}

impl<T: Into<Expr>> Sub<T> for Expr {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        self.add(other.into().neg())
    }
}

impl<T: Into<Expr>> Mul<T> for Expr {
    type Output = Self;
    fn mul(self, other: T) -> Self {
        let other = other.into();
        let (a, b) = (self.min(other).unsigned(), self.max(other).unsigned());
        let product = match (a.constant(), b.constant()) {
            (Some(a), Some(b)) => (a * b).into(),
            (Some(0.0), _) | (_, Some(1.0)) => a,
            (_, Some(0.0)) | (Some(1.0), _) => b,
            _ => Node::Mul(a, b).record(),
        };
        product.negated_if(self.negated != other.negated)
    }
}

impl Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(0.0.into(), |total, term| total + term)
    }
}

pub fn dot(a: &[Expr], b: &[Expr]) -> Expr {
    a.iter().zip(b).map(|(&a, &b)| a * b).sum()
}

pub fn cross(a: [Expr; 3], b: [Expr; 3]) -> [Expr; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub fn difference<const N: usize>(a: [Expr; N], b: [Expr; N]) -> [Expr; N] {
    std::array::from_fn(|i| a[i] - b[i])
}

/// A vector's direction and length.
pub fn normalised(vector: [Expr; 3]) -> ([Expr; 3], Expr) {
    let length = dot(&vector, &vector).sqrt();
    (vector.map(|part| part * length.recip()), length)
}
