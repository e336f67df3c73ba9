//! The signatures of the built-in functions: <https://www.w3.org/TR/WGSL/#builtin-functions>.

use naga::CollectiveOperation::{ExclusiveScan, InclusiveScan, Reduce};
use naga::{
    AtomicFunction as Update, DerivativeAxis as Axis, DerivativeControl as Control, Direction,
    MathFunction as M, SubgroupOperation as Group,
};

use crate::tree::{Builtin, SubgroupFunction as Sub, TextureFunction as Tex};
use crate::types::Scalar::{self, AbstractFloat, AbstractInt, Bool, F16, F32, I32, U32};

/// A parameter or a result, in terms of one scalar type and one width that the whole call shares.
#[derive(Clone, Copy, PartialEq)]
pub enum Pattern {
    /// The shared scalar type, or a vector of it.
    T,
    Vector,
    Vector3,
    /// The shared scalar type.
    Element,
    TOrElement,
    Matrix,
    Square,
    /// `bool`, or a vector of it with the shared width.
    Condition,
    /// Signed integers of the shared width, which stay abstract only if the shared scalar type does.
    Exponent,
    /// This width and scalar type, whatever the other arguments.
    Is(u8, Scalar),
    /// `i32` or `u32`.
    Lane,
    ConstLane,
    /// A pointer to an atomic of the shared scalar type.
    Atomic,
    /// A pointer to an `atomic<vec2<u32>>`.
    WideAtomic,
    /// A pointer to a runtime-sized array.
    RuntimeArray,
    /// As a parameter, a pointer into workgroup memory; as a result, what is there.
    Shared,
    Transposed,
    Frexp,
    Modf,
    Exchanged,
    Nothing,
}

const WORD: Pattern = Pattern::Is(1, U32);

// In order of conversion rank, so the first that an abstract type converts to is the best.
const ANY: &[Scalar] = &[AbstractInt, I32, U32, AbstractFloat, F32, F16, Bool];
const NUMBER: &[Scalar] = &[AbstractInt, I32, U32, AbstractFloat, F32, F16];
const SIGNED: &[Scalar] = &[AbstractInt, I32, AbstractFloat, F32, F16];
const CONCRETE: &[Scalar] = &[I32, U32, F32, F16];
const INTEGER: &[Scalar] = &[I32, U32];
const FLOAT: &[Scalar] = &[AbstractFloat, F32, F16];
const ONLY_F32: &[Scalar] = &[F32];
const ONLY_BOOL: &[Scalar] = &[Bool];

#[derive(Clone, Copy)]
pub struct Signature {
    pub builtin: Builtin,
    /// The choices for the shared scalar type.
    pub scalars: &'static [Scalar],
    pub parameters: &'static [Pattern],
    pub result: Pattern,
}

fn collective(operation: Group, scan: naga::CollectiveOperation) -> Builtin {
    Builtin::Subgroup(Sub::Collective(operation, scan))
}

/// Makes the lookup, and from the same rows the list of names that a misspelt one is compared with.
macro_rules! signatures {
    ($($name:literal => $row:expr,)*) => {
        pub const NAMES: &[&str] = &[$($name),*];

        /// The parameters of a texture function depend on the texture, so they are not given here.
        pub fn signature(name: &str) -> Option<Signature> {
            use Builtin::*;
            use Pattern::*;
            let (builtin, scalars, parameters, result): (_, _, &[Pattern], _) = match name {
                $($name => $row,)*
                _ => return None,
            };
            Some(Signature { builtin, scalars, parameters, result })
        }
    };
}

