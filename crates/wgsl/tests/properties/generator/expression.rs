//! Expressions of a given type, mostly from templates.
//!
//! In a template, `#` is the name of the wanted type, and `$` with a letter is an operand:
//!
//! | Letter          | Type                                                              |
//! | --------------- | ----------------------------------------------------------------- |
//! | `T`, `S`        | the wanted type, and its scalar type                              |
//! | `B` `I` `U` `F` | `bool`, `i32`, `u32` and `f32`, as wide as the wanted type        |
//! | `b` `i` `u` `f` | the same as scalars                                               |
//! | `N`             | numbers of any type, as wide as the wanted type                   |
//! | `V`             | a vector of any width, of the wanted scalar type                  |
//! | `2`, `4`        | `vec2f` and `vec4f`                                               |
//! | `R`             | the wanted type, mostly with a call in it to avert a domain error |

use super::types::Scalar::{Bool, F16, F32, I32, U32};
use super::types::{Scalar, Type};
use super::{CONSTANT, Function, Generator, Name, Stage};

/// Whether some templates give a result of this width and scalar type, in this stage.
type Applies = fn(usize, Scalar, Stage) -> bool;

/// Templates are separated by semicolons.
const TEMPLATES: &[(Applies, &str)] = &[
    (|_, _, _| true, "select($T, $T, $B); select($T, $T, $b); #($N); #($B); #($S)"),
    (
        |_, scalar, _| scalar != Bool,
        "($T + $T); ($T - $S); ($S * $T); ($T * 2); ($T / $R); ($S % $R); ($T / 3); abs($T); min($T, $T);
        max($T, $T); clamp($T, $R, $T)",
    ),
    (|width, scalar, _| width == 1 && scalar != Bool, "dot($V, $V); $V.y; $V[$i & 1]"),
    (|_, scalar, _| matches!(scalar, I32 | F32 | F16), "(-$T); sign($T)"),
    (
        |_, scalar, _| matches!(scalar, I32 | U32),
        "(~$T); ($T & $T); ($T | $T); ($T ^ $T); ($R << $U); ($T >> $U); countOneBits($T); reverseBits($T);
        countLeadingZeros($T); countTrailingZeros($T); firstLeadingBit($T); firstTrailingBit($T);
        extractBits($T, $u, $u); insertBits($T, $T, $u, $u); bitcast<#>($F); bitcast<#>($U)",
    ),
    (
        |_, scalar, _| matches!(scalar, F32 | F16),
        "sin($T); tanh($T); acosh($R); log2($R); exp($T); inverseSqrt($R); floor($T); round($T); fract($T);
        saturate($T); degrees($T); pow($R, $T); atan2($T, $T); step($T, $T); fma($T, $T, $T); mix($T, $T, $T);
        mix($T, $T, $S); smoothstep($R, $T, $T); ldexp($T, $I); modf($T).whole; frexp($T).fract",
    ),
    (|width, scalar, _| width == 1 && matches!(scalar, F32 | F16), "length($V); length($T); distance($V, $V)"),
    (
        |width, scalar, _| width > 1 && matches!(scalar, F32 | F16),
        "normalize($R); reflect($T, $T); refract($T, $T, $S); faceForward($T, $T, $T)",
    ),
    (|width, scalar, _| width == 3 && matches!(scalar, F32 | F16), "cross($T, $T)"),
    (|_, scalar, _| scalar == F32, "quantizeToF16($T); bitcast<#>($U)"),
    (|_, scalar, _| scalar == I32, "frexp($F).exp"),
    (|_, scalar, _| scalar == Bool, "(!$T); ($T & $T); ($T | $T); ($T != $T); ($N == $N); (($N) <= ($N))"),
    (|width, scalar, _| (width, scalar) == (1, Bool), "($T && $T); ($T || $T); all($V); any($V); any($T)"),
    (|width, scalar, _| (width, scalar) == (1, I32), "dot4I8Packed($u, $u); unpack4xI8($u).z"),
    (
        |width, scalar, _| (width, scalar) == (1, U32),
        "pack4x8snorm($4); pack2x16float($2); pack4xI8Clamp(vec4($i)); pack4xU8(vec4($u)); dot4U8Packed($u, $u);
        textureNumLayers(depths); textureDimensions(image, $i).x; bitcast<u32>(vec2h($2))",
    ),
    (|width, scalar, _| (width, scalar) == (2, F16), "bitcast<#>($f)"),
    (|width, scalar, _| (width, scalar) == (2, F32), "unpack2x16float($u); unpack2x16snorm($u)"),
    (
        |width, scalar, _| (width, scalar) == (4, F32),
        "unpack4x8unorm($u); textureLoad(image, vec2($i), $u); textureLoad(video, vec2($u));
        textureSampleLevel(image, filtering, $2, $f, vec2(-8, 7)); textureGather(1u, image, filtering, $2);
        textureSampleGrad(image, filtering, $2, $2, $2); textureSampleBaseClampToEdge(video, filtering, $2);
        textureGatherCompare(depths, comparing, $2, $i, $f, vec2i())",
    ),
    (|_, scalar, stage| scalar == F32 && stage == Stage::Fragment, "dpdx($T); fwidthCoarse($T)"),
    (
        |width, scalar, stage| (width, scalar, stage) == (1, F32, Stage::Fragment),
        "textureSample(depths, filtering, $2, $u); textureSampleBias(image, filtering, $2, $f).a;
        textureSampleCompare(depths, comparing, $2, $i, $f)",
    ),
    (
        |_, scalar, stage| scalar != Bool && stage != Stage::Vertex,
        "subgroupAdd($T); subgroupMin($T); subgroupExclusiveMul($T); subgroupBroadcast($T, 5);
        subgroupShuffle($T, $i); subgroupShuffleXor($T, $u); quadBroadcast($T, 2u); quadSwapY($T)",
    ),
    (
        |width, scalar, stage| (width, scalar) == (1, Bool) && stage != Stage::Vertex,
        "subgroupElect(); subgroupAll($b); atomicCompareExchangeWeak(&buffer.level, $i, $i).exchanged",
    ),
    (
        |width, scalar, stage| (width, scalar) == (1, U32) && stage != Stage::Vertex,
        "arrayLength(&buffer.rest); buffer.rest[$u]; atomicLoad(&buffer.count); atomicAdd(&buffer.count, $u);
        subgroupBallot($b).x",
    ),
];

