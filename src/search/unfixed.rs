//! The variables that still have a choice, in order.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;

/// The node that closes the ring. Variable `v` is node `v + 1`.
const HEAD: usize = 0;

#[derive(Clone, Copy)]
struct Links {
    previous: usize,
    next: usize,
}

/// A doubly linked ring with undo (Knuth's dancing links). A sparse set would lose the order, and
/// a cursor would have to skip the same fixed variables again after each restore.
pub(super) struct Unfixed {
    nodes: Vec<Links>,
    /// The nodes taken out, oldest first. Each keeps its links, which say where it goes back.
    unlinked: Vec<usize>,
}

impl Default for Unfixed {
    fn default() -> Self {
        let head = Links {
            previous: HEAD,
            next: HEAD,
        };
        Self {
            nodes: vec![head],
            unlinked: Vec::new(),
        }
    }
}

impl Unfixed {
    /// Appends the next variable. Earlier marks become useless.
    pub(super) fn push(&mut self) {
        let node = self.nodes.len();
        self.nodes.push(Links {
            previous: self.nodes[HEAD].previous,
            next: HEAD,
        });
        self.link(node);
        // Room for every node, so that `remove` never allocates.
        self.unlinked.clear();
        self.unlinked.reserve(node);
    }

    #[inline]
    pub(super) fn remove(&mut self, variable: usize) {
        let node = variable + 1;
        let Links { previous, next } = self.nodes[node];
        self.nodes[previous].next = next;
        self.nodes[next].previous = previous;
        self.unlinked.push(node);
    }

    #[inline]
    pub(super) fn mark(&self) -> usize {
        self.unlinked.len()
    }

    /// Puts back the variables removed since `mark`.
    #[inline]
    pub(super) fn undo(&mut self, mark: usize) {
        for index in (mark..self.unlinked.len()).rev() {
            self.link(self.unlinked[index]);
        }
        self.unlinked.truncate(mark);
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        iter::successors(Some(HEAD), |&node| Some(self.nodes[node].next))
            .skip(1)
            .map_while(|node| node.checked_sub(1))
    }

    #[inline]
    fn link(&mut self, node: usize) {
        let Links { previous, next } = self.nodes[node];
        self.nodes[previous].next = node;
        self.nodes[next].previous = node;
    }
}
