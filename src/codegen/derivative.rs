//! Differentiating the graph, forward and in reverse.

use std::collections::HashMap;

use crate::graph::{Expr, Function, Node, beside, node};

/// A node's operands for which `varies` holds, each with the node's partial derivative with respect to it.
fn partials(index: usize, varies: impl Fn(usize) -> bool) -> Vec<(Expr, Expr)> {
    let value = Expr { index, negated: false };
    let with = |operand: Expr, partial: &dyn Fn() -> Expr| varies(operand.index).then(|| (operand, partial()));
    let terms = match node(index) {
        Node::Add(a, b) => [a, b].map(|term| with(term, &|| 1.0.into())),
        Node::Mul(a, b) => [with(a, &|| b), with(b, &|| a)],
        Node::Call(Function::Recip, x) => [with(x[0], &|| -(value * value)), None],
        Node::Call(Function::Sqrt, x) => [with(x[0], &|| value.recip() * 0.5), None],
        Node::Call(Function::Log, x) => [with(x[0], &|| x[0].recip()), None],
        // A clamp acts only on a trial step that is out of range, so it is differentiated as the identity.
        Node::Call(Function::Min | Function::Max, x) => [with(x[0], &|| 1.0.into()), None],
        Node::Held(_, Some((variable, slope))) => [with(variable, &|| slope), None],
        _ => [None, None],
    };
    terms.into_iter().flatten().collect()
}

/// The derivatives of `value` with respect to each variable, for about twice its own cost.
pub fn gradient<const N: usize>(value: Expr, variables: [Expr; N]) -> [Expr; N] {
    let mut varies = vec![false; value.index + 1];
    for index in 0..=value.index {
        let mut operands = match node(index) {
            Node::Held(_, dependence) => dependence.map(|(variable, _)| variable).into_iter().collect(),
            other => other.operands(),
        };
        operands.retain(|operand| varies[operand.index]);
        varies[index] = !operands.is_empty() || variables.iter().any(|variable| variable.index == index);
    }
    let mut adjoints = HashMap::from([(value.index, Expr::from(1.0).negated_if(value.negated))]);
    for index in (0..=value.index).rev() {
        let Some(&adjoint) = adjoints.get(&index) else { continue };
        for (operand, partial) in partials(index, |operand| varies[operand]) {
            let share = (adjoint * partial).negated_if(operand.negated);
            adjoints.entry(operand.index).and_modify(|total| *total = *total + share).or_insert(share);
        }
    }
    variables.map(|variable| adjoints.get(&variable.index).map_or(0.0.into(), |sum| sum.negated_if(variable.negated)))
}

/// The rates of `values` when the variables change at the given rates. Each is emitted right after its value.
pub fn rates<const N: usize>(values: [Expr; N], variables: &[(Expr, Expr)]) -> [Expr; N] {
    let mut rates: HashMap<usize, Expr> =
        variables.iter().map(|(variable, rate)| (variable.index, rate.negated_if(variable.negated))).collect();
    let first = variables.iter().map(|variable| variable.0.index).min().unwrap_or(0);
    for index in first..=values.iter().map(|value| value.index).max().unwrap_or(0) {
        let rate = beside(index, || {
            let terms = partials(index, |operand| rates.contains_key(&operand)).into_iter();
            let terms = terms.map(|(operand, partial)| partial * rates[&operand.index].negated_if(operand.negated));
            terms.reduce(|total, term| total + term)
        });
        rates.extend(rate.map(|rate| (index, rate)));
    }
    values.map(|value| rates.get(&value.index).map_or(0.0.into(), |rate| rate.negated_if(value.negated)))
}
