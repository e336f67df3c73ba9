//! Reads a batch: the 32-bit words that lib/wire/batch.js wrote.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

/// How a batch names an object of interface `T`.
pub struct Id<T>(pub u32, pub PhantomData<T>);

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

/// Words that no writer could have produced.
#[derive(Debug)]
pub struct Malformed;

/// The length that marks `Data` as a ticket.
const ATTACHED: u32 = u32::MAX;

pub struct Reader<'a> {
    batch: &'a Arc<[u32]>,
    at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(batch: &'a Arc<[u32]>) -> Self {
        Self { batch, at: 0 }
    }

    pub fn remaining(&self) -> usize {
        self.batch.len() - self.at
    }

    pub fn read<T: Decode>(&mut self) -> Result<T, Malformed> {
        T::decode(self)
    }

    pub fn word(&mut self) -> Result<u32, Malformed> {
        let word = *self.batch.get(self.at).ok_or(Malformed)?;
        self.at += 1;
        Ok(word)
    }

    /// Passes `length` bytes and their padding, and gives their place in the batch.
    fn bytes(&mut self, length: u32) -> Result<Range<usize>, Malformed> {
        let words = (length as usize).div_ceil(4);
        if words > self.remaining() {
            return Err(Malformed);
        }
        let start = self.at * 4;
        self.at += words;
        Ok(start..start + length as usize)
    }
}

pub trait Decode: Sized {
    fn decode(r: &mut Reader) -> Result<Self, Malformed>;
}

/// Bytes that a script supplied.
pub enum Data {
    Inline(InlineBytes),
    /// The ticket of an `Upload`.
    Attached(u32),
}

pub struct InlineBytes {
    batch: Arc<[u32]>,
    range: Range<usize>,
}

impl std::ops::Deref for InlineBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.batch)[self.range.clone()]
    }
}

impl Decode for Data {
    fn decode(r: &mut Reader) -> Result<Self, Malformed> {
        Ok(match r.word()? {
            ATTACHED => Self::Attached(r.word()?),
            length => Self::Inline(InlineBytes { range: r.bytes(length)?, batch: r.batch.clone() }),
        })
    }
}

macro_rules! decode {
    ($($ty:ty: |$r:ident| $value:expr;)*) => {$(
        impl Decode for $ty {
            fn decode($r: &mut Reader) -> Result<Self, Malformed> {
                Ok($value)
            }
        }
    )*};
}

decode! {
    bool: |r| r.word()? != 0;
    u16: |r| r.word()? as u16;
    u32: |r| r.word()?;
    i32: |r| r.word()? as i32;
    u64: |r| u64::from(r.word()?) | u64::from(r.word()?) << 32;
    f32: |r| f32::from_bits(r.word()?);
    f64: |r| f64::from_bits(r.read()?);
    String: |r| {
        let length = r.word()?;
        let range = r.bytes(length)?;
        str::from_utf8(&bytemuck::cast_slice(r.batch)[range]).map_err(|_| Malformed)?.to_owned()
    };
}

impl<T> Decode for Id<T> {
    fn decode(r: &mut Reader) -> Result<Self, Malformed> {
        Ok(Id(r.word()?, PhantomData))
    }
}

impl<T: Decode> Decode for Option<T> {
    fn decode(r: &mut Reader) -> Result<Self, Malformed> {
        Ok(if r.read()? { Some(r.read()?) } else { None })
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn decode(r: &mut Reader) -> Result<Self, Malformed> {
        let length = r.word()? as usize;
        if length > r.remaining() {
            return Err(Malformed);
        }
        let mut items = Vec::with_capacity(length);
        for _ in 0..length {
            items.push(r.read()?);
        }
        Ok(items)
    }
}

impl<T: Decode> Decode for (String, T) {
    fn decode(r: &mut Reader) -> Result<Self, Malformed> {
        Ok((r.read()?, r.read()?))
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::generated::commands;

    /// Mostly small words, which pass for opcodes, enums and lengths, and so lead deep into a command.
    fn words() -> impl Strategy<Value = Vec<u32>> {
        let word = prop_oneof![12 => 0..3u32, 3 => 0..128u32, 1 => any::<u32>(), 1 => Just(ATTACHED)];
        (0..128u32, vec(word, 0..96)).prop_map(|(opcode, rest)| [vec![opcode], rest].concat())
    }

    /// How many words the first command takes.
    fn first_command(words: &[u32]) -> Option<usize> {
        let batch = words.into();
        let mut reader = Reader::new(&batch);
        commands::skip(&mut reader).ok().map(|()| words.len() - reader.remaining())
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 50_000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_words_are_malformed_or_begin_with_a_command_that_needs_all_its_words(words in words()) {
            if let Some(length) = first_command(&words) {
                prop_assert_eq!(first_command(&words[..length]), Some(length));
                prop_assert_eq!(first_command(&words[..length - 1]), None);
            }
        }

        #[test]
        fn inline_data_is_exactly_the_bytes_that_it_claims(length in 0..80u32, rest in vec(any::<u32>(), 0..16)) {
            let batch = [&[length][..], &rest].concat().into();
            let read = match Reader::new(&batch).read() {
                Ok(Data::Inline(bytes)) => Some(bytes.to_vec()),
                _ => None,
            };
            prop_assert_eq!(read.as_deref(), bytemuck::cast_slice::<u32, u8>(&rest).get(..length as usize));
        }
    }
}
