//! Parses the text of a grammar into a [`Program`], by recursive descent.
//!
//! The notation is that of Li et al., section 3, with parameters and priorities added:
//!
//! ```text
//! id: Symbol(parameters) : condition ~> commands : probability priority number;
//! ```
//!
//! Only the symbol and the arrow are needed. This file parses a rule's outline, `commands` what
//! follows its arrow, and `arithmetic` its expressions. Every error has a line and a column.

mod arithmetic;
mod commands;
mod symbols;
mod tokens;

use std::sync::Arc;

use super::assets::{Asset, WiredAsset};
use super::expression::Expression;
use super::program::{Condition, ProductionRule, Program};
use super::queries::FLOW_COUNT;
use crate::base::Result;
use arithmetic::{VariableNames, parse_expression};
use symbols::SymbolTable;
use tokens::{ARROW, Token, TokenKind, TokenStream};

/// A priority must be smaller than this in size, which keeps it well within an `i32`.
const PRIORITY_LIMIT: f64 = 1e6;

/// Parses a grammar. `inputs` names the node's numbers, and `wired` holds its shapes and meshes.
pub fn parse(source: &str, inputs: &[&str], wired: &[WiredAsset]) -> Result<Program> {
    let mut parser = RuleParser {
        tokens: TokenStream::new(source)?,
        inputs,
        wired,
        symbols: SymbolTable::default(),
        asset_names: Vec::new(),
        assets: Vec::new(),
    };
    while parser.tokens.peek().kind != TokenKind::End {
        if !parser.tokens.eat(";") {
            parser.rule()?;
        }
    }

    if parser.symbols.is_empty() {
        let message = "there are no rules. Write one like: start ~> I(\"disc\")";
        return Err(parser.tokens.peek().error(message));
    }
    Ok(Program {
        symbols: parser.symbols.finish()?,
        assets: parser.assets,
        last_queried_flow: (0..FLOW_COUNT).rfind(|&flow| mentions_flow(parser.tokens.all(), flow)),
    })
}

/// Whether any name starts with that of a flow, which is `F1.` for the flow with index 0.
fn mentions_flow(tokens: &[Token], flow: usize) -> bool {
    let prefix = format!("f{}.", flow + 1);
    tokens.iter().any(|token| match token.kind {
        TokenKind::Name(name) => name.to_lowercase().starts_with(&prefix),
        _ => false,
    })
}

/// A position in a grammar, and what has been gathered from the rules before it.
struct RuleParser<'a> {
    tokens: TokenStream<'a>,
    inputs: &'a [&'a str],
    wired: &'a [WiredAsset<'a>],
    symbols: SymbolTable<'a>,
    /// The name that the grammar gives to each of `assets`.
    asset_names: Vec<&'a str>,
    assets: Vec<Arc<Asset>>,
}

impl<'a> RuleParser<'a> {
    /// Parses one rule, and adds it to its symbol.
    fn rule(&mut self) -> Result<()> {
        self.skip_rule_id();
        let first = self.tokens.peek();
        let name = self
            .tokens
            .expect_name("a rule starts with the name of its symbol.")?;
        let parameters = self.parameters()?;
        let symbol = self.symbols.declare(name, parameters.len(), first)?;
        let names = VariableNames {
            parameters: &parameters,
            inputs: self.inputs,
        };

        let condition = self.condition(names)?;
        self.tokens
            .expect(ARROW, "an arrow, ~>, is missing. To compare, write ==.")?;
        let commands = self.commands(names, 0)?;
        let probability = self.probability(names)?;
        let priority = self.priority()?;

        if !self.tokens.peek().starts_rule {
            let message =
                "a command or a symbol should stand here, or a semicolon to end the rule.";
            self.tokens.expect(";", message)?;
        }

        let rule = ProductionRule {
            line: first.line,
            condition,
            probability,
            priority,
            commands,
        };
        self.symbols.add_rule(symbol, rule);
        Ok(())
    }

    /// The paper numbers its rules, as in `1: A ~> B`. The number means nothing here.
    fn skip_rule_id(&mut self) {
        let is_number = matches!(self.tokens.peek().kind, TokenKind::Number(_));
        if is_number && self.tokens.peek_second().kind == TokenKind::Sign(":") {
            self.tokens.skip(2);
        }
    }

    /// Parses the names in brackets after a rule's symbol, if it has any. Commas are optional.
    fn parameters(&mut self) -> Result<Vec<&'a str>> {
        let mut parameters = Vec::new();
        if self.tokens.eat("(") {
            while !self.tokens.eat(")") {
                let message = "the name of a parameter, or a closing bracket, is missing.";
                parameters.push(self.tokens.expect_name(message)?);
                self.tokens.eat(",");
            }
        }
        Ok(parameters)
    }

    fn condition(&mut self, names: VariableNames) -> Result<Condition> {
        if !self.tokens.eat(":") {
            return Ok(Condition::Always);
        }
        if self.tokens.eat_keyword("else") {
            return Ok(Condition::Otherwise);
        }
        parse_expression(&mut self.tokens, names).map(Condition::When)
    }

    fn probability(&mut self, names: VariableNames) -> Result<Option<Expression>> {
        if self.tokens.peek().starts_rule || !self.tokens.eat(":") {
            return Ok(None);
        }
        parse_expression(&mut self.tokens, names).map(Some)
    }

    fn priority(&mut self) -> Result<Option<i32>> {
        if !self.tokens.eat_keyword("priority") {
            return Ok(None);
        }

        let sign = if self.tokens.eat("-") { -1 } else { 1 };
        let token = self.tokens.take();
        match token.kind {
            TokenKind::Number(number) if number.fract() == 0.0 && number < PRIORITY_LIMIT => {
                Ok(Some(sign * number as i32))
            }
            _ => Err(token.error("a priority is a whole number, such as 2 or -1.")),
        }
    }
}
