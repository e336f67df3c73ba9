//! What was probably meant, where the parser or the lexer stops. This looks only at the tokens around that
//! place, and only after the error is certain, so it has no say in what is accepted.

use super::Parser;
use super::lexer::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span, error};
use crate::message::is_line_break;
use crate::wording::{any_of, closest, did_you_mean, foreign};

const DECLARATIONS: [&str; 7] = ["fn", "var", "const", "override", "struct", "alias", "const_assert"];
const STATEMENTS: [&str; 10] =
    ["let", "var", "const", "return", "if", "else", "for", "while", "loop", "switch"];
const SELECT: &str = "write 'select(if_false, if_true, condition)'";

/// For a character that starts no token.
#[cold]
pub fn invalid_character(source: &str, span: Span) -> Box<Diagnostic> {
    let character = source[span.range()].chars().next().unwrap_or_default();
    let instead = |plain: char| Some(format!("write a plain '{plain}'"));
    let advice = match character {
        '\u{feff}' => return error!(span, "a byte order mark (BOM, U+FEFF) is not valid WGSL; remove it"),
        '?' => Some(format!("WGSL has no '?:', so {SELECT}")),
        '#' => Some(
            "WGSL has no preprocessor, so use 'const' or 'override', and join files in JavaScript".into(),
        ),
        '$' => Some("JavaScript fills in '${…}' only between backticks".into()),
        '"' | '\'' | '`' => Some("WGSL has no strings".into()),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => instead('-'),
        '×' => instead('*'),
        '；' | '\u{37e}' => instead(';'),
        '，' => instead(','),
        _ if character.is_whitespace() => Some("write a plain space".into()),
        _ => None,
    };
    // Rust escapes just the characters that cannot be seen, and a few of ASCII.
    let is_visible = character.is_ascii_graphic() || character.escape_debug().len() == 1;
    let code = format!("U+{:04X}", character as u32);
    let shown = if is_visible { format!("'{character}' ({code})") } else { code };
    error!(span, "invalid character {shown}").hint(advice)
}

/// The type `name` as WGSL would have it in a declaration.
fn declared_type(name: &str) -> String {
    match name {
        "vec2" | "vec3" | "vec4" => format!("{name}f"),
        _ => foreign::type_name(name).unwrap_or_else(|| name.to_owned()),
    }
}

