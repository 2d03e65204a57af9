//! Writers of the text formats.

use std::io::{Result, Write};

use sssp::Type;
use sssp::io::Name;

use super::Plan;
use crate::destination::Writer;
use crate::text::{self, Amount, Cell};

/// A weight that has been checked to be whole, with no point or exponent.
fn whole(weight: Amount) -> Amount {
    weight.whole().map_or(weight, Amount::Integer)
}

/// A weight after its separator, if the plan has weights. A float is written so as to stay one.
fn end_row(plan: &Plan, separator: char, weight: Amount, out: &mut Writer) -> Result<()> {
    match weight {
        _ if !plan.weighted => writeln!(out),
        Amount::Real(real) => writeln!(out, "{separator}{real:?}"),
        Amount::Integer(_) => writeln!(out, "{separator}{weight}"),
    }
}

pub(super) fn dimacs(plan: &Plan, out: &mut Writer) -> Result<()> {
    writeln!(out, "p sp {} {}", plan.arcs.vertices(), plan.arcs.targets.len())?;
    let mut arcs = plan.arcs.iter();
    arcs.try_for_each(|(tail, head, it)| writeln!(out, "a {} {} {}", tail + 1, head + 1, whole(it)))
}

pub(super) fn matrix_market(plan: &Plan, out: &mut Writer) -> Result<()> {
    let field = match plan.file.graph.weight_type() {
        _ if !plan.weighted => "pattern",
        Type::F32 | Type::F64 => "real",
        _ => "integer",
    };
    let (vertices, arcs) = (plan.arcs.vertices(), plan.arcs.targets.len());
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate {field} general\n{vertices} {vertices} {arcs}"
    )?;
    plan.arcs.iter().try_for_each(|(tail, head, weight)| {
        write!(out, "{} {}", tail + 1, head + 1)?;
        end_row(plan, ' ', weight, out)
    })
}

pub(super) fn metis(plan: &Plan, out: &mut Writer) -> Result<()> {
    let (arcs, fmt) = (&plan.arcs, if plan.weighted { " 1" } else { "" });
    writeln!(out, "{} {}{fmt}", arcs.vertices(), arcs.targets.len() / 2)?;
    for tail in 0..arcs.vertices() {
        // GAPBS loses a line's last entry unless a space follows it.
        for arc in arcs.row(tail) {
            write!(out, "{} ", arcs.targets[arc] + 1)?;
            if plan.weighted {
                write!(out, "{} ", whole(arcs.weight(arc)))?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

pub(super) fn adjacency(plan: &Plan, out: &mut Writer) -> Result<()> {
    let (arcs, kind) = (&plan.arcs, if plan.weighted { "Weighted" } else { "" });
    writeln!(out, "{kind}AdjacencyGraph\n{}\n{}", arcs.vertices(), arcs.targets.len())?;
    arcs.offsets[..arcs.vertices()].iter().try_for_each(|offset| writeln!(out, "{offset}"))?;
    arcs.targets.iter().try_for_each(|target| writeln!(out, "{target}"))?;
    arcs.iter().filter(|_| plan.weighted).try_for_each(|(.., weight)| match weight {
        Amount::Real(real) => writeln!(out, "{real:?}"),
        Amount::Integer(_) => writeln!(out, "{weight}"),
    })
}

/// An edge list if the separator is a space, and otherwise a table with a header.
pub(super) fn table(plan: &Plan, separator: char, out: &mut Writer) -> Result<()> {
    if separator != ' ' {
        let columns = &["source", "target", "weight"][..2 + usize::from(plan.weighted)];
        writeln!(out, "{}", columns.join(&separator.to_string()))?;
    }
    let cell = |vertex: usize| match plan.first {
        Some(first) => Cell(Name::Number(first + vertex as u64), separator),
        None => Cell(text::name(&plan.file.names, vertex as u64), separator),
    };
    plan.arcs.iter().try_for_each(|(tail, head, weight)| {
        write!(out, "{}{separator}{}", cell(tail), cell(head))?;
        end_row(plan, separator, weight, out)
    })
}

/// Each vertex's new number and old name.
pub(super) fn key(plan: &Plan, out: &mut Writer) -> Result<()> {
    writeln!(out, "number,name")?;
    (0..plan.arcs.vertices() as u64).try_for_each(|vertex| {
        let name = Cell(text::name(&plan.file.names, vertex), ',');
        writeln!(out, "{},{name}", plan.first.unwrap_or(0) + vertex)
    })
}
