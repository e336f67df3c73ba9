//! Statements and function bodies.

use super::types::{Scalar, Type};
use super::{Generator, Name, Stage};

/// The most levels of operators in a statement's expression, and of blocks in a function.
const DEPTH: usize = 3;

/// The jumps that are allowed in a block.
#[derive(Clone, Copy)]
struct Jumps {
    breaks: bool,
    continues: bool,
    returns: bool,
}

const IN_FUNCTION: Jumps = Jumps { breaks: false, continues: false, returns: true };
const IN_CONTINUING: Jumps = Jumps { returns: false, ..IN_FUNCTION };

impl Generator<'_> {
    pub fn body(&mut self, result: Option<Type>) -> String {
        self.result = result;
        let statements = self.some(8, |this| this.statement(IN_FUNCTION, DEPTH));
        format!("{{\n{statements}{}\n}}", self.return_statement(DEPTH))
    }

    fn return_statement(&mut self, depth: usize) -> String {
        let value = self.result.clone().map(|ty| self.expression(&ty, depth));
        format!("return {};", value.unwrap_or_default())
    }

    /// Statements in a scope of their own, without its braces.
    fn block(&mut self, jumps: Jumps, depth: usize) -> String {
        let outer = self.scope.len();
        let statements = self.some(3, |this| this.statement(jumps, depth));
        self.scope.truncate(outer);
        statements
    }

    fn condition(&mut self) -> String {
        self.expression(&Type::scalar(Scalar::Bool), 2)
    }

    fn statement(&mut self, jumps: Jumps, depth: usize) -> String {
        let made = match self.below(if depth == 0 { 12 } else { 17 }) {
            0 => None,
            1..=3 => Some(self.declaration()),
            4..=6 => self.assignment(),
            7 => self.any_place(|_| true).map(|Name { text, ty, space }| {
                format!("let {} = &{text};", self.declare_pointer(&ty, space))
            }),
            8 | 9 => self.call(|_| true, 2).map(|call| call + ";"),
            10 => self.effect(),
            11 => self.jump(jumps),
            12 | 13 => Some(self.branch(jumps, depth - 1)),
            14 => Some(self.switch(jumps, depth - 1)),
            _ => Some(self.repeat(jumps, depth - 1)),
        };
        made.unwrap_or_else(|| {
            let ty = self.any_type();
            format!("_ = {};", self.expression(&ty, DEPTH))
        })
    }

    fn declaration(&mut self) -> String {
        let ty = self.any_type();
        if self.one_in(5) {
            return format!("var {}: {ty};", self.declare(&ty, Some("function")));
        }
        let value = self.expression(&ty, DEPTH);
        let (keyword, space) = self.pick(&[("let", None), ("var", Some("function"))]);
        format!("{keyword} {} = {value};", self.declare(&ty, space))
    }

    fn assignment(&mut self) -> Option<String> {
        let Name { mut text, mut ty, .. } = self.any_place(Name::is_writable)?;
        if let Type::Vector(width @ 2.., scalar) = ty
            && self.one_in(2)
        {
            let swizzle = self.pick(&["x", "yx", "zx", "wyz"][..width]);
            (text, ty) = (format!("{text}.{swizzle}"), Type::Vector(swizzle.len(), scalar));
        }
        let operator = match ty {
            Type::Vector(1, Scalar::I32 | Scalar::U32) if self.one_in(4) => return Some(text + "++;"),
            Type::Vector(_, Scalar::Bool) => self.pick(&["=", "&=", "|="]),
            Type::Vector(_, Scalar::U32) => self.pick(&["=", "+=", "^=", ">>=", "%="]),
            Type::Vector(..) => self.pick(&["=", "-=", "*=", "/="]),
            Type::Matrix(..) => self.pick(&["=", "+="]),
            _ => "=",
        };
        Some(format!("{text} {operator} {};", self.expression(&ty, DEPTH)))
    }

    /// A statement that only some stages allow.
    fn effect(&mut self) -> Option<String> {
        let own = match self.stage {
            Stage::Vertex => return None,
            Stage::Fragment => ["discard;", "if $b { discard; }", "if dpdy($f) > 0 { discard; }"],
            Stage::Compute => {
                ["atomicSub(&tickets, $u);", "workgroupBarrier();", "_ = workgroupUniformLoad(&tickets);"]
            }
        };
        let writes = [
            "buffer.rest[$u] = $u;",
            "atomicStore(&buffer.level, $i);",
            "textureStore(canvas, vec2($i), $4);",
        ];
        let template = self.pick(&[own, writes].concat());
        Some(self.fill(template, (1, Scalar::U32), 1))
    }

    fn jump(&mut self, jumps: Jumps) -> Option<String> {
        let jump = match self.below(3) {
            0 if jumps.continues => "continue;".into(),
            0 | 1 if jumps.breaks => "break;".into(),
            _ if jumps.returns => self.return_statement(1),
            _ => return None,
        };
        Some(match self.below(8) {
            // Enough for the function's returns to be flattened.
            7 => format!("if {} {{ {jump} }} ", self.condition()).repeat(17),
            5 | 6 => jump,
            _ => format!("if {} {{ {jump} }}", self.condition()),
        })
    }

    fn branch(&mut self, jumps: Jumps, depth: usize) -> String {
        let first = format!("if {} {{ {}}}", self.condition(), self.block(jumps, depth));
        match self.below(8) {
            0..=2 => first,
            3 | 4 => format!("{first} else {{ {}}}", self.block(jumps, depth)),
            5 => format!("{first} else {}", self.branch(jumps, 0)),
            6 => format!("{{ {first} }}"),
            // Enough for the chain to be flattened.
            _ => format!("{first}{} else {}", " else if late() > 0 {}".repeat(15), self.branch(jumps, 0)),
        }
    }

    fn switch(&mut self, jumps: Jumps, depth: usize) -> String {
        let ty = Type::scalar(self.pick(&[Scalar::I32, Scalar::U32]));
        let selector = self.expression(&ty, 2);
        let clauses: &[_] =
            self.pick(&[&["default"][..], &["case 0, 1", "default"], &["case 2, default, 3", "case 1"]]);
        let inside = Jumps { breaks: true, ..jumps };
        let cases: String =
            clauses.iter().map(|clause| format!("{clause} {{ {}}} ", self.block(inside, depth))).collect();
        format!("switch {selector} {{ {cases}}}")
    }

    fn repeat(&mut self, jumps: Jumps, depth: usize) -> String {
        let inside = Jumps { breaks: true, continues: true, ..jumps };
        let (outer, condition) = (self.scope.len(), self.condition());
        let text = match self.below(4) {
            0 => format!("while {condition} {{ {}}}", self.block(inside, depth)),
            1 => {
                let i = self.declare(&Type::scalar(Scalar::I32), Some("function"));
                format!("for (var {i} = 0; {i} < 4; {i}++) {{ {}}}", self.block(inside, depth))
            }
            2 => format!("loop {{ if {condition} {{ break; }} {}}}", self.block(inside, depth)),
            _ => {
                // The `continuing` block sees what the body declares before any `continue`.
                let (shared, body) = (self.declaration(), self.block(inside, depth));
                let (continuing, last) = (self.block(IN_CONTINUING, depth), self.condition());
                format!("loop {{ {shared} {body} continuing {{ {continuing} break if {last}; }} }}")
            }
        };
        self.scope.truncate(outer);
        text
    }
}