signatures! {
    "acos" => (Math(M::Acos), FLOAT, &[T], T),
    "acosh" => (Math(M::Acosh), FLOAT, &[T], T),
    "asin" => (Math(M::Asin), FLOAT, &[T], T),
    "asinh" => (Math(M::Asinh), FLOAT, &[T], T),
    "atan" => (Math(M::Atan), FLOAT, &[T], T),
    "atanh" => (Math(M::Atanh), FLOAT, &[T], T),
    "ceil" => (Math(M::Ceil), FLOAT, &[T], T),
    "cos" => (Math(M::Cos), FLOAT, &[T], T),
    "cosh" => (Math(M::Cosh), FLOAT, &[T], T),
    "degrees" => (Math(M::Degrees), FLOAT, &[T], T),
    "exp" => (Math(M::Exp), FLOAT, &[T], T),
    "exp2" => (Math(M::Exp2), FLOAT, &[T], T),
    "floor" => (Math(M::Floor), FLOAT, &[T], T),
    "fract" => (Math(M::Fract), FLOAT, &[T], T),
    "inverseSqrt" => (Math(M::InverseSqrt), FLOAT, &[T], T),
    "log" => (Math(M::Log), FLOAT, &[T], T),
    "log2" => (Math(M::Log2), FLOAT, &[T], T),
    "radians" => (Math(M::Radians), FLOAT, &[T], T),
    "round" => (Math(M::Round), FLOAT, &[T], T),
    "saturate" => (Math(M::Saturate), FLOAT, &[T], T),
    "sin" => (Math(M::Sin), FLOAT, &[T], T),
    "sinh" => (Math(M::Sinh), FLOAT, &[T], T),
    "sqrt" => (Math(M::Sqrt), FLOAT, &[T], T),
    "tan" => (Math(M::Tan), FLOAT, &[T], T),
    "tanh" => (Math(M::Tanh), FLOAT, &[T], T),
    "trunc" => (Math(M::Trunc), FLOAT, &[T], T),
    "atan2" => (Math(M::Atan2), FLOAT, &[T, T], T),
    "pow" => (Math(M::Pow), FLOAT, &[T, T], T),
    "step" => (Math(M::Step), FLOAT, &[T, T], T),
    "fma" => (Math(M::Fma), FLOAT, &[T, T, T], T),
    "smoothstep" => (Math(M::SmoothStep), FLOAT, &[T, T, T], T),
    "mix" => (Math(M::Mix), FLOAT, &[T, T, TOrElement], T),
    "abs" => (Math(M::Abs), NUMBER, &[T], T),
    "sign" => (Math(M::Sign), SIGNED, &[T], T),
    "min" => (Math(M::Min), NUMBER, &[T, T], T),
    "max" => (Math(M::Max), NUMBER, &[T, T], T),
    "clamp" => (Math(M::Clamp), NUMBER, &[T, T, T], T),
    "ldexp" => (Math(M::Ldexp), FLOAT, &[T, Exponent], T),
    "frexp" => (Math(M::Frexp), FLOAT, &[T], Frexp),
    "modf" => (Math(M::Modf), FLOAT, &[T], Modf),
    "quantizeToF16" => (Math(M::QuantizeToF16), ONLY_F32, &[T], T),
    "length" => (Math(M::Length), FLOAT, &[T], Element),
    "distance" => (Math(M::Distance), FLOAT, &[T, T], Element),
    "dot" => (Math(M::Dot), NUMBER, &[Vector, Vector], Element),
    "cross" => (Math(M::Cross), FLOAT, &[Vector3, Vector3], T),
    "normalize" => (Math(M::Normalize), FLOAT, &[Vector], T),
    "reflect" => (Math(M::Reflect), FLOAT, &[Vector, Vector], T),
    "faceForward" => (Math(M::FaceForward), FLOAT, &[Vector, Vector, Vector], T),
    "refract" => (Math(M::Refract), FLOAT, &[Vector, Vector, Element], T),
    "transpose" => (Math(M::Transpose), FLOAT, &[Matrix], Transposed),
    "determinant" => (Math(M::Determinant), FLOAT, &[Square], Element),
    "countLeadingZeros" => (Math(M::CountLeadingZeros), INTEGER, &[T], T),
    "countOneBits" => (Math(M::CountOneBits), INTEGER, &[T], T),
    "countTrailingZeros" => (Math(M::CountTrailingZeros), INTEGER, &[T], T),
    "firstLeadingBit" => (Math(M::FirstLeadingBit), INTEGER, &[T], T),
    "firstTrailingBit" => (Math(M::FirstTrailingBit), INTEGER, &[T], T),
    "reverseBits" => (Math(M::ReverseBits), INTEGER, &[T], T),
    "extractBits" => (Math(M::ExtractBits), INTEGER, &[T, WORD, WORD], T),
    "insertBits" => (Math(M::InsertBits), INTEGER, &[T, T, WORD, WORD], T),
    "dot4U8Packed" => (Math(M::Dot4U8Packed), ANY, &[WORD, WORD], WORD),
    "dot4I8Packed" => (Math(M::Dot4I8Packed), ANY, &[WORD, WORD], Is(1, I32)),
    "pack4x8snorm" => (Math(M::Pack4x8snorm), ANY, &[Is(4, F32)], WORD),
    "pack4x8unorm" => (Math(M::Pack4x8unorm), ANY, &[Is(4, F32)], WORD),
    "pack2x16snorm" => (Math(M::Pack2x16snorm), ANY, &[Is(2, F32)], WORD),
    "pack2x16unorm" => (Math(M::Pack2x16unorm), ANY, &[Is(2, F32)], WORD),
    "pack2x16float" => (Math(M::Pack2x16float), ANY, &[Is(2, F32)], WORD),
    "pack4xI8" => (Math(M::Pack4xI8), ANY, &[Is(4, I32)], WORD),
    "pack4xI8Clamp" => (Math(M::Pack4xI8Clamp), ANY, &[Is(4, I32)], WORD),
    "pack4xU8" => (Math(M::Pack4xU8), ANY, &[Is(4, U32)], WORD),
    "pack4xU8Clamp" => (Math(M::Pack4xU8Clamp), ANY, &[Is(4, U32)], WORD),
    "unpack4x8snorm" => (Math(M::Unpack4x8snorm), ANY, &[WORD], Is(4, F32)),
    "unpack4x8unorm" => (Math(M::Unpack4x8unorm), ANY, &[WORD], Is(4, F32)),
    "unpack2x16snorm" => (Math(M::Unpack2x16snorm), ANY, &[WORD], Is(2, F32)),
    "unpack2x16unorm" => (Math(M::Unpack2x16unorm), ANY, &[WORD], Is(2, F32)),
    "unpack2x16float" => (Math(M::Unpack2x16float), ANY, &[WORD], Is(2, F32)),
    "unpack4xI8" => (Math(M::Unpack4xI8), ANY, &[WORD], Is(4, I32)),
    "unpack4xU8" => (Math(M::Unpack4xU8), ANY, &[WORD], Is(4, U32)),
    "all" => (All, ONLY_BOOL, &[T], Element),
    "any" => (Any, ONLY_BOOL, &[T], Element),
    "select" => (Select, ANY, &[T, T, Condition], T),
    "dpdx" => (Derivative(Axis::X, Control::None), ONLY_F32, &[T], T),
    "dpdxCoarse" => (Derivative(Axis::X, Control::Coarse), ONLY_F32, &[T], T),
    "dpdxFine" => (Derivative(Axis::X, Control::Fine), ONLY_F32, &[T], T),
    "dpdy" => (Derivative(Axis::Y, Control::None), ONLY_F32, &[T], T),
    "dpdyCoarse" => (Derivative(Axis::Y, Control::Coarse), ONLY_F32, &[T], T),
    "dpdyFine" => (Derivative(Axis::Y, Control::Fine), ONLY_F32, &[T], T),
    "fwidth" => (Derivative(Axis::Width, Control::None), ONLY_F32, &[T], T),
    "fwidthCoarse" => (Derivative(Axis::Width, Control::Coarse), ONLY_F32, &[T], T),
    "fwidthFine" => (Derivative(Axis::Width, Control::Fine), ONLY_F32, &[T], T),
    "textureDimensions" => (Texture(Tex::Dimensions), ANY, &[], Nothing),
    "textureNumLayers" => (Texture(Tex::NumLayers), ANY, &[], Nothing),
    "textureNumLevels" => (Texture(Tex::NumLevels), ANY, &[], Nothing),
    "textureNumSamples" => (Texture(Tex::NumSamples), ANY, &[], Nothing),
    "textureLoad" => (Texture(Tex::Load), ANY, &[], Nothing),
    "textureStore" => (Texture(Tex::Store), ANY, &[], Nothing),
    "textureGather" => (Texture(Tex::Gather), ANY, &[], Nothing),
    "textureGatherCompare" => (Texture(Tex::GatherCompare), ANY, &[], Nothing),
    "textureSample" => (Texture(Tex::Sample), ANY, &[], Nothing),
    "textureSampleBias" => (Texture(Tex::SampleBias), ANY, &[], Nothing),
    "textureSampleCompare" => (Texture(Tex::SampleCompare), ANY, &[], Nothing),
    "textureSampleCompareLevel" => (Texture(Tex::SampleCompareLevel), ANY, &[], Nothing),
    "textureSampleGrad" => (Texture(Tex::SampleGrad), ANY, &[], Nothing),
    "textureSampleLevel" => (Texture(Tex::SampleLevel), ANY, &[], Nothing),
    "textureSampleBaseClampToEdge" => (Texture(Tex::SampleBaseClampToEdge), ANY, &[], Nothing),
    "arrayLength" => (ArrayLength, ANY, &[RuntimeArray], WORD),
    "atomicLoad" => (AtomicLoad, INTEGER, &[Atomic], Element),
    "atomicStore" => (AtomicStore, INTEGER, &[Atomic, Element], Nothing),
    "atomicAdd" => (AtomicUpdate(Update::Add), INTEGER, &[Atomic, Element], Element),
    "atomicSub" => (AtomicUpdate(Update::Subtract), INTEGER, &[Atomic, Element], Element),
    "atomicMax" => (AtomicUpdate(Update::Max), INTEGER, &[Atomic, Element], Element),
    "atomicMin" => (AtomicUpdate(Update::Min), INTEGER, &[Atomic, Element], Element),
    "atomicAnd" => (AtomicUpdate(Update::And), INTEGER, &[Atomic, Element], Element),
    "atomicOr" => (AtomicUpdate(Update::InclusiveOr), INTEGER, &[Atomic, Element], Element),
    "atomicXor" => (AtomicUpdate(Update::ExclusiveOr), INTEGER, &[Atomic, Element], Element),
    "atomicExchange" => (AtomicUpdate(Update::Exchange { compare: None }), INTEGER, &[Atomic, Element], Element),
    "atomicCompareExchangeWeak" => (AtomicCompareExchange, INTEGER, &[Atomic, Element, Element], Exchanged),
    "atomicStoreMin" => (WideAtomicUpdate(Update::Min), ANY, &[WideAtomic, Is(2, U32)], Nothing),
    "atomicStoreMax" => (WideAtomicUpdate(Update::Max), ANY, &[WideAtomic, Is(2, U32)], Nothing),
    "storageBarrier" => (Barrier(naga::Barrier::STORAGE), ANY, &[], Nothing),
    "textureBarrier" => (Barrier(naga::Barrier::TEXTURE), ANY, &[], Nothing),
    "workgroupBarrier" => (Barrier(naga::Barrier::WORK_GROUP), ANY, &[], Nothing),
    "workgroupUniformLoad" => (WorkgroupUniformLoad, ANY, &[Shared], Shared),
    "subgroupAdd" => (collective(Group::Add, Reduce), CONCRETE, &[T], T),
    "subgroupInclusiveAdd" => (collective(Group::Add, InclusiveScan), CONCRETE, &[T], T),
    "subgroupExclusiveAdd" => (collective(Group::Add, ExclusiveScan), CONCRETE, &[T], T),
    "subgroupMul" => (collective(Group::Mul, Reduce), CONCRETE, &[T], T),
    "subgroupInclusiveMul" => (collective(Group::Mul, InclusiveScan), CONCRETE, &[T], T),
    "subgroupExclusiveMul" => (collective(Group::Mul, ExclusiveScan), CONCRETE, &[T], T),
    "subgroupMin" => (collective(Group::Min, Reduce), CONCRETE, &[T], T),
    "subgroupMax" => (collective(Group::Max, Reduce), CONCRETE, &[T], T),
    "subgroupAnd" => (collective(Group::And, Reduce), INTEGER, &[T], T),
    "subgroupOr" => (collective(Group::Or, Reduce), INTEGER, &[T], T),
    "subgroupXor" => (collective(Group::Xor, Reduce), INTEGER, &[T], T),
    "subgroupAll" => (collective(Group::All, Reduce), ONLY_BOOL, &[Element], Element),
    "subgroupAny" => (collective(Group::Any, Reduce), ONLY_BOOL, &[Element], Element),
    "subgroupBallot" => (Subgroup(Sub::Ballot), ONLY_BOOL, &[Element], Is(4, U32)),
    "subgroupElect" => (Subgroup(Sub::Elect), ANY, &[], Is(1, Bool)),
    "subgroupBroadcast" => (Subgroup(Sub::Broadcast), CONCRETE, &[T, ConstLane], T),
    "subgroupBroadcastFirst" => (Subgroup(Sub::BroadcastFirst), CONCRETE, &[T], T),
    "subgroupShuffle" => (Subgroup(Sub::Shuffle), CONCRETE, &[T, Lane], T),
    "subgroupShuffleDown" => (Subgroup(Sub::ShuffleDown), CONCRETE, &[T, WORD], T),
    "subgroupShuffleUp" => (Subgroup(Sub::ShuffleUp), CONCRETE, &[T, WORD], T),
    "subgroupShuffleXor" => (Subgroup(Sub::ShuffleXor), CONCRETE, &[T, WORD], T),
    "quadBroadcast" => (Subgroup(Sub::QuadBroadcast), CONCRETE, &[T, ConstLane], T),
    "quadSwapX" => (Subgroup(Sub::QuadSwap(Direction::X)), CONCRETE, &[T], T),
    "quadSwapY" => (Subgroup(Sub::QuadSwap(Direction::Y)), CONCRETE, &[T], T),
    "quadSwapDiagonal" => (Subgroup(Sub::QuadSwap(Direction::Diagonal)), CONCRETE, &[T], T),
}