impl Generator<'_> {
    /// An expression with at most `depth` levels of operators.
    pub fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let made = match self.below(if depth == 0 { 3 } else { 10 }) {
            0 => None,
            1..=3 => self.read(ty, depth.saturating_sub(1)),
            4 => self.call(|function| function.result.as_ref() == Some(ty), depth - 1),
            5 => Some(self.construct(ty, depth - 1)),
            _ => Some(self.operation(ty, depth - 1)),
        };
        made.unwrap_or_else(|| self.literal(ty))
    }

    fn construct(&mut self, ty: &Type, depth: usize) -> String {
        let parts = match *ty {
            Type::Vector(width @ 3.., scalar) if self.one_in(2) => {
                vec![Type::Vector(width - 2, scalar), Type::Vector(2, scalar)]
            }
            _ => ty.parts(),
        };
        let parts: Vec<_> = parts.iter().map(|part| self.expression(part, depth)).collect();
        format!("{ty}({})", parts.join(", "))
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        match *ty {
            Type::Vector(width @ 2.., scalar @ (F32 | F16)) if self.one_in(6) => {
                let inner = 2 + self.below(3);
                self.product(&Type::Matrix(inner, width, scalar), &Type::Vector(inner, scalar), depth)
            }
            Type::Vector(width, scalar) if self.one_in(8) => {
                let vector = self.expression(&Type::Vector(4, scalar), depth);
                format!("{vector}.{}", &self.pick(&["wzyx", "rrgg"])[..width])
            }
            Type::Vector(width, scalar) => {
                let rows = TEMPLATES.iter().filter(|(applies, _)| applies(width, scalar, self.stage));
                let templates: Vec<_> = rows.flat_map(|(_, templates)| templates.split(';')).collect();
                let template = self.pick(&templates);
                self.fill(template.trim(), (width, scalar), depth)
            }
            Type::Matrix(columns, rows, scalar) => match self.below(5) {
                0 => format!("({} - {})", self.expression(ty, depth), self.expression(ty, depth)),
                1 => format!("transpose({})", self.expression(&Type::Matrix(rows, columns, scalar), depth)),
                2 => format!("{ty}({})", self.expression(&Type::Matrix(columns, rows, F16), depth)),
                3 => self.product(ty, &Type::scalar(scalar), depth),
                _ => self.product(&Type::Matrix(2, rows, scalar), &Type::Matrix(columns, 2, scalar), depth),
            },
            _ => {
                let pair = Type::Array(2, Box::new(ty.clone()));
                self.construct(&pair, depth) + &self.part(&pair, 0, depth)
            }
        }
    }

    fn product(&mut self, left: &Type, right: &Type, depth: usize) -> String {
        format!("({} * {})", self.expression(left, depth), self.expression(right, depth))
    }

    pub fn fill(&mut self, template: &str, (width, scalar): (usize, Scalar), depth: usize) -> String {
        let wanted = Type::Vector(width, scalar);
        let numbers = Type::Vector(width, self.pick(&Scalar::NUMBERS));
        let vector = Type::Vector(2 + self.below(3), scalar);
        let template = template.replace('#', &wanted.to_string());
        let mut pieces = template.split('$');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, piece| {
            let (letter, rest) = piece.split_at(1);
            let ty = match letter {
                "T" | "R" => wanted.clone(),
                "S" => Type::scalar(scalar),
                "N" => numbers.clone(),
                "V" => vector.clone(),
                "2" => Type::Vector(2, F32),
                "4" => Type::Vector(4, F32),
                _ => {
                    let at = "BIUFbiuf".find(letter).expect("the letter stands for a type");
                    Type::Vector(if at < 4 { width } else { 1 }, [Bool, I32, U32, F32][at % 4])
                }
            };
            let operand = self.expression(&ty, depth);
            match letter {
                "R" if !self.one_in(4) => {
                    format!("{text}({operand} + {}(late())){rest}", Type::scalar(scalar))
                }
                _ => text + &operand + rest,
            }
        })
    }

    /// What selects the part `at` of `ty`, or another of the same type.
    fn part(&mut self, ty: &Type, at: usize, depth: usize) -> String {
        let count = ty.parts().len();
        match (ty, self.below(4)) {
            (Type::Struct(..), _) => format!(".m{at}"),
            (Type::Vector(..), 0) => format!(".{}", &"xyzw"[at..=at]),
            (_, 0 | 1) => format!("[{at}]"),
            (_, 2) => format!("[{} % {count}]", self.expression(&Type::scalar(U32), depth)),
            // Unlike a constant, a `let` or a variable may be out of bounds.
            _ => {
                let is_index =
                    |name: &&Name| name.ty == Type::scalar(I32) && !name.text.starts_with(CONSTANT);
                let names: Vec<_> =
                    self.scope.iter().filter(is_index).map(|name| name.text.clone()).collect();
                format!("[{}]", self.pick_any(&names).unwrap_or("late()".into()))
            }
        }
    }

    /// `name`, or a part of it, reached through types that lead to the one that is wanted.
    fn descend(&mut self, name: Name, leads_there: &dyn Fn(&Type) -> bool, depth: usize) -> String {
        let parts = name.ty.parts();
        let leads: Vec<_> = (0..parts.len()).filter(|&at| leads_there(&parts[at])).collect();
        let Some(at) = self.pick_any(&leads) else { return name.text };
        let text = name.text + &self.part(&name.ty, at, depth);
        self.descend(Name { text, ty: parts[at].clone(), ..name }, leads_there, depth)
    }

    fn read(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let names: Vec<_> = self.scope.iter().rev().filter(|name| name.ty.holds(ty)).cloned().collect();
        let name = self.pick_any(&names)?;
        Some(self.descend(name, &|part| part.holds(ty), depth))
    }

    /// A variable that `suits`, or a part of one that has an address.
    pub fn any_place(&mut self, suits: fn(&Name) -> bool) -> Option<Name> {
        let names: Vec<_> =
            self.scope.iter().filter(|name| name.space.is_some() && suits(name)).cloned().collect();
        let mut place = self.pick_any(&names)?;
        while !matches!(place.ty, Type::Vector(..)) && !self.one_in(3) {
            let parts = place.ty.parts();
            let at = self.below(parts.len());
            place.text += &self.part(&place.ty, at, 1);
            place.ty = parts[at].clone();
        }
        Some(place)
    }

    /// A call of a function that `suits`, if there is one and its pointers have something to point to.
    pub fn call(&mut self, suits: impl Fn(&Function) -> bool, depth: usize) -> Option<String> {
        let functions: Vec<_> = self.functions.iter().filter(|function| suits(function)).cloned().collect();
        let Function { name, parameters, .. } = self.pick_any(&functions)?;
        let arguments = parameters.iter().map(|parameter| match parameter.space {
            None => Some(self.expression(&parameter.ty, depth)),
            Some(_) => {
                let fits =
                    |name: &&Name| name.space == parameter.space && name.ty.can_point_to(&parameter.ty);
                let names: Vec<_> = self.scope.iter().filter(fits).cloned().collect();
                let root = self.pick_any(&names)?;
                Some(format!("&{}", self.descend(root, &|part| part.can_point_to(&parameter.ty), depth)))
            }
        });
        Some(format!("{name}({})", arguments.collect::<Option<Vec<_>>>()?.join(", ")))
    }
}
