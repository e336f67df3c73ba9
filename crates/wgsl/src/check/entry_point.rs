//! What an entry point takes, returns and reaches: <https://www.w3.org/TR/WGSL/#entry-points>.

use naga::{Binding, BuiltIn, FastHashMap, Interpolation, ShaderStage};

use super::constructor::common_leaf;
use super::{Checker, Meaning, STAGES, attribute};
use crate::diagnostic::{Result, Span, bail, ensure, error};
use crate::syntax::ast::Attribute;
use crate::tree::{Direction, EntryPoint, Expr, Function, Io, Op, Phase, stage_name};
use crate::types::{Scalar, Space, Struct, Type};
use crate::wording::list;

pub fn stage(attributes: &[Attribute]) -> Result<Option<ShaderStage>> {
    let mut given =
        STAGES.into_iter().filter_map(|stage| Some((stage, attribute::find(attributes, stage_name(stage))?)));
    match (given.next(), given.next()) {
        (_, Some((_, second))) => {
            bail!(second.name.span, "a function can be the entry point of one stage only")
        }
        (first, None) => Ok(first.map(|(stage, _)| stage)),
    }
}

/// The rules for the locations of any structure, in an interface or not.
pub fn check_locations(structure: &Struct, span: Span) -> Result<()> {
    let mut located = Vec::new();
    let mut seen = FastHashMap::default();
    for member in &structure.members {
        if let Some(Io::Bound(Binding::Location { location, blend_src, .. })) = member.io {
            if let Some(first) = seen.insert((location, blend_src), member) {
                let error = error!(
                    member.span,
                    "'{}' and '{}' both have '@location({location})'", first.name, member.name
                );
                return Err(error.note(first.span, "it is first given here"));
            }
            located.push((location, blend_src, &member.ty));
        }
    }
    let is_dual = matches!(located[..], [(0, Some(_), first), (0, Some(_), second)] if first == second);
    ensure!(
        is_dual || located.iter().all(|(_, blend_src, _)| blend_src.is_none()),
        span,
        "with '@blend_src', exactly two members must have a location: both '@location(0)', and of one type"
    );
    Ok(())
}

fn is_available(io: &Io, stage: ShaderStage, direction: Direction) -> bool {
    use Direction::{Input, Output};
    use ShaderStage::{Compute, Fragment, Vertex};
    let places: &[_] = match io {
        Io::Bound(Binding::Location { blend_src: Some(_), .. }) => &[(Fragment, Output)],
        Io::Bound(Binding::Location { .. }) => return stage != Compute,
        Io::Bound(Binding::BuiltIn(builtin)) => match builtin {
            BuiltIn::VertexIndex | BuiltIn::InstanceIndex => &[(Vertex, Input)],
            BuiltIn::ClipDistances => &[(Vertex, Output)],
            BuiltIn::Position { .. } => &[(Vertex, Output), (Fragment, Input)],
            BuiltIn::FrontFacing | BuiltIn::PrimitiveIndex | BuiltIn::SampleIndex => &[(Fragment, Input)],
            BuiltIn::FragDepth => &[(Fragment, Output)],
            BuiltIn::SampleMask => &[(Fragment, Input), (Fragment, Output)],
            BuiltIn::SubgroupInvocationId | BuiltIn::SubgroupSize => &[(Fragment, Input), (Compute, Input)],
            _ => &[(Compute, Input)],
        },
        Io::GlobalInvocationIndex | Io::WorkgroupIndex => &[(Compute, Input)],
    };
    places.contains(&(stage, direction))
}

/// What two inputs, or two outputs, must not share.
#[derive(PartialEq, Eq, Hash)]
enum Slot {
    Location(u32, Option<u32>),
    Position,
    Builtin(Io),
}

fn noun(direction: Direction) -> &'static str {
    if direction == Direction::Input { "input" } else { "output" }
}

/// Where `io` can be, as in "a vertex output or a fragment input".
fn places(io: &Io) -> String {
    let all = STAGES.into_iter().flat_map(|stage| [(stage, Direction::Input), (stage, Direction::Output)]);
    let available = all.filter(|&(stage, direction)| is_available(io, stage, direction));
    list(available.map(|(stage, direction)| format!("a {} {}", stage_name(stage), noun(direction))), "or")
}

