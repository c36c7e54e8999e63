//! Writing a graph out as straight-line code.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use crate::graph::{Expr, Function, Graph, Input, Node};
use crate::schedule::Schedule;

/// LLVM does not vectorise a loop that touches more than 250 places in memory.
const MOST_PLACES: usize = 200;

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
            let is_single_use = uses[index] == 1 && !graph.names.contains_key(&index);
            inline[index] = match node {
                Node::Constant(_) | Node::Input(_) => true,
                Node::Mul(..) => is_single_use && size[index] < 12,
                // Inlining a sum into a distant user would keep all its terms in registers until then.
                _ => is_single_use && size[index] < 12 && user[index] - index <= 3,
            };
        }
        Self { graph, uses, inline }
    }

    /// Additions, multiplications and function calls, one each.
    pub fn operations(&self) -> usize {
        let is_free = |node: &Node| matches!(node, Node::Constant(_) | Node::Input(_) | Node::Held(..));
        self.graph.nodes.iter().zip(&self.uses).filter(|(node, uses)| **uses > 0 && !is_free(node)).count()
    }

    /// The nodes in this range that have a line of their own.
    fn lines(&self, nodes: Range<usize>) -> impl Iterator<Item = usize> {
        nodes.filter(|&index| self.uses[index] > 0 && !self.inline[index])
    }

    /// The `let` statements of a shader, in an order that keeps few values alive.
    pub fn wgsl(&self, outputs: &[Expr]) -> String {
        let (count, lines) = (self.uses.len(), self.lines(0..self.uses.len()));
        // A load from a window is scheduled like a line, starting just before its first use.
        let is_read = |index: usize| matches!(&self.graph.nodes[index], Node::Input(input) if slot_of(input).is_some());
        let mut sources = vec![Vec::new(); count];
        let mut order = Vec::new();
        for line in lines {
            sources[line] = self.sources(line).into_iter().collect::<BTreeSet<_>>().into_iter().collect();
            let unread: Vec<usize> =
                sources[line].iter().copied().filter(|source| is_read(*source) && !order.contains(source)).collect();
            order.extend(unread.into_iter().chain([line]));
        }
        let kept: Vec<bool> = (0..count).map(|index| outputs.iter().any(|output| output.index == index)).collect();
        let (mut text, mut loaded) = (String::new(), BTreeSet::new());
        for index in Schedule::improve(order, &sources, &kept) {
            let Node::Input(input) = &self.graph.nodes[index] else {
                text += &self.statement(index, Language::Wgsl);
                continue;
            };
            // Each vector is read once. Microsoft's FXC takes minutes over a read for every use.
            if let Some((window, slot)) = slot_of(input).filter(|(window, slot)| loaded.insert((*window, slot / 4))) {
                let _ = writeln!(text, "    let {window}_{0} = {window}({0});", slot / 4);
            }
        }
        text
    }

    fn statement(&self, index: usize, language: Language) -> String {
        format!("    let {} = {};\n", self.name(index), self.definition(index, language))
    }

    /// The lines and the inputs whose values a node reads.
    fn sources(&self, index: usize) -> Vec<usize> {
        let through = |Expr { index, .. }: Expr| {
            if self.inline[index] && !self.is_input(index) { self.sources(index) } else { vec![index] }
        };
        self.graph.nodes[index].operands().into_iter().flat_map(through).collect()
    }

    fn is_input(&self, index: usize) -> bool {
        matches!(self.graph.nodes[index], Node::Input(_))
    }

    /// The first node of each loop over the lanes but the first.
    fn loop_starts(&self) -> Vec<usize> {
        let (count, mut starts) = (self.uses.len(), self.graph.loop_starts.clone());
        if !starts.is_empty() {
            return starts;
        }
        let mut last_reader = vec![0; count];
        self.lines(0..count)
            .for_each(|line| self.sources(line).into_iter().for_each(|source| last_reader[source] = line));
        let mut read = BTreeSet::new();
        for line in self.lines(0..count) {
            let start = starts.last().copied().unwrap_or(0);
            read.extend(self.sources(line).into_iter().filter(|&source| source < start || self.is_input(source)));
            if read.len() + self.lines(start..line + 1).filter(|&made| last_reader[made] > line).count() > MOST_PLACES {
                starts.push(line + 1);
                read.clear();
            }
        }
        starts
    }

    /// Loops over the lanes, which hand their values on in vectors, and store each output in its place.
    pub fn lane_loops(&self, outputs: &[(String, Expr)]) -> String {
        let mut bounds = [vec![0], self.loop_starts(), vec![self.uses.len()]].concat();
        bounds.dedup();
        let loops: Vec<Range<usize>> = bounds.windows(2).map(|pair| pair[0]..pair[1]).collect();
        let read_by = |nodes: &Range<usize>| -> BTreeSet<usize> {
            let sources = self.lines(nodes.clone()).flat_map(|line| self.sources(line));
            sources.filter(|&source| source < nodes.start && !self.is_input(source)).collect()
        };
        let handed_on: BTreeSet<usize> = loops.iter().flat_map(read_by).collect();
        let mut text: String = handed_on.iter().map(|i| format!("let mut all_{i} = splat(simd, 0.0);\n")).collect();
        for nodes in &loops {
            text += "for lane in 0..Real::<S>::LEN {\n";
            text.extend(
                read_by(nodes).iter().map(|&i| format!("    let {} = all_{i}.as_slice()[lane];\n", self.name(i))),
            );
            text.extend(self.lines(nodes.clone()).map(|line| self.statement(line, Language::Lane)));
            let kept = handed_on.range(nodes.clone());
            text.extend(kept.map(|&i| format!("    all_{i}.as_mut_slice()[lane] = {};\n", self.name(i))));
            for (place, value) in outputs.iter().filter(|output| nodes.contains(&output.1.index)) {
                let _ = writeln!(text, "    {place}.as_mut_slice()[lane] = {};", self.factor(*value, Language::Lane));
            }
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
            Node::Held(value, _) => factor(*value),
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

/// The WGSL function that reads this input's vector, and its place among the numbers.
fn slot_of(input: &Input) -> Option<(&'static str, usize)> {
    match *input {
        Input::Rigid(slot) | Input::Window(slot) => Some(("tide", slot)),
        Input::WindowAgain(slot) => Some(("tide_again", slot)),
        Input::Exterior(slot) => Some(("exterior", slot)),
        Input::ExteriorAgain(slot) => Some(("exterior_again", slot)),
        Input::Field(_) | Input::Parameter(_) => None,
    }
}

fn read(input: &Input, language: Language) -> String {
    let (window, slot) = slot_of(input).unwrap_or_default();
    match (language, input) {
        (Language::Wgsl, Input::Field(name)) => name.clone(),
        (Language::Wgsl, Input::Parameter(name)) => format!("scene.{name}"),
        (Language::Wgsl, _) => format!("{window}_{}.{}", slot / 4, ["x", "y", "z", "w"][slot % 4]),
        (Language::Lane, Input::Field(name)) => format!("{}.as_slice()[lane]", indexed(name)),
        (Language::Lane, Input::Parameter(name)) => format!("tide.scene.{name}"),
        (Language::Lane, Input::Rigid(_)) => format!("tide.rigid[{slot}]"),
        (Language::Lane, _) => format!("tide.window[{slot}].as_slice()[lane]"),
    }
}

/// Rust's vectors are arrays.
pub fn indexed(field: &str) -> String {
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
