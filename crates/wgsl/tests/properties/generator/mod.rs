//! Programs that are well typed by construction: each expression is made to order for a type.
//!
//! A list of bytes makes every choice. Zero is always the plainest option, and so is the end of the list,
//! so shrinking the list shrinks the program. Nothing here avoids errors of value, aliasing or uniformity.

mod expression;
mod statement;
mod types;

use types::{Scalar, Type};

/// What every program has, for the templates of expressions and statements to name.
const PRELUDE: &str = "enable f16, subgroups;
diagnostic(off, derivative_uniformity); diagnostic(off, subgroup_uniformity);
struct Shared { count: atomic<u32>, level: atomic<i32>, rest: array<u32> }
@group(1) @binding(0) var<storage, read_write> buffer: Shared;
@group(1) @binding(1) var image: texture_2d<f32>;
@group(1) @binding(2) var depths: texture_depth_2d_array;
@group(1) @binding(3) var video: texture_external;
@group(1) @binding(4) var canvas: texture_storage_2d<r32float, read_write>;
@group(1) @binding(5) var filtering: sampler;
@group(1) @binding(6) var comparing: sampler_comparison;
var<workgroup> tickets: atomic<u32>;
fn late() -> i32 { return 0; }
";

/// How the name of a `const` or an `override` starts.
const CONSTANT: &str = "c";

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Compute,
    Fragment,
    Vertex,
}

/// Something in scope. For a pointer, `text` is the reference that it stands for.
#[derive(Clone)]
struct Name {
    text: String,
    ty: Type,
    /// The address space of a reference, and `None` for a value.
    space: Option<&'static str>,
}

impl Name {
    fn is_writable(&self) -> bool {
        matches!(self.space, Some("function" | "private" | "workgroup" | "storage"))
    }
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Name>,
    result: Option<Type>,
}

struct Generator<'c> {
    choices: std::slice::Iter<'c, u8>,
    stage: Stage,
    structs: Vec<Type>,
    functions: Vec<Function>,
    scope: Vec<Name>,
    /// Of the function being written.
    result: Option<Type>,
    names_made: usize,
}

pub fn program(choices: &[u8]) -> String {
    let mut generator = Generator {
        choices: choices.iter(),
        stage: Stage::Compute,
        structs: Vec::new(),
        functions: Vec::new(),
        scope: Vec::new(),
        result: None,
        names_made: 0,
    };
    generator.stage = generator.pick(&[Stage::Compute, Stage::Fragment, Stage::Vertex]);
    let declarations = [
        generator.some(3, Generator::structure),
        generator.some(3, Generator::constant),
        generator.some(6, Generator::variable),
        generator.some(3, Generator::function),
        generator.entry_point(),
    ];
    PRELUDE.to_owned() + &declarations.concat()
}

