//! The typed tree: a valid module with every name resolved, every conversion and load explicit, and every
//! const-expression folded. The analyses read it, and it is lowered to naga's IR for each pipeline.

use naga::{BinaryOperator, MathFunction, ShaderStage, UnaryOperator};

use crate::analysis::buffers;
use crate::diagnostic::Span;
use crate::eval::Value;
use crate::syntax::ast::Filter;
use crate::types::{Type, View};

/// In each list, an item comes after those it depends on.
#[derive(Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub overrides: Vec<Override>,
    pub functions: Vec<Function>,
    pub entry_points: Vec<EntryPoint>,
    pub filters: Vec<Filter>,
    /// Whether it computes a derivative or synchronizes anywhere.
    pub has_collectives: bool,
    pub has_subgroup_calls: bool,
    pub has_buffer_views: bool,
    /// For each function, if there are such views.
    pub buffers: Vec<buffers::Summary>,
    pub enables_f16: bool,
}

pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub view: View,
    pub binding: Option<naga::ResourceBinding>,
    pub initializer: Option<Expr>,
}

pub struct Override {
    pub name: String,
    /// Its key in a pipeline's `constants`: the `@id` if there is one, and otherwise the name.
    pub key: String,
    pub span: Span,
    pub ty: Type,
    pub initializer: Option<Expr>,
}

pub struct Function {
    pub name: String,
    pub span: Span,
    pub parameters: Vec<Port>,
    pub result: Port,
    pub must_use: bool,
    pub stage: Option<ShaderStage>,
    /// How many parameters and declarations [`Op::Local`] can name.
    pub locals: usize,
    pub body: Block,
}

impl Function {
    pub fn ports(&self, direction: Direction) -> &[Port] {
        match direction {
            Direction::Input => &self.parameters,
            Direction::Output => std::slice::from_ref(&self.result),
        }
    }
}

/// Whether a value enters or leaves a shader stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

/// A parameter or the result of a function.
pub struct Port {
    pub ty: Type,
    pub io: Option<Io>,
    pub span: Span,
}

impl Port {
    /// The stage inputs or outputs that it stands for: itself, or the members of its structure, with their names.
    pub fn values(&self) -> Vec<(Option<&str>, &Type, Option<&Io>)> {
        match &self.ty {
            Type::Struct(structure) => structure
                .members
                .iter()
                .map(|member| (Some(&*member.name), &member.ty, member.io.as_ref()))
                .collect(),
            ty => vec![(None, ty, self.io.as_ref())],
        }
    }
}

pub fn stage_name(stage: ShaderStage) -> &'static str {
    match stage {
        ShaderStage::Vertex => "vertex",
        ShaderStage::Fragment => "fragment",
        _ => "compute",
    }
}

pub struct EntryPoint {
    pub function: usize,
    pub stage: ShaderStage,
    pub workgroup_size: Vec<Expr>,
    pub subgroup_size: Option<Expr>,
    /// The variables and overrides that it statically accesses.
    pub variables: Vec<usize>,
    pub overrides: Vec<usize>,
}

/// How a value enters or leaves a shader stage.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Io {
    /// A location, or a built-in value that naga has.
    Bound(naga::Binding),
    GlobalInvocationIndex,
    WorkgroupIndex,
}

bitflags::bitflags! {
    /// The ways in which a statement can end: <https://www.w3.org/TR/WGSL/#behaviors>.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Behavior: u8 {
        const NEXT = 1 << 0;
        const RETURN = 1 << 1;
        const BREAK = 1 << 2;
        const CONTINUE = 1 << 3;
    }
}

pub struct Block {
    pub statements: Vec<Statement>,
    /// How many of the statements control can reach.
    pub reachable: usize,
    pub behavior: Behavior,
}

impl Block {
    pub fn reachable(&self) -> &[Statement] {
        &self.statements[..self.reachable]
    }
}

pub enum Statement {
    Block(Block),
    Let(usize, Expr),
    Var(usize, Type, Option<Expr>),
    /// The target, then the value, in which [`Op::Target`] stands for the target's old value.
    Assign(Expr, Expr),
    Evaluate(Expr),
    If(Expr, Block, Block),
    Switch(Expr, Vec<Case>),
    Loop {
        body: Block,
        continuing: Block,
        break_if: Option<Expr>,
    },
    Break,
    Continue,
    Discard,
    Return(Option<Expr>),
}

pub struct Case {
    pub selectors: Vec<naga::SwitchValue>,
    pub body: Block,
}

