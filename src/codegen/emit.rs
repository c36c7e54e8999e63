//! Writing a graph out as straight-line code.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use crate::graph::{Expr, Function, Graph, Input, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Wgsl,
    /// Rust for one SIMD lane, in single precision, with fused multiply-adds.
    Lane,
}

/// The part of a graph that its outputs need.
pub struct Program<'a> {
    graph: &'a Graph,
    uses: Vec<usize>,
    /// Whether a node is written inside the one expression that uses it, and not on a line of its own.
    inline: Vec<bool>,
}

impl<'a> Program<'a> {
    pub fn new(graph: &'a Graph, outputs: &[Expr]) -> Self {
        let count = graph.nodes.len();
        let (mut uses, mut user) = (vec![0; count], vec![count; count]);
        outputs.iter().for_each(|output| uses[output.index] += 2);
        for index in (0..count).rev() {
            for operand in if uses[index] > 0 { graph.nodes[index].operands() } else { Vec::new() } {
                uses[operand.index] += 1;
                user[operand.index] = index;
            }
        }
        let (mut inline, mut size) = (vec![false; count], vec![0; count]);
        for (index, node) in graph.nodes.iter().enumerate() {
            size[index] = 1 + node.operands().iter().filter(|o| inline[o.index]).map(|o| size[o.index]).sum::<usize>();
            let is_private = uses[index] == 1 && !graph.names.contains_key(&index);
            inline[index] = match node {
                Node::Constant(_) | Node::Input(_) => true,
                Node::Mul(..) => is_private && size[index] < 12,
                // A sum that waited for a distant user would keep all its terms in registers.
                _ => is_private && size[index] < 12 && user[index] - index <= 3,
            };
        }
        Self { graph, uses, inline }
    }

    /// Additions, multiplications and function calls, one each.
    pub fn operations(&self) -> usize {
        let is_free = |node: &Node| matches!(node, Node::Constant(_) | Node::Input(_));
        self.graph.nodes.iter().zip(&self.uses).filter(|(node, uses)| **uses > 0 && !is_free(node)).count()
    }

    /// The nodes in this range that have a line of their own.
    fn lines(&self, nodes: Range<usize>) -> impl Iterator<Item = usize> {
        nodes.filter(|&index| self.uses[index] > 0 && !self.inline[index])
    }

    /// The `let` statements.
    pub fn body(&self, language: Language) -> String {
        self.statements(0..self.uses.len(), language)
    }

    fn statements(&self, nodes: Range<usize>, language: Language) -> String {
        let mut text = String::new();
        let mut sections = self.graph.sections.iter().peekable();
        for index in self.lines(nodes) {
            if let Some((_, comment)) = std::iter::from_fn(|| sections.next_if(|section| section.0 <= index)).last() {
                let _ = writeln!(text, "{}    // {comment}", if text.is_empty() { "" } else { "\n" });
            }
            let _ = writeln!(text, "    let {} = {};", self.name(index), self.definition(index, language));
        }
        text
    }

    /// The lines whose values a node reads.
    fn sources(&self, index: usize) -> Vec<usize> {
        let through =
            |operand: Expr| if self.inline[operand.index] { self.sources(operand.index) } else { vec![operand.index] };
        self.graph.nodes[index].operands().into_iter().flat_map(through).collect()
    }

    /// Loops over the lanes, which hand their values on in vectors. The last one ends with `stores`.
    pub fn lane_loops(&self, stores: &str) -> String {
        let mut bounds = [&[0], &self.graph.loop_starts[..], &[self.uses.len()]].concat();
        bounds.dedup();
        let loops: Vec<Range<usize>> = bounds.windows(2).map(|pair| pair[0]..pair[1]).collect();
        let read_by = |nodes: &Range<usize>| -> BTreeSet<usize> {
            self.lines(nodes.clone())
                .flat_map(|line| self.sources(line))
                .filter(|&source| source < nodes.start)
                .collect()
        };
        let handed_on: BTreeSet<usize> = loops.iter().flat_map(read_by).collect();
        let mut text: String = handed_on.iter().map(|i| format!("let mut all_{i} = flow.pace;\n")).collect();
        for nodes in &loops {
            text += "for lane in 0..Real::<S>::LEN {\n";
            text.extend(
                read_by(nodes).iter().map(|&i| format!("    let {} = all_{i}.as_slice()[lane];\n", self.name(i))),
            );
            text += &self.statements(nodes.clone(), Language::Lane);
            let kept = handed_on.range(nodes.clone());
            text.extend(kept.map(|&i| format!("    all_{i}.as_mut_slice()[lane] = {};\n", self.name(i))));
            text += if nodes.end == self.uses.len() { stores } else { "" };
            text += "}\n";
        }
        text
    }

