//! What an entry point takes, returns and reaches: <https://www.w3.org/TR/WGSL/#entry-points>.

use naga::{Binding, BuiltIn, FastHashMap, FastHashSet, Interpolation, ShaderStage};

use super::constructor::common_leaf;
use super::{Checker, Meaning, STAGES, attribute};
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::syntax::ast::{Attribute, Word};
use crate::tree::{Direction, EntryPoint, Expr, Function, Io, Op, Phase, Port, stage_name};
use crate::types::{Scalar, Space, Struct, Type};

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
    let mut seen = FastHashSet::default();
    for member in &structure.members {
        if let Some(Io::Bound(Binding::Location { location, blend_src, .. })) = member.io {
            ensure!(seen.insert((location, blend_src)), span, "two members have '@location({location})'");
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

fn check_ports(ports: &[Port], stage: ShaderStage, direction: Direction) -> Result<FastHashSet<Slot>> {
    let mut slots = FastHashSet::default();
    let noun = if direction == Direction::Input { "input" } else { "output" };
    let is_interpolated = matches!(
        (stage, direction),
        (ShaderStage::Vertex, Direction::Output) | (ShaderStage::Fragment, Direction::Input)
    );
    for port in ports.iter().filter(|port| port.ty != Type::Void) {
        for (member, ty, io) in port.values() {
            let what =
                || member.map_or_else(|| format!("this {noun}"), |name| format!("the member '{name}'"));
            let Some(io) = io else { bail!(port.span, "{} needs '@location' or '@builtin'", what()) };
            ensure!(
                is_available(io, stage, direction),
                port.span,
                "{} cannot be a {} shader {noun}",
                what(),
                stage_name(stage)
            );
            let slot = match *io {
                Io::Bound(Binding::Location { location, blend_src, interpolation, .. }) => {
                    let must_be_flat = is_interpolated && ty.leaf().is_some_and(Scalar::is_integer);
                    let is_flat = interpolation == Some(Interpolation::Flat);
                    ensure!(
                        is_flat || !must_be_flat,
                        port.span,
                        "{} is an integer, and needs '@interpolate(flat)'",
                        what()
                    );
                    Slot::Location(location, blend_src)
                }
                Io::Bound(Binding::BuiltIn(BuiltIn::Position { .. })) => Slot::Position,
                _ => Slot::Builtin(io.clone()),
            };
            ensure!(
                slots.insert(slot),
                port.span,
                "{} repeats the location or built-in value of another",
                what()
            );
        }
    }
    Ok(slots)
}

fn check_interface(function: &Function, stage: ShaderStage) -> Result<()> {
    check_ports(&function.parameters, stage, Direction::Input)?;
    let outputs = check_ports(std::slice::from_ref(&function.result), stage, Direction::Output)?;
    let is_complete = stage != ShaderStage::Vertex || outputs.contains(&Slot::Position);
    ensure!(is_complete, function.result.span, "a vertex shader must return '@builtin(position)'");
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
            (None, true) => bail!(span, "a compute shader needs '@workgroup_size'"),
            (None, false) => Vec::new(),
        };
        let Some(stage) = stage else { return Ok(()) };
        check_interface(&self.program.functions[function], stage)?;

        let mut entry =
            EntryPoint { function, stage, workgroup_size, variables: Vec::new(), overrides: Vec::new() };
        for declaration in self.graph.reach(self.current, self.budget, span)? {
            let restriction =
                STAGES.iter().zip(self.restrictions[declaration]).find(|(other, _)| **other == stage);
            if let Some((_, Some(Word { text, span }))) = restriction {
                let name = &self.program.functions[function].name;
                bail!(span, "'{text}' cannot be used by the {} shader '{name}'", stage_name(stage));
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
                && let Some(other) = owners.insert(variable.binding, &variable.name)
            {
                let conflict = if variable.binding.is_some() {
                    "have the same group and binding"
                } else {
                    "are both 'immediate'"
                };
                bail!(variable.span, "'{function}' uses '{other}' and '{}', which {conflict}", variable.name);
            }
        }
        Ok(())
    }

    fn workgroup_size(&mut self, attribute: &Attribute<'s>) -> Result<Vec<Expr>> {
        let sizes = attribute.arguments.iter().map(|size| self.value(size)).collect::<Result<Vec<_>>>()?;
        let scalar =
            common_leaf(&sizes).filter(|scalar| scalar.is_integer()).map_or(Scalar::I32, Scalar::concrete);
        let check = |size| {
            let size = self.convert(size, &Type::Scalar(scalar))?;
            ensure!(
                size.phase != Phase::Runtime,
                size.span,
                "this must be a const-expression or an override-expression"
            );
            ensure!(
                size.value().is_none_or(|value| value.int() > 0),
                size.span,
                "a workgroup size must be positive"
            );
            Ok(size)
        };
        sizes.into_iter().map(check).collect()
    }
}