impl Generator<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn pick_any<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| self.pick(options))
    }

    /// Up to `most` lines.
    fn some(&mut self, most: usize, mut line: impl FnMut(&mut Self) -> String) -> String {
        (0..self.below(most + 1)).map(|_| line(self) + "\n").collect()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names_made += 1;
        format!("{prefix}_{}", self.names_made)
    }

    /// Puts a new name in scope.
    fn declare(&mut self, ty: &Type, space: Option<&'static str>) -> String {
        let text = self.fresh(if space.is_some() { "v" } else { "k" });
        self.scope.push(Name { text: text.clone(), ty: ty.clone(), space });
        text
    }

    fn declare_pointer(&mut self, ty: &Type, space: Option<&'static str>) -> String {
        let pointer = self.fresh("p");
        self.scope.push(Name { text: format!("(*{pointer})"), ty: ty.clone(), space });
        pointer
    }

    fn structure(&mut self) -> String {
        let members: Vec<_> = (0..=self.below(4)).map(|_| self.shareable_type()).collect();
        let member = |(at, ty): (usize, &Type)| {
            let attribute = self.pick(&["", "", "", "", "@align(16) ", "@align(32) "]);
            format!("{attribute}m{at}: {ty}, ")
        };
        let list: String = members.iter().enumerate().map(member).collect();
        let name = self.fresh("S");
        self.structs.push(Type::Struct(name.clone(), members));
        format!("struct {name} {{ {list}}}")
    }

    fn constant(&mut self) -> String {
        let (keyword, ty) = if self.one_in(2) {
            ("override", Type::scalar(self.any_scalar()))
        } else {
            ("const", self.any_type())
        };
        let value = self.literal(&ty);
        let text = self.fresh(CONSTANT);
        self.scope.push(Name { text: text.clone(), ty, space: None });
        format!("{keyword} {text} = {value};")
    }

    fn variable(&mut self) -> String {
        let space = match self.stage {
            Stage::Compute => self.pick(&["private", "uniform", "storage", "workgroup"]),
            Stage::Fragment => self.pick(&["private", "uniform", "storage"]),
            Stage::Vertex => self.pick(&["private", "uniform"]),
        };
        let is_bound = matches!(space, "uniform" | "storage");
        let ty = if is_bound { self.shareable_type() } else { self.any_type() };
        let binding =
            if is_bound { format!("@group(0) @binding({}) ", self.names_made) } else { String::new() };
        let initializer = if space == "private" && self.one_in(2) {
            format!(" = {}", self.literal(&ty))
        } else {
            String::new()
        };
        format!(
            "{binding}var<{space}{}> {}: {ty}{initializer};",
            access(space),
            self.declare(&ty, Some(space))
        )
    }

    fn function(&mut self) -> String {
        let module_scope = self.scope.len();
        let list: String = (0..self.below(4)).map(|_| self.parameter() + ", ").collect();
        let parameters = self.scope[module_scope..].to_vec();
        let result = (!self.one_in(3)).then(|| self.any_type());
        let arrow = result.as_ref().map_or(String::new(), |ty| format!(" -> {ty}"));
        let (name, body) = (self.fresh("f"), self.body(result.clone()));
        self.scope.truncate(module_scope);
        self.functions.push(Function { name: name.clone(), parameters, result });
        format!("fn {name}({list}){arrow} {body}")
    }

    /// A pointer has the type of something in scope, so that callers are likely to have an argument for it.
    fn parameter(&mut self) -> String {
        let pointee = if self.one_in(2) { self.any_place(|_| true) } else { None };
        let Some(Name { ty, space: Some(space), .. }) = pointee else {
            let ty = self.any_type();
            return format!("{}: {ty}", self.declare(&ty, None));
        };
        let space = if self.one_in(3) { "function" } else { space };
        format!("{}: ptr<{space}, {ty}{}>", self.declare_pointer(&ty, Some(space)), access(space))
    }

    fn entry_point(&mut self) -> String {
        let (attributes, built_ins, output): (_, &[_], _) = match self.stage {
            Stage::Compute => (
                self.pick(&["@compute @workgroup_size(8)", "@compute @workgroup_size(4, 2)"]),
                &[
                    "local_invocation_index",
                    "global_invocation_index",
                    "subgroup_id",
                    "subgroup_invocation_id",
                ],
                None,
            ),
            Stage::Fragment => ("@fragment", &["sample_index", "sample_mask"], Some("@location(0)")),
            Stage::Vertex => ("@vertex", &["vertex_index", "instance_index"], Some("@builtin(position)")),
        };
        let mut inputs = String::new();
        for (location, built_in) in built_ins.iter().enumerate() {
            if self.one_in(2) {
                inputs += &format!(
                    "@builtin({built_in}) {}: u32, ",
                    self.declare(&Type::scalar(Scalar::U32), None)
                );
            }
            if output.is_some() && self.one_in(2) {
                let ty = Type::Vector(1 + self.below(4), self.pick(&Scalar::NUMBERS));
                inputs +=
                    &format!("@location({location}) @interpolate(flat) {}: {ty}, ", self.declare(&ty, None));
            }
        }
        let arrow = output.map_or(String::new(), |attribute| format!(" -> {attribute} vec4f"));
        format!(
            "{attributes} fn main({inputs}){arrow} {}",
            self.body(output.map(|_| Type::Vector(4, Scalar::F32)))
        )
    }
}

/// What follows `space` in a template list, to make its variables writable.
fn access(space: &str) -> &'static str {
    if space == "storage" { ", read_write" } else { "" }
}
