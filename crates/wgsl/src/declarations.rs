//! A shader's declarations as its author wrote them, for the errors of a pipeline to quote.
//!
//! Each call reads the whole source again, so that a valid pipeline pays nothing: call these only to word an error.

use naga::{Binding, BuiltIn, ResourceBinding, ShaderStage};

use crate::Shader;
use crate::diagnostic::Span;
use crate::message::Position;
use crate::syntax::Quoter;
use crate::tree::{Direction, Io, Variable};
use crate::types::{Space, Type};

/// A variable, an entry point, or one of an entry point's inputs and outputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// A return type has the name of its function.
    pub name: String,
    /// All of it on one line, cut if it is long: `@group(0) @binding(0) var<storage, read_write> a: f32`,
    /// `@location(0) vec4f` for a return type, or `@compute @workgroup_size(64) fn main(…)`.
    pub text: String,
    /// From the name on: `a: f32`, `vec4f` or `main(…)`.
    pub brief: String,
    /// Of the name, counted as in a [`Message`](crate::Message).
    pub line: u32,
    pub column: u32,
}

/// A user-defined input or output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Located {
    pub location: u32,
    pub blend_src: Option<u32>,
    pub declaration: Declaration,
}

/// Enough to find a declaration.
type Named<'p> = (&'p str, Span);

fn named(variable: &Variable) -> Named<'_> {
    (&variable.name, variable.span)
}

/// Where `stage` and `entry_point` select no entry point, these find nothing.
impl Shader {
    /// The function itself.
    pub fn entry_point_declaration(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
    ) -> Option<Declaration> {
        let function = &self.program.functions[self.entry_point(stage, entry_point).ok()?.function];
        self.quote([(&*function.name, function.span)]).pop()
    }

    /// The variable at `binding` that the entry point statically uses.
    pub fn used_resource(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
        binding: ResourceBinding,
    ) -> Option<Declaration> {
        let mut used = self.used_variables(stage, entry_point);
        self.quote(used.find(|variable| variable.binding == Some(binding)).map(named)).pop()
    }

    /// Every variable of the module at `binding`, used or not, in source order.
    pub fn declared_resources(&self, binding: ResourceBinding) -> Vec<Declaration> {
        let at_binding = self.program.variables.iter().filter(|variable| variable.binding == Some(binding));
        let mut found: Vec<_> = at_binding.map(named).collect();
        found.sort_by_key(|(_, span)| span.start);
        self.quote(found)
    }

    /// Each `var<workgroup>` that the entry point statically uses, in source order.
    pub fn workgroup_variables(&self, stage: ShaderStage, entry_point: Option<&str>) -> Vec<Declaration> {
        let used = self.used_variables(stage, entry_point);
        self.quote(used.filter(|variable| variable.view.space == Space::Workgroup).map(named))
    }

    /// The `var<immediate>` that the entry point statically uses.
    pub fn immediate_variable(&self, stage: ShaderStage, entry_point: Option<&str>) -> Option<Declaration> {
        let mut used = self.used_variables(stage, entry_point);
        self.quote(used.find(|variable| variable.view.space == Space::Immediate).map(named)).pop()
    }

    /// The user-defined inputs or outputs of the entry point, as they are declared.
    pub fn locations(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
        direction: Direction,
    ) -> Vec<Located> {
        let located =
            self.interface(stage, entry_point, direction).filter_map(|(binding, name)| match *binding {
                Binding::Location { location, blend_src, .. } => Some(((location, blend_src), name)),
                Binding::BuiltIn(_) => None,
            });
        let (slots, names): (Vec<_>, Vec<_>) = located.unzip();
        let locate = |((location, blend_src), declaration)| Located { location, blend_src, declaration };
        slots.into_iter().zip(self.quote(names)).map(locate).collect()
    }

    /// The input or output at `location`. With no `blend_src`, a pair of blend sources gives its first.
    pub fn at_location(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
        direction: Direction,
        location: u32,
        blend_src: Option<u32>,
    ) -> Option<Declaration> {
        let wanted = (location, blend_src.unwrap_or(0));
        let found = self.interface(stage, entry_point, direction).find(|(binding, _)| match **binding {
            Binding::Location { location, blend_src, .. } => (location, blend_src.unwrap_or(0)) == wanted,
            Binding::BuiltIn(_) => false,
        });
        self.quote(found.map(|(_, name)| name)).pop()
    }

    /// The input or output that is `builtin`. A position is found whether or not it is invariant.
    pub fn at_builtin(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
        direction: Direction,
        builtin: BuiltIn,
    ) -> Option<Declaration> {
        let found = self.interface(stage, entry_point, direction).find(|(binding, _)| {
            matches!(binding, Binding::BuiltIn(other) if std::mem::discriminant(other) == std::mem::discriminant(&builtin))
        });
        self.quote(found.map(|(_, name)| name)).pop()
    }

    fn used_variables(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
    ) -> impl Iterator<Item = &Variable> {
        let indices = self.entry_point(stage, entry_point).map_or(&[][..], |entry| &entry.variables);
        indices.iter().map(|&index| &self.program.variables[index])
    }

    fn interface(
        &self,
        stage: ShaderStage,
        entry_point: Option<&str>,
        direction: Direction,
    ) -> impl Iterator<Item = (&Binding, Named<'_>)> {
        let mut values = Vec::new();
        if let Ok(entry) = self.entry_point(stage, entry_point) {
            let function = &self.program.functions[entry.function];
            for port in function.ports(direction) {
                match (&port.ty, direction) {
                    (Type::Struct(structure), _) => {
                        values.extend(
                            structure.members.iter().map(|member| (&member.io, (&*member.name, member.span))),
                        );
                    }
                    (_, Direction::Input) => {
                        values.push((&port.io, (&self.source[port.span.range()], port.span)))
                    }
                    (_, Direction::Output) => values.push((&port.io, (&function.name, port.span))),
                }
            }
        }
        values.into_iter().filter_map(|(io, name)| match io {
            Some(Io::Bound(binding)) => Some((binding, name)),
            _ => None,
        })
    }

    fn quote<'p>(&self, names: impl IntoIterator<Item = Named<'p>>) -> Vec<Declaration> {
        let mut quoter = None;
        let mut position = Position::START;
        let declaration = |(name, span): Named| {
            let quotation = quoter.get_or_insert_with(|| Quoter::new(&self.source)).declaration(span);
            position = position.moved_to(span.start as usize, &self.source);
            let Position { line, column, .. } = position;
            Declaration {
                name: name.to_owned(),
                text: quotation.whole,
                brief: quotation.from_name,
                line,
                column,
            }
        };
        names.into_iter().map(declaration).collect()
    }
}