    fn name(&self, index: usize) -> String {
        self.graph.names.get(&index).cloned().unwrap_or_else(|| format!("t{index}"))
    }

    /// An expression that is safe as a factor or as a method's receiver.
    pub fn factor(&self, expr: Expr, language: Language) -> String {
        let text = self.term(expr.index, language);
        let is_compound = self.inline[expr.index] && !self.graph.nodes[expr.index].operands().is_empty();
        let text = if is_compound { format!("({text})") } else { text };
        if expr.negated { format!("(-{text})") } else { text }
    }

    fn term(&self, index: usize, language: Language) -> String {
        if self.inline[index] { self.definition(index, language) } else { self.name(index) }
    }

    fn inline_product(&self, expr: Expr) -> Option<(Expr, Expr)> {
        let Node::Mul(a, b) = self.graph.nodes[expr.index] else { return None };
        self.inline[expr.index].then_some((a.negated_if(expr.negated), b))
    }

    fn definition(&self, index: usize, language: Language) -> String {
        let factor = |expr: Expr| self.factor(expr, language);
        match &self.graph.nodes[index] {
            Node::Constant(bits) => number(f64::from_bits(*bits), language),
            Node::Input(input) => read(input, language),
            Node::Mul(a, b) => format!("{} * {}", factor(*a), factor(*b)),
            &Node::Add(a, b) => match (language, self.inline_product(a), self.inline_product(b)) {
                (Language::Lane, _, Some((x, y))) => {
                    format!("mul_add::<S>({}, {}, {})", factor(x), factor(y), factor(a))
                }
                (Language::Lane, Some((x, y)), _) => {
                    format!("mul_add::<S>({}, {}, {})", factor(x), factor(y), factor(b))
                }
                (_, _, product) => {
                    let right = if product.is_some() { self.term(b.index, language) } else { factor(b.unsigned()) };
                    format!("{} {} {right}", self.term(a.index, language), if b.negated { '-' } else { '+' })
                }
            },
            Node::Call(function, arguments) => {
                call(*function, arguments.iter().map(|&a| factor(a)).collect(), language)
            }
        }
    }
}

fn number(value: f64, language: Language) -> String {
    match language {
        Language::Wgsl => format!("{:?}", value as f32),
        Language::Lane => format!("{:?}f32", value as f32),
    }
}

fn read(input: &Input, language: Language) -> String {
    let packed = |slot: &usize| format!("tide({}).{}", slot / 4, ["x", "y", "z", "w"][slot % 4]);
    match (language, input) {
        (Language::Wgsl, Input::State(name)) => format!("y.{name}"),
        (Language::Wgsl, Input::Parameter(name)) => format!("scene.{name}"),
        (Language::Wgsl, Input::Rigid(slot) | Input::Window(slot)) => packed(slot),
        (_, Input::State(name)) => format!("y.{}.as_slice()[lane]", indexed(name)),
        (_, Input::Parameter(name)) => format!("tide.scene.{name}"),
        (_, Input::Rigid(slot)) => format!("tide.rigid[{slot}]"),
        (_, Input::Window(slot)) => format!("tide.window[{slot}].as_slice()[lane]"),
    }
}

/// Rust's vectors are arrays.
fn indexed(field: &str) -> String {
    field.replace(".x", "[0]").replace(".y", "[1]").replace(".z", "[2]")
}

fn call(function: Function, arguments: Vec<String>, language: Language) -> String {
    let x = &arguments[0];
    match (language, function) {
        (_, Function::Recip) => format!("1.0 / {x}"),
        (Language::Wgsl, Function::Side) => format!("select(1.0, -1.0, {x} < 0.0)"),
        _ => format!("{}({})", format!("{function:?}").to_lowercase(), arguments.join(", ")),
    }
}
