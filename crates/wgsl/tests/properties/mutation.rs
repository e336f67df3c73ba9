//! The shaders of the snapshot tests, with a few of their tokens changed.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// Tokens that can often stand in for each other, so that a shader stays valid or nearly so.
const FAMILIES: &[&str] = &[
    "0 1 2 3 4 5 16 31 32 128 65536 2147483647 4294967295 9223372036854775807 0u 1u 33u 0i 7i 0.0 0.5 1e38 1e-45 \
     1e308 2f 2h 0x1p-3 0xffu true false",
    "bool i32 u32 f32 f16 vec2i vec2u vec2f vec2h vec3u vec3f vec3h vec4i vec4u vec4f mat2x2f mat3x2f mat2x3h",
    "vec2 vec3 vec4 mat2x2 mat4x3 array atomic ptr bitcast",
    "+ - * / % & | ^ << >> && || == != < <= > >= ! ~",
    "= += -= *= /= %= &= |= ^= <<= >>= ++ --",
    "let var const override",
    "break continue return discard",
    "function private workgroup uniform storage immediate",
    "read write read_write",
    "vertex fragment compute",
    "x y z w xy zx yy rgb wzyx fract whole exp old_value exchanged",
    "location builtin group binding id size align interpolate invariant blend_src workgroup_size must_use",
    "flat linear perspective center centroid sample first either",
    "position front_facing frag_depth sample_index sample_mask vertex_index instance_index primitive_index",
    "local_invocation_index global_invocation_index workgroup_index subgroup_id subgroup_invocation_id \
     subgroup_size num_subgroups workgroup_id num_workgroups local_invocation_id global_invocation_id",
    "texture_1d texture_2d texture_2d_array texture_3d texture_cube texture_multisampled_2d texture_depth_2d \
     texture_depth_2d_array texture_depth_multisampled_2d texture_external sampler sampler_comparison",
    "texture_storage_1d texture_storage_2d texture_storage_2d_array texture_storage_3d",
    "r32float r32uint r32sint rgba8unorm bgra8unorm rg11b10ufloat r16snorm rgb10a2uint",
    "abs sign sqrt length normalize transpose frexp modf dpdx fwidth all any countOneBits quantizeToF16",
    "smoothstep clamp mix fma select extractBits",
    "atomicAdd atomicSub atomicMin atomicMax atomicXor atomicExchange atomicStore",
    "storageBarrier workgroupBarrier textureBarrier",
];

/// Tokens that hardly any shader survives a change of.
const GRAMMAR: &str = "( ) [ ] { } , ; : . @ -> _ /* */ // if else for while loop switch case default continuing fn \
    struct alias const_assert enable requires diagnostic";

fn family(index: usize) -> Vec<&'static str> {
    FAMILIES[index].split_whitespace().collect()
}

pub fn word() -> impl Strategy<Value = String> {
    let words = (0..FAMILIES.len()).flat_map(family).chain(GRAMMAR.split_whitespace());
    select(words.map(String::from).collect::<Vec<_>>())
}

/// Words, numbers, runs of operator characters and single other characters, without line comments.
pub fn tokens(source: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_operator = |c: char| "+-*/%&|^<>=!".contains(c);
    let mut tokens = Vec::new();
    for line in source.lines() {
        let mut rest = line.split("//").next().unwrap_or_default().trim_start();
        while let Some(first) = rest.chars().next() {
            let continues = |c: char| match first {
                '0'..='9' => is_word(c) || c == '.',
                _ => is_word(first) && is_word(c) || is_operator(first) && is_operator(c),
            };
            let end = rest.find(|c| !continues(c)).unwrap_or(rest.len()).max(first.len_utf8());
            tokens.push(&rest[..end]);
            rest = rest[end..].trim_start();
        }
    }
    tokens
}

fn fixtures() -> Vec<String> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lowered/shaders")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "wgsl"));
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

#[derive(Clone, Debug)]
enum Mutation {
    /// Replaces a token by another of its family, there or everywhere.
    Relative {
        which: Index,
        everywhere: bool,
    },
    /// Replaces a token by another of the same shader.
    Borrow(Index),
    Insert(String),
    Delete,
    SwapWithNext,
    /// Copies a statement to the start of another.
    CopyStatement(Index),
}

impl Mutation {
    fn apply<'t>(&'t self, tokens: &mut Vec<&'t str>, place: Index) {
        let at = place.index(tokens.len());
        match self {
            Self::Relative { which, everywhere } => {
                let family_of =
                    |token| FAMILIES.iter().position(|all| all.split(' ').any(|word| word == token));
                let candidates: Vec<_> = tokens
                    .iter()
                    .enumerate()
                    .filter_map(|(at, &token)| Some((at, family_of(token)?)))
                    .collect();
                let &(at, index) = place.get(&candidates);
                let (old, new) = (tokens[at], *which.get(&family(index)));
                tokens[at] = new;
                tokens
                    .iter_mut()
                    .filter(|token| *everywhere && **token == old)
                    .for_each(|token| *token = new);
            }
            Self::Borrow(other) => tokens[at] = tokens[other.index(tokens.len())],
            Self::Insert(word) => tokens.insert(at, word),
            Self::Delete => drop(tokens.remove(at)),
            Self::SwapWithNext => {
                let next = (at + 1) % tokens.len();
                tokens.swap(at, next);
            }
            Self::CopyStatement(other) => {
                let start_of = |at: usize| {
                    tokens[..at].iter().rposition(|token| ";{}".contains(token)).map_or(0, |end| end + 1)
                };
                let (from, to) = (start_of(other.index(tokens.len())), start_of(at));
                let statement = tokens[from..].split_inclusive(|&token| token == ";").next();
                let statement = statement.unwrap_or_default().to_vec();
                tokens.splice(to..to, statement);
            }
        }
    }
}

pub fn mutated_fixture() -> impl Strategy<Value = String> {
    let mutation = prop_oneof![
        10 => any::<(Index, bool)>().prop_map(|(which, everywhere)| Mutation::Relative { which, everywhere }),
        2 => any::<Index>().prop_map(Mutation::CopyStatement),
        1 => any::<Index>().prop_map(Mutation::Borrow),
        1 => word().prop_map(Mutation::Insert),
        1 => Just(Mutation::Delete),
        1 => Just(Mutation::SwapWithNext),
    ];
    (select(fixtures()), vec((mutation, any::<Index>()), 1..3)).prop_map(|(source, mutations)| {
        let mut tokens = tokens(&source);
        mutations.iter().for_each(|(mutation, place)| mutation.apply(&mut tokens, *place));
        tokens.join(" ")
    })
}

#[test]
fn a_fixture_is_still_valid_after_it_is_split_into_tokens_and_joined() {
    fixtures().iter().for_each(|source| drop(crate::common::shader(&tokens(source).join(" "))));
}