/// A direct part of a statement.
pub enum Child<'t> {
    Expr(&'t Expr),
    Block(&'t Block),
}

impl Statement {
    /// The expressions and blocks directly in this statement, in program order.
    pub fn children(&self) -> impl Iterator<Item = Child<'_>> {
        let (expr, block) = (|expr| Some(Child::Expr(expr)), |block| Some(Child::Block(block)));
        let children = match self {
            Self::Block(inner) => [block(inner), None, None],
            Self::Let(_, value) | Self::Evaluate(value) | Self::Switch(value, _) => [expr(value), None, None],
            Self::Var(_, _, value) | Self::Return(value) => [value.as_ref().map(Child::Expr), None, None],
            Self::Assign(target, value) => [expr(target), expr(value), None],
            Self::If(condition, accept, reject) => [expr(condition), block(accept), block(reject)],
            Self::Loop { body, continuing, break_if } => {
                [block(body), block(continuing), break_if.as_ref().map(Child::Expr)]
            }
            Self::Break | Self::Continue | Self::Discard => [None, None, None],
        };
        let cases = if let Self::Switch(_, cases) = self { &cases[..] } else { &[] };
        children.into_iter().flatten().chain(cases.iter().map(|case| Child::Block(&case.body)))
    }
}

/// When the value of an expression is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Const,
    Override,
    Runtime,
}

#[derive(Clone)]
pub struct Expr {
    pub op: Op,
    pub args: Vec<Expr>,
    /// For a reference, its store type.
    pub ty: Type,
    /// Set if this is a reference, or a swizzle of one.
    pub reference: Option<View>,
    pub phase: Phase,
    pub span: Span,
}

impl Expr {
    pub fn leaf(op: Op, ty: Type, phase: Phase, span: Span) -> Self {
        Self { op, args: Vec::new(), ty, reference: None, phase, span }
    }

    pub fn constant(value: Value, ty: Type, span: Span) -> Self {
        Self::leaf(Op::Value(value), ty, Phase::Const, span)
    }

    /// The value of a const-expression.
    pub fn value(&self) -> Option<&Value> {
        if let Op::Value(value) = &self.op { Some(value) } else { None }
    }
}

#[derive(Clone)]
pub enum Op {
    Value(Value),
    Override(usize),
    Global(usize),
    Local(usize),
    /// The old value of what the enclosing compound assignment writes.
    Target,
    Load,
    AddressOf,
    Indirection,
    Index,
    /// A structure member, or one component of a vector.
    Member(u32),
    /// The first components of this pattern, as many as the type has.
    Swizzle([u8; 4]),
    Unary(UnaryOperator),
    Binary(BinaryOperator),
    /// A composite of the arguments; for a vector, they may be vectors, or one scalar to repeat.
    Construct,
    Convert,
    Bitcast,
    Call(usize),
    Builtin(Builtin),
}

/// <https://www.w3.org/TR/WGSL/#builtin-functions>
#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Math(MathFunction),
    All,
    Any,
    Select,
    ArrayLength,
    /// With a third argument, `bufferArrayView`.
    BufferView,
    BufferLength,
    Derivative(naga::DerivativeAxis, naga::DerivativeControl),
    Texture(TextureFunction),
    AtomicLoad,
    AtomicStore,
    AtomicUpdate(naga::AtomicFunction),
    AtomicCompareExchange,
    WideAtomicUpdate(naga::AtomicFunction),
    Barrier(naga::Barrier),
    WorkgroupUniformLoad,
    Subgroup(SubgroupFunction),
}

impl Builtin {
    pub fn is_const(self) -> bool {
        matches!(self, Self::Math(_) | Self::All | Self::Any | Self::Select)
    }

    pub fn computes_derivative(self) -> bool {
        use TextureFunction::{Sample, SampleBias, SampleCompare};
        matches!(self, Self::Derivative(..) | Self::Texture(Sample | SampleBias | SampleCompare))
    }

    pub fn synchronizes(self) -> bool {
        matches!(self, Self::Barrier(_) | Self::WorkgroupUniformLoad)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextureFunction {
    Dimensions,
    NumLayers,
    NumLevels,
    NumSamples,
    Load,
    Store,
    Gather,
    GatherCompare,
    Sample,
    SampleBias,
    SampleCompare,
    SampleCompareLevel,
    SampleGrad,
    SampleLevel,
    SampleBaseClampToEdge,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SubgroupFunction {
    Collective(naga::SubgroupOperation, naga::CollectiveOperation),
    Ballot,
    Elect,
    Broadcast,
    BroadcastFirst,
    Shuffle,
    ShuffleDown,
    ShuffleUp,
    ShuffleXor,
    QuadBroadcast,
    QuadSwap(naga::Direction),
}
