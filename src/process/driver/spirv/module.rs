//! Reading and writing SPIR-V's instructions: <https://registry.khronos.org/SPIR-V/specs/unified1/SPIRV.html#PhysicalLayout>

use spirv::Op;

const HEADER_WORDS: usize = 5;
const VERSION: usize = 1;
/// The header's word that is above every id.
const BOUND: usize = 3;

/// A header and whole instructions, all of which have a name.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    header: &'a [u32; HEADER_WORDS],
    body: &'a [u32],
}

impl<'a> Module<'a> {
    pub fn new(words: &'a [u32]) -> Option<Self> {
        let (header, body) = words.split_first_chunk()?;
        let module = Self { header, body };
        let understood: usize = module.instructions().map(|(_, operands)| 1 + operands.len()).sum();
        (header[0] == spirv::MAGIC_NUMBER && understood == body.len()).then_some(module)
    }

    /// Major and minor.
    pub fn version(self) -> (u8, u8) {
        let [_, major, minor, _] = self.header[VERSION].to_be_bytes();
        (major, minor)
    }

    /// Each with its operands, among which are the type and the id of its result.
    pub fn instructions(self) -> impl Iterator<Item = (Op, &'a [u32])> {
        let mut rest = self.body;
        std::iter::from_fn(move || {
            let first = *rest.first()?;
            let (instruction, after) = rest.split_at_checked((first >> 16) as usize)?;
            rest = after;
            Some((Op::from_u32(first & 0xffff)?, instruction.get(1..)?))
        })
    }

    /// An empty module with the same header.
    pub fn rewrite(self) -> Writer {
        let mut words = Vec::with_capacity(HEADER_WORDS + self.body.len());
        words.extend(self.header);
        Writer { words }
    }
}

pub struct Writer {
    words: Vec<u32>,
}

impl Writer {
    pub fn new_id(&mut self) -> u32 {
        self.words[BOUND] += 1;
        self.words[BOUND] - 1
    }

    pub fn push(&mut self, op: Op, operands: &[u32]) {
        self.words.push((operands.len() as u32 + 1) << 16 | op as u32);
        self.words.extend(operands);
    }

    pub fn finish(self) -> Vec<u32> {
        self.words
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub type Listing = Vec<(Op, Vec<u32>)>;

    /// The first id that an edit makes.
    pub const NEW: u32 = 100;

    fn assemble(minor_version: u32, listing: &Listing) -> Vec<u32> {
        let mut module = Writer { words: vec![spirv::MAGIC_NUMBER, 1 << 16 | minor_version << 8, 0, NEW, 0] };
        listing.iter().for_each(|(op, operands)| module.push(*op, operands));
        module.finish()
    }

    /// What `edit` makes of a module of SPIR-V 1.`minor_version`.
    pub fn after(
        edit: impl Fn(Module) -> Option<Vec<u32>>,
        minor_version: u32,
        listing: &Listing,
    ) -> Option<Listing> {
        let edited = edit(Module::new(&assemble(minor_version, listing)).unwrap())?;
        Some(
            Module::new(&edited)
                .unwrap()
                .instructions()
                .map(|(op, operands)| (op, operands.into()))
                .collect(),
        )
    }

    #[test]
    fn words_that_are_not_whole_known_instructions_are_no_module() {
        let whole = assemble(6, &vec![(Op::TypeInt, vec![1, 32, 0])]);
        assert_eq!(Module::new(&whole).unwrap().version(), (1, 6));
        assert!(Module::new(&whole[..whole.len() - 1]).is_none());
        assert!(Module::new(&whole[..HEADER_WORDS - 1]).is_none());
        for last in [0, 1 << 16 | 0xffff] {
            assert!(Module::new(&[&whole[..], &[last]].concat()).is_none());
        }
    }
}
