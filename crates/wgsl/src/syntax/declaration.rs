//! Directives and module-scope declarations.
//!
//! Any attribute is read before any declaration, and `check` says which belong there. A diagnostic filter is
//! recorded when its range ends, the directives' last, which puts the nearest filter first in the list.

use naga::FastHashMap;

use super::Parser;
use super::ast::{Attribute, Declaration, DeclarationKind, Definition, Field, Function, Module, Word};
use super::lexer::Kind;
use crate::diagnostic::{Result, Span, bail, ensure};

impl<'s> Parser<'s, '_> {
    pub(super) fn module(&mut self) -> Result<Module<'s>> {
        let mut module = Module::default();
        let (mut controls, mut severities) = (Vec::new(), FastHashMap::default());
        let mut takes_directives = true;
        while self.peek().kind != Kind::End {
            let start = self.start();
            let outcome = match self.peek_text() {
                "enable" if takes_directives => self.extensions().map(|names| module.enables.extend(names)),
                "requires" if takes_directives => {
                    self.extensions().map(|names| module.requires.extend(names))
                }
                "diagnostic" if takes_directives => {
                    self.control(&mut severities).map(|control| controls.push(control))
                }
                ";" => {
                    takes_directives = false;
                    self.expect(b';')
                }
                _ => self.declaration().map(|declaration| {
                    takes_directives = false;
                    module.declarations.push(declaration);
                }),
            };
            outcome.or_else(|error| self.recover_declaration(start, error))?;
        }
        self.add_filters(&controls, Span::new(0, self.source.len()))?;
        module.filters = std::mem::take(&mut self.filters);
        Ok(module)
    }

    /// A `diagnostic` directive, given the severity of each rule in the earlier ones.
    fn control(
        &mut self,
        severities: &mut FastHashMap<(&'s str, Option<&'s str>), &'s str>,
    ) -> Result<Attribute<'s>> {
        let keyword = self.advance();
        let control = self.attribute(keyword)?;
        let severity = control.severity();
        let first_given = *severities.entry(control.rule()).or_insert(severity.text);
        ensure!(
            severity.text == first_given,
            severity.span,
            "an earlier directive gives this rule another severity"
        );
        self.expect(b';')?;
        Ok(control)
    }

    fn extensions(&mut self) -> Result<Vec<Word<'s>>> {
        self.advance();
        if self.sees(b';') {
            return self.unexpected("the name of an extension");
        }
        self.list(Kind::Mark(b';'), Self::word)
    }

    fn declaration(&mut self) -> Result<Declaration<'s>> {
        let attributes = self.attributes()?;
        let start = self.peek().span;
        let (name, kind) = match self.peek_text() {
            keyword @ ("var" | "const" | "override") => {
                let definition = self.definition()?;
                let kind = match keyword {
                    "var" => DeclarationKind::Var,
                    "const" => DeclarationKind::Const,
                    _ => DeclarationKind::Override,
                };
                (definition.name, kind(definition))
            }
            "alias" => {
                let name = self.keyword_and_name()?;
                self.expect(b'=')?;
                (name, DeclarationKind::Alias(self.name()?))
            }
            "struct" => {
                let name = self.keyword_and_name()?;
                self.expect(b'{')?;
                (name, DeclarationKind::Struct(self.list(Kind::Mark(b'}'), Self::field)?))
            }
            "fn" => (self.keyword_and_name()?, DeclarationKind::Function(self.function()?)),
            "const_assert" => (self.advance(), DeclarationKind::Assert(self.expression()?)),
            "enable" | "requires" | "diagnostic" => {
                bail!(
                    start,
                    "directives must come before all declarations; move this '{}' to the top of the shader",
                    self.peek_text()
                )
            }
            "let" => bail!(start, "'let' is not valid at module scope; use 'const'"),
            _ => return self.unexpected("a declaration"),
        };
        if !matches!(kind, DeclarationKind::Struct(_) | DeclarationKind::Function(_)) {
            self.expect(b';')?;
        }
        self.add_filters(&attributes, self.since(start))?;
        Ok(Declaration { name, attributes, kind, mentions: std::mem::take(&mut self.mentions) })
    }

    fn keyword_and_name(&mut self) -> Result<Word<'s>> {
        self.advance();
        self.identifier()
    }

    /// A `var`, `let`, `const` or `override`, from its keyword.
    pub(super) fn definition(&mut self) -> Result<Definition<'s>> {
        let template = if self.advance().text == "var" { self.template()? } else { Vec::new() };
        let name = self.identifier()?;
        let ty = self.eat(b':').then(|| self.name()).transpose()?;
        let initializer = self.eat(b'=').then(|| self.expression()).transpose()?;
        Ok(Definition { template, name, ty, initializer })
    }

    fn field(&mut self) -> Result<Field<'s>> {
        let attributes = self.attributes()?;
        let name = self.identifier()?;
        self.expect(b':')?;
        Ok(Field { attributes, name, ty: self.name()? })
    }

    fn function(&mut self) -> Result<Function<'s>> {
        self.expect(b'(')?;
        let parameters = self.list(Kind::Mark(b')'), Self::field)?;
        let result = if self.eat_kind(Kind::Arrow) { Some((self.attributes()?, self.name()?)) } else { None };
        let body = self.braced(|parser| {
            parameters.iter().try_for_each(|parameter| parser.scopes.declare(parameter.name))?;
            parser.statements()
        })?;
        Ok(Function { parameters, result, body })
    }
}
