//! Reverse-mode differentiation: every derivative of one scalar, for about twice the scalar's own cost.

use std::collections::{HashMap, HashSet};

use crate::graph::{Expr, Function, Node, node};

/// The derivatives of Σ seed × value, with the seeds held fixed, with respect to each of `variables`.
/// The variables count as independent of each other, however they were computed.
pub fn gradient(seeded: &[(Expr, Expr)], variables: &[Expr]) -> Vec<Expr> {
    let leaves: HashSet<usize> = variables.iter().filter(|v| v.constant().is_none()).map(|v| v.index).collect();
    let last = seeded.iter().map(|(_, value)| value.index).max().unwrap_or(0);
    let mut varies = vec![false; last + 1];
    for index in 0..=last {
        varies[index] = leaves.contains(&index) || node(index).operands().iter().any(|operand| varies[operand.index]);
    }

    let mut adjoints: HashMap<usize, Expr> = HashMap::new();
    let add = |adjoints: &mut HashMap<usize, Expr>, target: Expr, share: &dyn Fn() -> Expr| {
        if varies[target.index] {
            let share = share().negated_if(target.negated);
            adjoints.entry(target.index).and_modify(|total| *total = *total + share).or_insert(share);
        }
    };
    for &(seed, value) in seeded {
        add(&mut adjoints, value, &|| seed);
    }
    for index in (0..=last).rev().filter(|index| !leaves.contains(index)) {
        let Some(&adjoint) = adjoints.get(&index) else { continue };
        let value = Expr { index, negated: false };
        match node(index) {
            Node::Add(a, b) => [a, b].into_iter().for_each(|term| add(&mut adjoints, term, &|| adjoint)),
            Node::Mul(a, b) => {
                add(&mut adjoints, a, &|| adjoint * b);
                add(&mut adjoints, b, &|| adjoint * a);
            }
            Node::Call(Function::Recip, x) => add(&mut adjoints, x[0], &|| -adjoint * (value * value)),
            Node::Call(Function::Log, x) => add(&mut adjoints, x[0], &|| adjoint * x[0].recip()),
            // Only the fade is clamped here, and its slope vanishes at both of its bounds.
            Node::Call(Function::Min | Function::Max, x) => add(&mut adjoints, x[0], &|| adjoint),
            other => unreachable!("the metric holds no {other:?}"),
        }
    }
    let derivative = |variable: &Expr| adjoints.get(&variable.index).map(|total| total.negated_if(variable.negated));
    variables.iter().map(|variable| derivative(variable).unwrap_or(0.0.into())).collect()
}
