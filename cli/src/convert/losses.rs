//! What each format cannot hold.

use std::ops::RangeInclusive;

use anyhow::{Result, bail};
use sssp::io::{Format, Name};

use super::{Arguments, Plan};
use crate::arcs::Census;
use crate::destination::Destination;
use crate::input::{describe_names, first_number, zones};
use crate::terminal;
use crate::text::{self, Amount, Shown, counted, is_active};

/// Refuses a plan that would lose something, and names the flag that allows the loss.
pub(super) fn check(plan: &Plan, arguments: &Arguments, output: &Destination) -> Result<()> {
    let (format, census) = (plan.format, plan.arcs.census()?);
    let binary = matches!(format, Format::Sg | Format::Wsg | Format::Binary | Format::Galois);
    if binary && output.is_terminal() {
        bail!("{format} is binary, and standard output is a terminal");
    }
    if matches!(format, Format::Sg | Format::Wsg) && plan.arcs.vertices() > i32::MAX as usize {
        bail!("{format} holds at most 2^31 - 1 vertices");
    }
    if zones(plan.file) > 0 && arguments.renumber.is_none() {
        bail!(
            "{format} cannot keep paths from passing through zones; --through-zones lets them, \
             and --renumber gives each zone a second vertex, at which its paths start"
        );
    }
    check_weights(plan)?;
    match plan.first {
        None => check_names(plan, output)?,
        Some(first) if arguments.renumber.is_none() => check_numbers(plan, first)?,
        Some(_) => {}
    }
    match format {
        Format::Metis => check_simple(plan, &census)?,
        Format::EdgeList | Format::Csv | Format::Tsv
            if !arguments.drop_isolated && census.isolated > 0 =>
        {
            let isolated = counted(census.isolated, "vertex", "vertices");
            bail!(
                "{format} lists only arcs, and would lose {isolated} with none; --drop-isolated allows that"
            );
        }
        Format::MatrixMarket if census.parallel > 0 => terminal::warn(format_args!(
            "some programs add up repeated entries, of which there will be {}",
            census.parallel
        )),
        _ => {}
    }
    Ok(())
}

fn check_weights(plan: &Plan) -> Result<()> {
    let (range, holds): (RangeInclusive<i128>, _) = match plan.format {
        _ if !plan.weighted => (1..=1, "no weights"),
        Format::Dimacs => (i128::MIN..=i128::MAX, "only whole weights"),
        Format::Metis => (1..=i64::MAX.into(), "only whole weights above zero"),
        Format::Wsg => (i32::MIN.into()..=i32::MAX.into(), "only whole weights of 32 bits"),
        Format::Galois => (0..=u32::MAX.into(), "only whole weights from 0 to 2^32 - 1"),
        _ => return Ok(()),
    };
    let fits = |weight: Amount| weight.whole().is_some_and(|whole| range.contains(&whole));
    if let Some((tail, head, weight)) = plan.arcs.iter().find(|arc| !fits(arc.2)) {
        let [tail, head] = [tail, head].map(|end| Shown(text::name(&plan.file.names, end as u64)));
        bail!(
            "the arc from {tail} to {head} weighs {weight}, and this kind of file holds {holds}; \
             write .mtx or .csv, or drop the weights with --unweighted"
        );
    }
    Ok(())
}

/// A shift between counting from 0 and from 1 is the custom between these formats, and no loss.
fn check_numbers(plan: &Plan, first: u64) -> Result<()> {
    let (names, vertices, format) = (&plan.file.names, plan.arcs.vertices() as u64, plan.format);
    match first_number(names, vertices) {
        Some(old) if old == first || vertices == 0 => {}
        Some(old @ (0 | 1)) => terminal::warn(format_args!(
            "{format} counts from {first}, so vertex {old} becomes {first}, and so on"
        )),
        _ => bail!(
            "the vertices are {}, and {format} can only count them from {first}; \
             --renumber allows that, and --renumber=NAMES.csv keeps a list",
            describe_names(names, vertices)
        ),
    }
    Ok(())
}

fn check_names(plan: &Plan, output: &Destination) -> Result<()> {
    let breaks = |text: &str| match plan.format {
        _ if text.contains(is_active) => plan.format != Format::Csv || output.is_terminal(),
        Format::EdgeList => {
            text.contains(|it: char| it.is_whitespace() || ",;|".contains(it))
                || text.starts_with(['#', '%', '"', '/'])
        }
        _ => false,
    };
    let mut names = (0..plan.arcs.vertices() as u64).map(|it| text::name(&plan.file.names, it));
    if let Some(name) = names.find(|name| matches!(name, Name::Text(text) if breaks(text))) {
        bail!(
            "the name `{}` would break its row; write a .csv file, or pass --renumber",
            Shown(name)
        );
    }
    Ok(())
}

fn check_simple(plan: &Plan, census: &Census) -> Result<()> {
    if !plan.file.graph.is_symmetric() {
        bail!("METIS holds only undirected graphs; --undirected gives each arc its reverse");
    }
    if census.loops + census.parallel > 0 {
        let (loops, parallel) = (census.loops, census.parallel);
        bail!("METIS holds no loops or parallel arcs, and there are {loops} and {parallel}");
    }
    Ok(())
}
