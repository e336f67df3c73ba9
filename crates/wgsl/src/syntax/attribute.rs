//! Attributes, and the diagnostic filters that they and the `diagnostic` directive set up.

use super::Parser;
use super::ast::{Attribute, Filter, Rule, Word};
use super::lexer::Kind;
use crate::Severity;
use crate::diagnostic::{Result, Span, ensure, error};
use crate::wording::{counted, unknown};

/// With the most arguments that each takes, and the commonest first.
const ATTRIBUTES: [(&str, usize); 17] = [
    ("location", 1),
    ("group", 1),
    ("binding", 1),
    ("builtin", 2),
    ("vertex", 0),
    ("fragment", 0),
    ("compute", 0),
    ("workgroup_size", 3),
    ("interpolate", 2),
    ("id", 1),
    ("align", 1),
    ("size", 1),
    ("invariant", 0),
    ("must_use", 0),
    ("blend_src", 1),
    ("diagnostic", 3),
    ("subgroup_size", 1),
];

impl<'s> Attribute<'s> {
    /// The first word of a `diagnostic`.
    pub(super) fn severity(&self) -> Word<'s> {
        self.words[0]
    }

    /// The one or two words after the severity, which name a diagnostic rule.
    pub(super) fn rule(&self) -> (&'s str, Option<&'s str>) {
        (self.words[1].text, self.words.get(2).map(|word| word.text))
    }
}

impl<'s> Parser<'s, '_> {
    pub(super) fn attributes(&mut self) -> Result<Vec<Attribute<'s>>> {
        let mut attributes = Vec::new();
        let mut seen = naga::FastHashSet::default();
        while self.eat(b'@') {
            let name = self.word()?;
            let attribute = self.attribute(name)?;
            let rule = (name.text == "diagnostic").then(|| attribute.rule());
            ensure!(seen.insert((name.text, rule)), name.span, "'@{}' is given twice", name.text);
            attributes.push(attribute);
        }
        Ok(attributes)
    }

    /// What follows the name of an attribute, or of the `diagnostic` directive.
    pub(super) fn attribute(&mut self, name: Word<'s>) -> Result<Attribute<'s>> {
        let mut attribute = Attribute { name, arguments: Vec::new(), words: Vec::new() };
        let Some(&(_, max_arguments)) = ATTRIBUTES.iter().find(|(known, _)| *known == name.text) else {
            return Err(unknown("attribute", name.text, name.span, &ATTRIBUTES.map(|(known, _)| known)));
        };
        if max_arguments == 0 {
            return Ok(attribute);
        }
        self.expect(b'(')?;
        match name.text {
            "diagnostic" => attribute.words = self.diagnostic_control()?,
            "builtin" | "interpolate" => attribute.words = self.list(Kind::Mark(b')'), Self::word)?,
            _ => attribute.arguments = self.list(Kind::Mark(b')'), Self::expression)?,
        }
        let count = attribute.words.len() + attribute.arguments.len();
        ensure!(count > 0, name.span, "'@{}' needs an argument", name.text);
        ensure!(
            count <= max_arguments,
            name.span,
            "'@{}' takes at most {}, and is given {count}",
            name.text,
            counted(max_arguments, "argument")
        );
        Ok(attribute)
    }

    fn diagnostic_control(&mut self) -> Result<Vec<Word<'s>>> {
        let severity = self.word()?;
        self.expect(b',')?;
        let mut words = vec![severity, self.word()?];
        if self.eat(b'.') {
            words.push(self.word()?);
        }
        self.eat(b',');
        self.expect(b')')?;
        Ok(words)
    }

    /// Records the `diagnostic` attributes among `attributes` as filters over `range`.
    pub(super) fn add_filters(&mut self, attributes: &[Attribute], range: Span) -> Result<()> {
        for attribute in attributes.iter().filter(|attribute| attribute.name.text == "diagnostic") {
            let severity = match attribute.severity().text {
                "error" => Some(Severity::Error),
                "warning" => Some(Severity::Warning),
                "info" => Some(Severity::Info),
                "off" => None,
                other => {
                    let choices = ["error", "warning", "info", "off"];
                    return Err(unknown("severity", other, attribute.severity().span, &choices));
                }
            };
            let rule = match attribute.rule() {
                ("derivative_uniformity", None) => Rule::DerivativeUniformity,
                ("subgroup_uniformity", None) => Rule::SubgroupUniformity,
                ("chromium", Some("unreachable_code")) => Rule::UnreachableCode,
                // Any other rule of two words is another implementation's alone.
                (_, Some(_)) => continue,
                (other, None) => {
                    if self.findings.takes(Severity::Warning) {
                        let choices = ["derivative_uniformity", "subgroup_uniformity"];
                        let mut warning =
                            unknown("diagnostic rule", other, attribute.words[1].span, &choices);
                        warning.severity = Severity::Warning;
                        self.findings.add(warning)?;
                    }
                    continue;
                }
            };
            self.filters.push(Filter { range, rule, severity });
        }
        Ok(())
    }

    /// Runs a rule for a part of a function that `@diagnostic` attributes may precede.
    pub(super) fn filtered<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let attributes = self.attributes()?;
        if let Some(other) = attributes.iter().find(|attribute| attribute.name.text != "diagnostic") {
            let hint = (self.peek_text() == "fn")
                .then(|| "the function before this one may lack its '}'".to_owned());
            return Err(
                error!(other.name.span, "'@{}' is not valid on a statement", other.name.text).hint(hint)
            );
        }
        let start = self.peek().span;
        let result = rule(self)?;
        self.add_filters(&attributes, self.since(start))?;
        Ok(result)
    }
}
