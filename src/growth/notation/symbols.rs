//! The symbols of a grammar that is being parsed.
//!
//! A symbol may be used before its rules are written. So each use is recorded, and all of them are
//! checked at the end. Symbols are numbered in the order that they first appear.

use super::commands::COMMAND_NAMES;
use super::tokens::Token;
use crate::base::Result;
use crate::geometry::Labels;
use crate::growth::program::{GrowthCommand, ProductionRule, Symbol, SymbolId};

const MAX_SYMBOLS: usize = 2000;

/// Simple symbols are derived by recursion, so a chain of them may be only this long.
const MAX_SIMPLE_DEPTH: usize = 24;

#[derive(Default)]
pub struct SymbolTable<'a> {
    symbols: Vec<Symbol>,
    uses: Vec<SymbolUse<'a>>,
}

/// A symbol on the right of an arrow.
struct SymbolUse<'a> {
    symbol: SymbolId,
    argument_count: usize,
    token: Token<'a>,
}

impl<'a> SymbolTable<'a> {
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// Records that a rule for a symbol starts at `token`.
    pub fn declare(
        &mut self,
        name: &str,
        parameter_count: usize,
        token: Token,
    ) -> Result<SymbolId> {
        let id = self.intern(name);
        if self.symbols.len() > MAX_SYMBOLS {
            return Err(token.error("there are over 2,000 symbols."));
        }

        let symbol = &mut self.symbols[id.index()];
        if !symbol.rules.is_empty() && symbol.parameter_count != parameter_count {
            let message = format!("every rule for {name} must take the same number of values.");
            return Err(token.error(message));
        }
        symbol.parameter_count = parameter_count;
        Ok(id)
    }

    pub fn add_rule(&mut self, symbol: SymbolId, rule: ProductionRule) {
        self.symbols[symbol.index()].rules.push(rule);
    }

    /// Records that a symbol is used at `token`.
    pub fn record_use(&mut self, name: &str, argument_count: usize, token: Token<'a>) -> SymbolId {
        let symbol = self.intern(name);
        self.uses.push(SymbolUse {
            symbol,
            argument_count,
            token,
        });
        symbol
    }

    /// Checks every use, and works out what follows from each symbol's rules.
    pub fn finish(self) -> Result<Vec<Symbol>> {
        for symbol_use in &self.uses {
            self.check(symbol_use)?;
        }

        let mut symbols = self.symbols;
        for symbol in &mut symbols {
            let priorities = symbol.rules.iter().map(ProductionRule::effective_priority);
            symbol.priority = priorities.max().unwrap_or(0);
        }
        mark_simple_symbols(&mut symbols);
        Ok(symbols)
    }

    /// Finds a symbol by its name, or adds it.
    fn intern(&mut self, name: &str) -> SymbolId {
        if let Some(index) = self.symbols.iter().position(|symbol| symbol.name == name) {
            return SymbolId::new(index);
        }
        self.symbols.push(Symbol {
            name: name.into(),
            labels: Labels::from_names([name]),
            ..Symbol::default()
        });
        SymbolId::new(self.symbols.len() - 1)
    }

    /// Refuses a use of a symbol that has no rule, or with the wrong number of arguments.
    fn check(&self, symbol_use: &SymbolUse) -> Result<()> {
        let symbol = &self.symbols[symbol_use.symbol.index()];
        let name = &symbol.name;

        if symbol.rules.is_empty() {
            let defined = self.symbols.iter().filter(|other| !other.rules.is_empty());
            let known = defined
                .map(|other| other.name.as_str())
                .chain(COMMAND_NAMES);
            let message = format!("there is no rule for \"{name}\".");
            return Err(symbol_use.token.error(message).did_you_mean(name, known));
        }

        let wanted = symbol.parameter_count;
        let given = symbol_use.argument_count;
        if wanted != given {
            let message = format!("{name} takes {wanted} values, and is given {given}.");
            return Err(symbol_use.token.error(message));
        }
        Ok(())
    }
}

/// Marks the symbols whose rules state no priority and use only other simple symbols.
///
/// The first round finds those that use no symbol at all, and each further round goes one step up
/// from them. A symbol that leads back to itself is never reached.
fn mark_simple_symbols(symbols: &mut [Symbol]) {
    for _ in 0..MAX_SIMPLE_DEPTH {
        let is_simple_rule = |rule: &ProductionRule| {
            rule.priority.is_none() && use_only_simple_symbols(&rule.commands, symbols)
        };
        let marks: Vec<bool> = symbols
            .iter()
            .map(|symbol| symbol.rules.iter().all(is_simple_rule))
            .collect();

        for (symbol, is_simple) in symbols.iter_mut().zip(marks) {
            symbol.is_simple = is_simple;
        }
    }
}

fn use_only_simple_symbols(commands: &[GrowthCommand], symbols: &[Symbol]) -> bool {
    commands.iter().all(|command| match command {
        GrowthCommand::Symbol(symbol, _) => symbols[symbol.index()].is_simple,
        GrowthCommand::Branch(inner) => use_only_simple_symbols(inner, symbols),
        GrowthCommand::Lock(parts) => parts
            .iter()
            .all(|part| use_only_simple_symbols(part, symbols)),
        _ => true,
    })
}
