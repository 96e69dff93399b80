//! A union-find: the numbers from 0 up to some count, in sets that can be united.
//!
//! The *root* that stands for a set is always its lowest member, so roots do not depend on the
//! order in which sets were united.

pub struct DisjointSets {
    /// For each number, a lower one in its set, or else itself.
    parents: Vec<usize>,
}

impl DisjointSets {
    /// Each number starts in a set of its own.
    pub fn new(count: usize) -> Self {
        Self {
            parents: (0..count).collect(),
        }
    }

    /// The lowest member of a number's set. It halves the path on the way, to be quicker next time.
    #[inline]
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    /// Unites the sets of two numbers, and gives the root of the result.
    #[inline]
    pub fn unite(&mut self, members: [usize; 2]) -> usize {
        let [one, other] = members.map(|member| self.root(member));
        self.parents[one.max(other)] = one.min(other);
        one.min(other)
    }

    /// Numbers the sets from 0, in the order of their roots.
    pub fn numbered(mut self) -> NumberedSets {
        let mut set_of = Vec::with_capacity(self.parents.len());
        let mut count = 0;
        for member in 0..self.parents.len() {
            let root = self.root(member);
            if root == member {
                set_of.push(count);
                count += 1;
            } else {
                set_of.push(set_of[root]);
            }
        }
        NumberedSets { set_of, count }
    }
}

pub struct NumberedSets {
    /// The number of each member's set.
    pub set_of: Vec<usize>,
    pub count: usize,
}
