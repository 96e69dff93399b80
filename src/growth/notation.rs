//! Reads a grammar: `id: predecessor(parameters) : condition ~> successor : probability priority number;`

use std::sync::Arc;

use super::expression::{self, Expression, Names};
use super::pieces::Piece;
use super::program::{Command, Condition, Paint, Placing, Program, Rule, Symbol};
use super::tokens::{ARROW, Token, Tokens, Word};
use crate::base::{Result, did_you_mean};
use crate::geometry::Labels;

const COMMANDS: [&str; 13] = [
    "T", "S", "Rx", "Ry", "Rz", "RS", "I", "IC", "IM", "Line", "LineSeg", "Lock", "Colour",
];
/// Brackets nest no deeper, and nor do symbols that are derived at once.
const DEEPEST: usize = 24;

struct Reader<'a> {
    tokens: Tokens<'a>,
    inputs: &'a [&'a str],
    wired: &'a [(&'a str, Option<Arc<Piece>>)],
    symbols: Vec<Symbol>,
    /// For each symbol, how many values its rules take.
    counts: Vec<Option<usize>>,
    /// Each use of a symbol, with how many values it gives.
    uses: Vec<(usize, usize, Token<'a>)>,
    pieces: Vec<(String, Arc<Piece>)>,
}

/// `inputs` name the node's numbers, and `wired` its shapes and meshes.
pub fn parse<'a>(
    source: &'a str,
    inputs: &'a [&'a str],
    wired: &'a [(&'a str, Option<Arc<Piece>>)],
) -> Result<Program> {
    let (symbols, counts, uses, pieces) = Default::default();
    let mut reader = Reader {
        tokens: Tokens::new(source)?,
        inputs,
        wired,
        symbols,
        counts,
        uses,
        pieces,
    };
    while reader.tokens.peek().word != Word::End {
        if !reader.tokens.eat(Word::Sign(";")) {
            reader.rule()?;
        }
    }
    let Reader {
        tokens,
        mut symbols,
        counts,
        uses,
        pieces,
        ..
    } = reader;
    if symbols.is_empty() {
        return Err(tokens
            .peek()
            .error("there are no rules. Write one like: start ~> I(\"disc\")"));
    }
    for (symbol, given, token) in uses {
        let name = &symbols[symbol].name;
        match counts[symbol] {
            Some(wanted) if wanted == given => {}
            Some(wanted) => {
                return Err(token.error(format!(
                    "{name} takes {wanted} values, and is given {given}."
                )));
            }
            None => {
                let known = symbols
                    .iter()
                    .filter(|own| !own.rules.is_empty())
                    .map(|own| &*own.name)
                    .chain(COMMANDS);
                return Err(token.error(format!(
                    "there is no rule for \"{name}\".{}",
                    did_you_mean(name, known)
                )));
            }
        }
    }
    symbols.iter_mut().for_each(|symbol| {
        symbol.priority = symbol
            .rules
            .iter()
            .map(|rule| rule.priority.unwrap_or(0))
            .max()
            .unwrap_or(0)
    });
    for _ in 0..DEEPEST {
        let is_simple =
            |rule: &Rule| rule.priority.is_none() && are_simple(&rule.commands, &symbols);
        let simple: Vec<bool> = symbols
            .iter()
            .map(|symbol| symbol.rules.iter().all(is_simple))
            .collect();
        symbols
            .iter_mut()
            .zip(simple)
            .for_each(|(symbol, is_simple)| symbol.is_simple = is_simple);
    }
    let asks_about = |flow: &usize| source_asks(source, *flow);
    let flows = (1..=super::queries::FLOWS)
        .rev()
        .find(asks_about)
        .unwrap_or(0);
    Ok(Program {
        symbols,
        pieces: pieces.into_iter().map(|piece| piece.1).collect(),
        flows,
    })
}

fn source_asks(source: &str, flow: usize) -> bool {
    let (Ok(mut tokens), prefix) = (Tokens::new(source), format!("f{flow}.")) else {
        return false;
    };
    std::iter::from_fn(|| Some(tokens.take().word).filter(|&word| word != Word::End))
        .any(|word| matches!(word, Word::Name(name) if name.to_lowercase().starts_with(&prefix)))
}

fn are_simple(commands: &[Command], symbols: &[Symbol]) -> bool {
    commands.iter().all(|command| match command {
        Command::Symbol(symbol, _) => symbols[*symbol].is_simple,
        Command::Branch(inner) => are_simple(inner, symbols),
        Command::Lock(parts) => parts.iter().all(|part| are_simple(part, symbols)),
        _ => true,
    })
}