impl<'s> Parser<'s, '_> {
    /// The token `offset` places from the next.
    fn near(&self, offset: isize) -> Option<Token> {
        self.tokens.get(self.at.checked_add_signed(offset)?).copied()
    }

    fn near_text(&self, offset: isize) -> &'s str {
        self.near(offset).map_or("", |token| &self.source[token.span.range()])
    }

    fn is_word(&self, offset: isize) -> bool {
        self.near(offset).is_some_and(|token| token.kind == Kind::Word)
    }

    /// What is between the last token and the next.
    pub(super) fn gap(&self) -> &'s str {
        &self.source[self.near(-1).map_or(0, |last| last.span.end as usize)..self.peek().span.start as usize]
    }

    /// The error for a next token that is not what is `expected`.
    #[cold]
    pub(super) fn explain(&self, expected: &str) -> Box<Diagnostic> {
        let error = match self.peek() {
            Token { kind: Kind::Invalid, span } => return invalid_character(self.source, span),
            Token { kind: Kind::End, span } => {
                error!(span, "expected {expected}, found the end of the shader")
            }
            Token { span, .. } => error!(span, "expected {expected}, found '{}'", self.peek_text()),
        };
        let lacks_separator = matches!(expected, "';'" | "',' or '}'") && self.gap().contains(is_line_break);
        if let Some(last) = self.near(-1).filter(|_| lacks_separator) {
            return error.note(last.span, format!("the {} belongs after this", &expected[..3]));
        }
        let advice = match expected {
            "a declaration" => Some(self.declaration_advice()),
            "an assignment" => self.statement_advice(),
            "an expression" => self.operand_advice(),
            _ => self.mark_advice(expected).or_else(|| self.operator_advice()),
        };
        let is_in_function = self.scopes.braces > 0;
        let open = match expected {
            "')'" | "']'" | "',' or ')'" if matches!(self.peek_text(), ";" | "{" | "}" | "") => {
                self.open_bracket(b"([", b")]")
            }
            _ if self.peek().kind == Kind::End || (is_in_function && self.near_text(-1) == "fn") => {
                self.open_bracket(b"{", b"}")
            }
            _ => None,
        };
        match open {
            Some(span) => {
                error.hint(advice).note(span, format!("this '{}' is still open", &self.source[span.range()]))
            }
            None => error.hint(advice),
        }
    }

    /// The innermost of the `opening` brackets that the next token is in.
    fn open_bracket(&self, opening: &[u8], closing: &[u8]) -> Option<Span> {
        let mut depth = 0;
        let found = self.tokens[..self.at].iter().rfind(|token| {
            if let Kind::Mark(mark) = token.kind {
                depth += i32::from(closing.contains(&mark)) - i32::from(opening.contains(&mark));
            }
            depth < 0
        });
        found.map(|token| token.span)
    }

    fn declaration_advice(&self) -> String {
        let [found, next, third] = [0, 1, 2].map(|offset| self.near_text(offset));
        match (found, next) {
            ("}", _) => "every '{' before it is already closed".into(),
            ("[", _) => "an attribute is written with '@', as in '@vertex' or '@location(0)'".into(),
            ("type" | "typedef" | "using", _) => "write 'alias Name = Type;'".into(),
            ("uniform" | "cbuffer", _) => "write '@group(0) @binding(0) var<uniform> name: Type;'".into(),
            ("layout" | "in" | "out" | "varying" | "attribute", _) => {
                "an input or an output is a parameter or the result of an entry point, with '@location', \
                 and a resource is a 'var' with '@group' and '@binding'"
                    .into()
            }
            ("shared" | "groupshared", _) => "write 'var<workgroup> name: Type;'".into(),
            ("precision", _) => "WGSL has no precision qualifiers".into(),
            ("import" | "use", _) => "WGSL has no imports, so join files in JavaScript".into(),
            ("return" | "if" | "for" | "while" | "loop" | "switch", _) | (_, "=") => {
                "a statement must be in a function".into()
            }
            _ if self.is_word(0) && self.is_word(1) && third == "(" => {
                match foreign::type_name(found).is_some() || found.starts_with("vec") {
                    true => format!("write 'fn {next}(…) -> {}'", declared_type(found)),
                    false => format!("write 'fn {next}(…)'"),
                }
            }
            _ => did_you_mean(found, DECLARATIONS)
                .unwrap_or_else(|| format!("one starts with {}", any_of(DECLARATIONS))),
        }
    }

    /// The parser has read an operand at the start of a statement.
    fn statement_advice(&self) -> Option<String> {
        let (last, found) = (self.near_text(-1), self.peek_text());
        let is_alone = self.is_word(-1) && matches!(self.near_text(-2), ";" | "{" | "}" | "(");
        let meant = closest(last, STATEMENTS.into_iter().chain(["break", "continue", "discard"]))
            .filter(|_| foreign::type_name(last).is_none());
        let advice = match (is_alone.then_some(last), found) {
            (Some("elif" | "elseif" | "elsif"), _) => "write 'else if'",
            (Some("else"), _) => "'else' must follow the '}' of an 'if'",
            (Some("do"), _) => "write 'loop { … continuing { break if !condition; } }'",
            (Some("case" | "default"), _) => "a case must be directly in a 'switch'",
            (Some(keyword @ ("fn" | "struct" | "alias" | "override")), _) => {
                return Some(format!(
                    "'{keyword}' is valid only at module scope, so a '}}' may be missing before it"
                ));
            }
            (Some(word), _) if meant.is_some() => {
                return meant.map(|keyword| format!("did you mean '{keyword}' for '{word}'?"));
            }
            (Some(ty), name) if self.is_word(0) => {
                return Some(format!("write 'var {name}: {}'", declared_type(ty)));
            }
            (Some(name), ":") => return Some(format!("write 'var {name}: …' to declare it")),
            (_, "==") => "'==' compares, and '=' assigns",
            (_, "(") => return self.operator_advice(),
            _ => "an expression alone is not a statement, so give it to 'return', 'let' or '_ ='",
        };
        Some(advice.into())
    }

    fn operand_advice(&self) -> Option<String> {
        let [before, last, found, next] = [-2, -1, 0, 1].map(|offset| self.near_text(offset));
        let advice = match (before, last, found, next) {
            (_, "+", "+", _) | (_, _, "+", "+") | ("-", "-", ";" | ")" | "]", _) => {
                "'++' and '--' follow a variable, as a statement of their own"
            }
            (_, "==" | "!=", "=", _) => return Some(format!("write '{last}'")),
            (_, ">>", ">", _) => "'>>' of a 'u32' shifts zeros in",
            (_, _, "+", _) => "WGSL has no unary '+'",
            (_, _, "[", _) => "write 'array(a, b, …)'",
            (_, "=", "{", _) => "write a constructor, such as 'array(a, b, …)' or 'Name(a, b, …)'",
            _ => return None,
        };
        Some(advice.into())
    }

    /// A particular mark is missing from a declaration or a statement.
    fn mark_advice(&self, expected: &str) -> Option<String> {
        let [before, last, found] = [-2, -1, 0].map(|offset| self.near_text(offset));
        let advice = match (expected, before, last, found) {
            ("':'", _, "in" | "out" | "inout", _) if self.is_word(0) => {
                "parameters are values, and one that is written to is a 'ptr<function, T>'"
            }
            ("':'", _, ty, name) if self.is_word(0) => {
                return Some(format!("write '{name}: {}'", declared_type(ty)));
            }
            ("':'", _, name, _) => return Some(format!("'{name}' needs a type, as in '{name}: f32'")),
            ("';'", keyword @ ("const" | "let" | "var"), ty, name) if self.is_word(0) => {
                return Some(format!("write '{keyword} {name}: {}'", declared_type(ty)));
            }
            ("',' or '}'", .., ";") => "members are separated by commas",
            ("'('", _, "for", _) => "write 'for (var i = 0; i < count; i++)'",
            ("'{'", _, ")", ":") => "a return type follows '->'",
            ("'{'", _, ":", _) => "the body of a case needs braces, and no 'break'",
            ("'{'" | "')'", .., "=") => "'=' assigns, and '==' compares",
            ("'{'", .., word) if self.is_word(0) && !matches!(word, "as" | "and" | "or") => {
                "a body needs braces, even around one statement"
            }
            (_, ":", ty, "[") => return Some(format!("write 'array<{}, N>'", declared_type(ty))),
            ("';'", .., "<") => "this '<' has no matching '>'",
            ("';'", .., ")") if self.open_bracket(b"(", b")").is_none() => {
                "every '(' before it is already closed"
            }
            ("';'", .., ",") => "each declaration or assignment is a statement of its own",
            ("a name", _, "var", "<") => "this '<' has no matching '>'",
            _ => return None,
        };
        Some(advice.into())
    }

    /// An expression has ended at something that continues one in another language.
    fn operator_advice(&self) -> Option<String> {
        let [object, before, last, found, next] = [-3, -2, -1, 0, 1].map(|offset| self.near_text(offset));
        let follows_number =
            self.near(-1).is_some_and(|token| token.kind == Kind::Number) && self.gap().is_empty();
        Some(match (before, last, found) {
            (_, "if", _) => format!("'if' is not an expression, so {SELECT}"),
            (_, "new", _) => "a constructor is called without 'new'".into(),
            (.., "as") => format!("a conversion is written '{}(…)'", declared_type(next)),
            (.., "and") => "write '&&'".into(),
            (.., "or") => "write '||'".into(),
            (_, _, "->") => "members are reached with '.', even through a pointer".into(),
            (".", name, "(") if object == "Math" => format!("write '{name}(…)', without 'Math.'"),
            (".", name, "(") => {
                let instead =
                    foreign::function(name).unwrap_or_else(|| format!("call a function, as in '{name}(…)'"));
                format!("WGSL has no methods; {instead}")
            }
            (ty, ")", _)
                if object == "("
                    && !self.is_word(-4)
                    && matches!(&*declared_type(ty), "f32" | "i32" | "u32" | "f16") =>
            {
                format!("a conversion is written '{}(…)'", declared_type(ty))
            }
            ("=" | "return", name, "{") if self.is_word(-1) => {
                format!("write '{name}(…)', with a value for each member in order")
            }
            _ if follows_number && matches!(self.peek().kind, Kind::Word | Kind::Number) => {
                "a number's only suffixes are 'i' and 'u' for integers, and 'f' and 'h'".into()
            }
            _ => return None,
        })
    }

    /// For the next operator, which cannot follow the one before it.
    #[cold]
    pub(super) fn needs_parentheses(&self, operand: Span) -> Box<Diagnostic> {
        let mut depth = 0;
        let within =
            self.tokens[..self.at].iter().rev().take_while(|token| token.span.start >= operand.start);
        let outermost = within.filter(|token| {
            depth += i32::from(matches!(token.kind, Kind::Mark(b')' | b']')))
                - i32::from(matches!(token.kind, Kind::Mark(b'(' | b'[')));
            depth == 0 && matches!(token.kind, Kind::Operator(_))
        });
        let texts = outermost.map(|token| &self.source[token.span.range()]);
        // Of those that bind as loosely, the nearest is the one that the next operator conflicts with.
        let first = texts.min_by_key(|&text| binding(text)).unwrap_or_default();
        let second = self.peek_text();
        let error = error!(self.peek().span, "'{second}' needs parentheses to be mixed with '{first}'");
        match binding(first) == COMPARISON && binding(second) == COMPARISON {
            true => error.hint(format!("comparisons do not chain, so write 'a {first} b && b {second} c'")),
            false => error.hint(format!("write '(a {first} b) {second} c' or 'a {first} (b {second} c)'")),
        }
    }
}

const COMPARISON: u8 = 2;

/// How tightly an operator holds its operands.
fn binding(operator: &str) -> u8 {
    match operator {
        "&&" | "||" => 0,
        "&" | "|" | "^" => 1,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => COMPARISON,
        "<<" | ">>" => 3,
        "+" | "-" => 4,
        _ => 5,
    }
}
