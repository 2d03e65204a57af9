//! A topological order, if the graph is acyclic. One pass in that order finds its distances, whatever the weights.

use super::Topology;
use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// Vertices between two chances to cancel.
const REPORTED: usize = 1 << 12;

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    OnPath,
    Done,
}

impl Topology<'_> {
    /// It is kept. Threads that come at once each make one, so that none waits for another.
    pub(crate) fn topological_order(&self, team: &Team) -> Result<Option<&[u32]>> {
        let made = if self.shape.order.get().is_none() { self.find_order(team)? } else { None };
        Ok(self.shape.order.get_or_init(|| made).as_deref())
    }

    /// Takes over what is known of the order of a topology that has these arcs turned round.
    pub(super) fn turn_order_of(&self, turned: &Topology) -> Result<()> {
        if let Some(order) = turned.shape.order.get() {
            let backward = |order: &Vec<u32>| memory::collect(order.iter().rev().copied());
            let order = order.as_ref().map(backward).transpose()?;
            self.shape.order.get_or_init(|| order);
        }
        Ok(())
    }

    /// `None` until an order has been looked for.
    pub(crate) fn is_acyclic(&self) -> Option<bool> {
        self.shape.order.get().map(Option::is_some)
    }

    /// Depth-first, which soon meets a cycle if there are many. It starts from the last vertex, so that ids which
    /// are in order stay so.
    fn find_order(&self, team: &Team) -> Result<Option<Vec<u32>>> {
        let (mut states, mut order, mut path) = (
            memory::filled(self.vertices(), State::New)?,
            memory::with_capacity(self.vertices())?,
            Vec::new(),
        );
        for root in (0..self.vertices()).rev() {
            let mut next = (states[root] == State::New).then(|| (root, self.row(root)));
            while let Some((tail, mut row)) = next.take().or_else(|| path.pop()) {
                states[tail] = State::OnPath;
                match row
                    .by_ref()
                    .map(|arc| self.target(arc))
                    .find(|&head| states[head] != State::Done)
                {
                    Some(head) if states[head] == State::OnPath => return Ok(None),
                    Some(head) => {
                        path.try_push((tail, row))?;
                        next = Some((head, self.row(head)));
                    }
                    None => {
                        states[tail] = State::Done;
                        order.push(tail as u32);
                        if order.len().is_multiple_of(REPORTED) {
                            team.report(0, self.arcs() as u64)?;
                        }
                    }
                }
            }
        }
        order.reverse();
        Ok(Some(order))
    }
}