impl<'a> Reader<'a> {
    fn symbol(&mut self, name: &str) -> usize {
        self.symbols
            .iter()
            .position(|symbol| symbol.name == name)
            .unwrap_or_else(|| {
                self.symbols.push(Symbol {
                    name: name.into(),
                    labels: Labels::of([name]),
                    ..Symbol::default()
                });
                self.counts.push(None);
                self.symbols.len() - 1
            })
    }

    fn name(&mut self, why: &str) -> Result<&'a str> {
        let token = self.tokens.take();
        if let Word::Name(name) = token.word {
            Ok(name)
        } else {
            Err(token.error(why))
        }
    }

    fn rule(&mut self) -> Result<()> {
        if matches!(
            (self.tokens.peek().word, self.tokens.ahead(1).word),
            (Word::Number(_), Word::Sign(":"))
        ) {
            (0..2).for_each(|_| _ = self.tokens.take());
        }
        let (first, mut parameters) = (self.tokens.peek(), Vec::new());
        let name = self.name("a rule starts with the name of its symbol.")?;
        if self.tokens.eat(Word::Sign("(")) {
            while !self.tokens.eat(Word::Sign(")")) {
                parameters
                    .push(self.name("the name of a parameter, or a closing bracket, is missing.")?);
                self.tokens.eat(Word::Sign(","));
            }
        }
        let symbol = self.symbol(name);
        if self.symbols.len() > 2000
            || *self.counts[symbol].get_or_insert(parameters.len()) != parameters.len()
        {
            return Err(first.error(if self.symbols.len() > 2000 {
                "there are over 2,000 symbols.".into()
            } else {
                format!("every rule for {name} must take the same number of values.")
            }));
        }
        let names = Names {
            parameters: &parameters,
            inputs: self.inputs,
        };
        let condition = match self.tokens.eat(Word::Sign(":")) {
            false => Condition::Always,
            true if self.tokens.eat(Word::Name("else")) => Condition::Otherwise,
            true => Condition::When(expression::read(&mut self.tokens, &names)?),
        };
        self.tokens
            .expect(ARROW, "an arrow, ~>, is missing. To compare, write ==.")?;
        let commands = self.commands(&names, 0)?;
        let is_own = |tokens: &Tokens| !tokens.peek().starts_rule;
        let chance = (is_own(&self.tokens) && self.tokens.eat(Word::Sign(":")))
            .then(|| expression::read(&mut self.tokens, &names))
            .transpose()?;
        let priority = self
            .tokens
            .eat(Word::Name("priority"))
            .then(|| self.priority())
            .transpose()?;
        if is_own(&self.tokens) {
            self.tokens.expect(
                ";",
                "a command or a symbol should stand here, or a semicolon to end the rule.",
            )?;
        }
        self.symbols[symbol].parameters = parameters.len();
        self.symbols[symbol].rules.push(Rule {
            line: first.line,
            condition,
            chance,
            priority,
            commands,
        });
        Ok(())
    }

    fn priority(&mut self) -> Result<i32> {
        let (sign, token) = (
            if self.tokens.eat(Word::Sign("-")) {
                -1
            } else {
                1
            },
            self.tokens.take(),
        );
        match token.word {
            Word::Number(number) if number.fract() == 0.0 && number < 1e6 => {
                Ok(sign * number as i32)
            }
            _ => Err(token.error("a priority is a whole number, such as 2 or -1.")),
        }
    }

    fn commands(&mut self, names: &Names, depth: usize) -> Result<Vec<Command>> {
        let mut all = Vec::new();
        loop {
            let token = self.tokens.peek();
            match token.word {
                _ if token.starts_rule => return Ok(all),
                _ if depth > DEEPEST => {
                    return Err(
                        token.error(format!("brackets nest more than {DEEPEST} deep here."))
                    );
                }
                Word::Sign("[") => {
                    self.tokens.take();
                    all.push(Command::Branch(self.commands(names, depth + 1)?));
                    self.tokens.expect("]", "a closing ] is missing.")?;
                }
                Word::Name(name) if name != "priority" => {
                    self.tokens.take();
                    all.push(self.command(name, token, names, depth)?);
                }
                _ => return Ok(all),
            }
        }
    }

    fn command(
        &mut self,
        name: &str,
        token: Token<'a>,
        names: &Names,
        depth: usize,
    ) -> Result<Command> {
        let (lower, number) = (name.to_lowercase(), Expression::Number);
        if lower == "lock" && self.tokens.eat(Word::Sign("{")) {
            let mut parts = vec![self.commands(names, depth + 1)?];
            while self.tokens.eat(Word::Sign("|")) {
                parts.push(self.commands(names, depth + 1)?);
            }
            return self
                .tokens
                .expect("}", "a | or a closing } is missing.")
                .map(|()| Command::Lock(parts));
        }
        let is_command = self.tokens.peek().word == Word::Sign("(")
            && (COMMANDS.iter().any(|own| own.eq_ignore_ascii_case(name)) || lower == "color");
        if is_command && let Word::Text(text) = self.tokens.ahead(1).word {
            return self.named(&lower, text, token, names);
        }
        let mut values = expression::arguments(&mut self.tokens, names)?;
        let wanted = |what: &str| token.error(format!("{name} takes {what}."));
        Ok(
            match (if is_command { &*lower } else { "" }, values.len()) {
                ("", count) => {
                    let symbol = self.symbol(name);
                    self.uses.push((symbol, count, token));
                    Command::Symbol(symbol, values)
                }
                ("t", 1..=3) => Command::Translate(filled(values, [0.0; 3])),
                ("s", 1) => Command::Size([0; 3].map(|_| values[0].clone())),
                ("s", 2) => Command::Size([0, 1, 1].map(|place| values[place].clone())),
                ("s", 3) => Command::Size(filled(values, [1.0; 3])),
                ("t" | "s", _) => return Err(wanted("x, y and z")),
                ("rx" | "ry" | "rz" | "rs", 1) => Command::Rotate(
                    ["rx", "ry", "rz"].iter().position(|own| *own == lower),
                    values.remove(0),
                ),
                ("rx" | "ry" | "rz" | "rs", _) => return Err(wanted("one angle")),
                ("line", 0..=2) => Command::Line(filled(values, [0.1, 1.0])),
                ("line", _) => return Err(wanted("a width, and 0 if it may cross other lines")),
                ("lineseg", 0..=2) => {
                    let mut values = values.into_iter();
                    Command::Segment(values.next().unwrap_or(number(1.0)), values.next())
                }
                ("lineseg", _) => return Err(wanted("a length and a width")),
                ("colour" | "color", 1) => Command::Colour(Paint::Numbered(values.remove(0))),
                ("colour" | "color", _) => {
                    return Err(wanted("a number, a colour in quotes or \"paint\""));
                }
                ("lock", _) => {
                    return Err(wanted("its parts in curly brackets, as in Lock{ A | B }"));
                }
                _ => return Err(wanted("the name of a shape, in quotes")),
            },
        )
    }

    /// A command whose first value is a text.
    fn named(&mut self, command: &str, text: &str, token: Token, names: &Names) -> Result<Command> {
        let (place, mut values) = (self.tokens.ahead(1), Vec::new());
        (0..2).for_each(|_| _ = self.tokens.take());
        while self.tokens.eat(Word::Sign(",")) {
            values.push(expression::read(&mut self.tokens, names)?);
        }
        self.tokens
            .expect(")", "a comma or a closing bracket is missing.")?;
        let placing = match (command, values.len()) {
            ("colour" | "color", 0) if text == "paint" => return Ok(Command::Colour(Paint::Wired)),
            ("colour" | "color", 0) => {
                return text
                    .parse()
                    .map(|colour| Command::Colour(Paint::Own(colour)))
                    .map_err(|why| place.error(why));
            }
            ("i", 0) => Placing::Plain,
            ("ic", 0..=1) => Placing::Tested(values.pop().unwrap_or(Expression::Number(1.0))),
            ("im", 0..=2) => Placing::Merged(filled(values, [0.5, 180.0])),
            ("i" | "ic" | "im" | "colour" | "color", _) => {
                return Err(token.error("it is given too many values."));
            }
            _ => return Err(place.error("a number should stand here, not a text.")),
        };
        let known = self.pieces.iter().position(|piece| piece.0 == text);
        if known.is_none() {
            let piece = match self.wired.iter().find(|wired| wired.0 == text) {
                Some((_, piece)) => piece
                    .clone()
                    .ok_or(format!("nothing is wired into \"{text}\".")),
                None => Piece::built_in(text, self.wired.iter().map(|wired| wired.0)).map(Arc::new),
            };
            self.pieces
                .push((text.into(), piece.map_err(|why| place.error(why))?));
        }
        Ok(Command::Instance(
            known.unwrap_or(self.pieces.len() - 1),
            placing,
        ))
    }
}

/// The values that were given, and then the defaults.
fn filled<const COUNT: usize>(
    values: Vec<Expression>,
    defaults: [f64; COUNT],
) -> [Expression; COUNT] {
    let mut values = values.into_iter();
    defaults.map(|default| values.next().unwrap_or(Expression::Number(default)))
}
