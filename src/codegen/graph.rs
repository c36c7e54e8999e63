//! Arithmetic that is recorded and not done: an expression graph that folds constants and shares equal terms.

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
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// A field of the ray's state.
    State(&'static str),
    /// A field of the scene's parameters.
    Parameter(&'static str),
    /// A number that describes a rigid tide, the same for every ray.
    Rigid(usize),
    /// A number of the window through which this ray sees a varying tide.
    Window(usize),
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
    /// A comment, and the first node that it describes.
    pub sections: Vec<(usize, String)>,
    /// The first node of each loop over the lanes but the first.
    pub loop_starts: Vec<usize>,
    known: HashMap<Node, usize>,
}

thread_local!(static GRAPH: RefCell<Graph> = RefCell::default());

/// Ends the recording, and starts an empty one.
pub fn take() -> Graph {
    GRAPH.take()
}

pub fn section(comment: impl Into<String>) {
    GRAPH.with_borrow_mut(|graph| graph.sections.push((graph.nodes.len(), comment.into())));
}

/// Starts another loop over the lanes. LLVM does not vectorise a loop that touches more than 250 places in memory.
pub fn next_loop() {
    GRAPH.with_borrow_mut(|graph| graph.loop_starts.push(graph.nodes.len()));
}

fn node(index: usize) -> Node {
    GRAPH.with_borrow(|graph| graph.nodes[index].clone())
}

impl Node {
    pub fn operands(&self) -> Vec<Expr> {
        match self {
            Self::Constant(_) | Self::Input(_) => Vec::new(),
            Self::Add(a, b) | Self::Mul(a, b) => vec![*a, *b],
            Self::Call(_, arguments) => arguments.clone(),
        }
    }

    fn record(self) -> Expr {
        let index = GRAPH.with_borrow_mut(|graph| {
            *graph.known.entry(self.clone()).or_insert_with(|| {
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

    pub fn at_least(self, bound: f64) -> Self {
        let call = || Node::Call(Function::Max, vec![self, bound.into()]).record();
        self.constant().map_or_else(call, |value| value.max(bound).into())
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
