//! Where growth begins: at the starts that the user marked, and then at sown ones.
//!
//! The marked starts grow together, and compete for room. Sown starts are scattered over the whole
//! ground, and each grows to its end before the next is tried, so they fill what room is left.

use super::{Derivation, PendingSymbol, SymbolArguments};
use crate::base::{Error, Result};
use crate::field::flow::streamlines::scatter_spots;
use crate::geometry::{Key, direction};
use crate::growth::program::{Program, SymbolId};
use crate::growth::scope::ShapeScope;
use crate::surface::{SurfacePoint, Vec3, reference_tangent, rotate_tangent};

/// The symbol that is sown, if a grammar has it. Otherwise the axiom is.
const SOWN_SYMBOL: &str = "Sow";

/// Mixed into the seed for sowing. The marked starts mix in their indices, which never reach it.
const SOWING_SALT: u64 = u64::MAX;

/// Mixed into a sown start's key for its heading.
const HEADING_SALT: u64 = 3;

impl Derivation<'_> {
    pub(super) fn grow_from_starts(&mut self) -> Result<()> {
        let growth = self.growth;
        for (mark, index) in growth.starts.iter().zip(0..) {
            let symbol = start_symbol(&growth.rules.program, &mark.name)?;
            let (spot, heading) = mark.placed_on(&self.domain.frame);
            self.add_start(symbol, spot, heading, growth.seed.with(index));
        }
        self.run()
    }

    pub(super) fn sow(&mut self) -> Result<()> {
        let growth = self.growth;
        let ground = &self.domain.ground;
        let program = &growth.rules.program;
        let symbol = program.symbol_named(SOWN_SYMBOL).unwrap_or(Program::AXIOM);

        let seed = growth.seed.with(SOWING_SALT);
        for (spot, key) in scatter_spots(ground, self.domain.window, growth.sow_spacing, seed)? {
            let normal = ground.normal(spot);
            let degrees = 360.0 * key.with(HEADING_SALT).random_fraction();
            let heading = rotate_tangent(reference_tangent(normal), normal, direction(degrees));

            self.add_start(symbol, spot, heading, key);
            self.run()?;
        }
        Ok(())
    }

    fn add_start(&mut self, symbol: SymbolId, spot: SurfacePoint, heading: Vec3, key: Key) {
        self.successors.push(PendingSymbol {
            symbol,
            scope: ShapeScope::new(&self.domain.ground, spot, heading, self.growth.unit),
            arguments: SymbolArguments::new(),
            key,
        });
    }
}

/// The symbol that a start names. "start" means the axiom, unless a symbol has that name.
fn start_symbol(program: &Program, name: &str) -> Result<SymbolId> {
    if let Some(symbol) = program.symbol_named(name) {
        return Ok(symbol);
    }
    if name == "start" {
        return Ok(Program::AXIOM);
    }

    let error = Error::invalid(format!("it starts with \"{name}\", which has no rule."));
    Err(error.did_you_mean(name, program.symbols.iter().map(|symbol| &symbol.name)))
}