/// Gives the place of the declaration that has each slot.
fn check_ports(
    function: &Function,
    stage: ShaderStage,
    direction: Direction,
    source: &str,
) -> Result<FastHashMap<Slot, Span>> {
    let mut slots = FastHashMap::default();
    let is_interpolated = matches!(
        (stage, direction),
        (ShaderStage::Vertex, Direction::Output) | (ShaderStage::Fragment, Direction::Input)
    );
    for port in function.ports(direction).iter().filter(|port| port.ty != Type::Void) {
        for (at, (member, ty, io)) in port.values().into_iter().enumerate() {
            let declared =
                if let Type::Struct(structure) = &port.ty { structure.members[at].span } else { port.span };
            let refuse = |problem: &str| match (member, direction) {
                (Some(name), _) if declared != Span::default() => {
                    error!(port.span, "the member '{name}' of '{}' {problem}", port.ty)
                        .note(declared, format!("'{name}' is declared here"))
                }
                (_, Direction::Input) => {
                    error!(port.span, "the input '{}' {problem}", &source[port.span.range()])
                }
                (_, Direction::Output) => error!(port.span, "the output of '{}' {problem}", function.name),
            };
            let Some(io) = io else {
                return Err(refuse(match (ty, stage) {
                    (Type::Struct(_), _) => "is a structure, which an input or an output cannot hold",
                    (_, ShaderStage::Compute) if direction == Direction::Output => {
                        "is not valid, since a compute shader returns nothing"
                    }
                    (_, ShaderStage::Compute) => "needs '@builtin'",
                    _ => "needs '@location' or '@builtin'",
                }));
            };
            if !is_available(io, stage, direction) {
                let error = refuse(&format!("cannot be a {} shader {}", stage_name(stage), noun(direction)));
                let attribute = match io {
                    Io::Bound(Binding::Location { blend_src: Some(_), .. }) => "'@blend_src'",
                    Io::Bound(Binding::Location { .. }) => "'@location'",
                    _ => "its built-in value",
                };
                return Err(error.hint(format!("{attribute} is only for {}", places(io))));
            }
            let slot = match *io {
                Io::Bound(Binding::Location { location, blend_src, interpolation, .. }) => {
                    let must_be_flat = is_interpolated && ty.leaf().is_some_and(Scalar::is_integer);
                    if must_be_flat && interpolation != Some(Interpolation::Flat) {
                        return Err(refuse("is an integer, and needs '@interpolate(flat)'"));
                    }
                    Slot::Location(location, blend_src)
                }
                Io::Bound(Binding::BuiltIn(BuiltIn::Position { .. })) => Slot::Position,
                _ => Slot::Builtin(io.clone()),
            };
            if let Some(first) = slots.insert(slot, declared) {
                let error = match io {
                    Io::Bound(Binding::Location { location, .. }) => {
                        refuse(&format!("repeats '@location({location})'"))
                    }
                    _ => refuse("repeats a built-in value"),
                };
                return Err(error.note(first, "it is first given here"));
            }
        }
    }
    Ok(slots)
}

fn check_interface(function: &Function, stage: ShaderStage, source: &str) -> Result<()> {
    check_ports(function, stage, Direction::Input, source)?;
    let outputs = check_ports(function, stage, Direction::Output, source)?;
    let is_complete = stage != ShaderStage::Vertex || outputs.contains_key(&Slot::Position);
    ensure!(
        is_complete,
        function.result.span,
        "a vertex shader must return '@builtin(position)', as a 'vec4f' or as a member of a structure"
    );
    Ok(())
}

impl<'s> Checker<'_, 's> {
    /// Adds the function just checked to the entry points, if it is one.
    pub(super) fn entry_point(&mut self, function: usize, attributes: &[Attribute<'s>]) -> Result<()> {
        let Function { stage, span, .. } = self.program.functions[function];
        let is_compute = stage == Some(ShaderStage::Compute);
        let workgroup_size = match (attribute::find(attributes, "workgroup_size"), is_compute) {
            (Some(attribute), true) => self.workgroup_size(attribute)?,
            (Some(attribute), false) => bail!(attribute.name.span, "'@workgroup_size' needs '@compute'"),
            (None, true) => {
                bail!(span, "a compute shader needs '@workgroup_size', as in '@workgroup_size(64)'")
            }
            (None, false) => Vec::new(),
        };
        let subgroup_size = self.subgroup_size(attributes, is_compute)?;
        let Some(stage) = stage else { return Ok(()) };
        check_interface(&self.program.functions[function], stage, self.source)?;

        let mut entry = EntryPoint {
            function,
            stage,
            workgroup_size,
            subgroup_size,
            variables: Vec::new(),
            overrides: Vec::new(),
        };
        for declaration in self.graph.reach(self.current, self.budget, span)? {
            let restriction =
                STAGES.iter().zip(self.restrictions[declaration]).find(|(other, _)| **other == stage);
            if let Some((_, Some(word))) = restriction {
                return Err(self.wrong_stage(word, declaration, stage));
            }
            match self.meanings[declaration] {
                Meaning::Expr(Expr { op: Op::Global(variable), .. }) => entry.variables.push(variable),
                Meaning::Expr(Expr { op: Op::Override(index), .. }) => entry.overrides.push(index),
                _ => {}
            }
        }
        entry.overrides.sort_unstable();
        self.check_resources(&entry)?;
        self.program.entry_points.push(entry);
        Ok(())
    }

    fn check_resources(&self, entry: &EntryPoint) -> Result<()> {
        let function = &self.program.functions[entry.function].name;
        // An `immediate` variable has no binding, so two of them meet at `None`.
        let mut owners = FastHashMap::default();
        for variable in entry.variables.iter().map(|&index| &self.program.variables[index]) {
            if (variable.binding.is_some() || variable.view.space == Space::Immediate)
                && let Some(other) = owners.insert(variable.binding, variable)
            {
                let conflict = match variable.binding {
                    Some(naga::ResourceBinding { group, binding }) => {
                        format!("both have '@group({group}) @binding({binding})'")
                    }
                    None => "are both 'immediate'".into(),
                };
                let error = error!(
                    variable.span,
                    "'{function}' uses '{}' and '{}', which {conflict}", other.name, variable.name
                );
                return Err(error.note(other.span, format!("'{}' is declared here", other.name)));
            }
        }
        Ok(())
    }

    fn workgroup_size(&mut self, attribute: &Attribute<'s>) -> Result<Vec<Expr>> {
        let sizes = attribute.arguments.iter().map(|size| self.value(size)).collect::<Result<Vec<_>>>()?;
        let scalar =
            common_leaf(&sizes).filter(|scalar| scalar.is_integer()).map_or(Scalar::I32, Scalar::concrete);
        let check = |size| {
            let size = self.convert_as(size, &Type::Scalar(scalar), || "this workgroup size".into())?;
            self.require_phase(&size, Phase::Override, "a workgroup size")?;
            if let Some(value @ ..=0) = size.value().map(|value| value.int()) {
                bail!(size.span, "a workgroup size must be positive, and is {value}");
            }
            Ok(size)
        };
        sizes.into_iter().map(check).collect()
    }
}
