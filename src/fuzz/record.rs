//! A fuzzer's input is a list of records of one size, so an edit of one leaves the others their
//! meaning. Its numbers are plain integers, which libFuzzer's hooks on comparisons can find.

use arbitrary::{Arbitrary, Unstructured};

use crate::drivers::pick::{Landmark, Pick};
use crate::drivers::scenario::{Arguments, Looks, Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// One move, for `count` rounds.
    Phase,
    /// Adds `number` to the literal arguments before it.
    Number,
    /// A mix of `count` calls, as the random driver draws it from the seed `number`.
    Mix,
    /// Likewise, a loop of `count` rounds.
    Loop,
    /// Starts a set on `count` values from `number`. The first record always does.
    Start,
}

/// Each as often as it should be drawn.
#[rustfmt::skip]
pub(super) const ROLES: [Role; 16] = {
    use Role::*;
    [Phase, Phase, Phase, Phase, Phase, Phase, Phase, Phase, Phase, Phase, Loop, Number, Mix, Mix, Loop, Start]
};
pub(super) const LOOKS: [Looks; 3] = [Looks::Every(1), Looks::Never, Looks::AtTheEnd];

/// The ways to pick arguments that [`Record::arguments`] knows, and the codes of two of them.
pub(super) const PICKS: u8 = 18;
pub(super) const LITERAL: u8 = 13;
pub(super) const LIST: u8 = 15;

/// The bits of a count.
pub(super) const COUNT_BITS: u32 = 17;

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) role: Role,
    /// Its place among the subject's starts, or among its other operations.
    pub(super) operation: u8,
    pub(super) pick: u8,
    pub(super) looks: Looks,
    /// From 1 to 2^[`COUNT_BITS`].
    pub(super) count: usize,
    pub(super) number: i64,
}

impl Record {
    const BYTES: usize = 16;

    /// One call of `operation` on `number`.
    pub(super) fn literal(operation: u8, number: i64) -> Self {
        Self {
            role: Role::Phase,
            operation,
            pick: LITERAL,
            looks: LOOKS[0],
            count: 1,
            number,
        }
    }

    /// There is at least one, as missing bytes count as 0.
    pub(super) fn all_of(bytes: &[u8]) -> Vec<Self> {
        let read = |bytes| {
            Unstructured::new(bytes)
                .arbitrary()
                .expect("any bytes will do")
        };
        let mut records: Vec<Self> = Vec::from_iter(bytes.chunks(Self::BYTES).map(read));
        records.resize_with(records.len().max(1), || read(&[]));
        records[0].role = Role::Start;
        records
    }

    pub(super) fn bytes_of(records: &[Self]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for record in records {
            let role = ROLES.iter().take_while(|&&it| it != record.role).count();
            let looks = LOOKS.iter().take_while(|&&it| it != record.looks).count();
            bytes.extend([role as u8, record.operation, record.pick, looks as u8]);
            bytes.extend(((record.count as u32 - 1) | 0xFF << 24).to_le_bytes());
            bytes.extend(record.number.to_le_bytes());
        }
        bytes
    }

    pub(super) fn arguments(&self) -> Arguments {
        let (code, landmarks) = (usize::from(self.pick % PICKS), Pick::PLAIN.len());
        let pick = match self.pick % PICKS {
            ..4 => Pick::PLAIN[code],
            4..LITERAL => Pick::At(Landmark::ALL[code - landmarks], self.number),
            LITERAL => return Arguments::Literal(vec![self.number]),
            LIST.. => {
                let length = self.number.unsigned_abs() % (1 << COUNT_BITS);
                return Arguments::List(length as usize, Shape::ALL[code - usize::from(LIST)]);
            }
            _ => return Arguments::Drawn,
        };
        let second = Pick::PLAIN[usize::from(self.pick / PICKS) % landmarks];
        Arguments::Picked([pick, second])
    }
}

impl<'a> Arbitrary<'a> for Record {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let ([role, operation, pick, looks], count, number): ([u8; 4], u32, i64) =
            input.arbitrary()?;
        // The top byte says how many of the count's bits are used. Most bytes leave it small and cheap.
        let bits = COUNT_BITS - (256 - (count >> 24)).pow(2).ilog2();
        Ok(Self {
            role: ROLES[usize::from(role) % ROLES.len()],
            operation,
            pick,
            looks: LOOKS[usize::from(looks) % LOOKS.len()],
            count: 1 + (count % (1 << bits)) as usize,
            number,
        })
    }
}
