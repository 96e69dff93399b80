//! Chooses which of a symbol's rules to apply.
//!
//! The candidates are the rules whose conditions hold, or the `else` rules if there are none. Of
//! the candidates with the highest priority, one is picked by its probability.

use smallvec::SmallVec;

use super::{Derivation, Production};
use crate::base::Result;
use crate::base::arithmetic::is_true;
use crate::growth::program::{Condition, ProductionRule};
use crate::growth::scope::ShapeScope;

/// A rule that may be applied.
struct RuleCandidate<'r> {
    rule: &'r ProductionRule,
    /// The probability that it states, which is never negative.
    probability: Option<f64>,
}

type RuleCandidates<'r> = SmallVec<[RuleCandidate<'r>; 8]>;

impl Derivation<'_> {
    /// The rule to apply, or `None` if no condition holds or the roll falls to no rule. The symbol
    /// is then replaced by nothing.
    ///
    /// Conditions and probabilities are expressions, so this may fail, and may use up some of the
    /// production's random numbers.
    pub(super) fn choose_rule<'r>(
        &mut self,
        rules: &'r [ProductionRule],
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<Option<&'r ProductionRule>> {
        let ordinary = rules.iter().filter(|rule| !is_fallback(rule));
        let mut candidates = self.candidates(ordinary, scope, production)?;
        if candidates.is_empty() {
            let fallbacks = rules.iter().filter(|rule| is_fallback(rule));
            candidates = self.candidates(fallbacks, scope, production)?;
        }

        // A rule that states no priority has priority 0.
        let priority = |candidate: &RuleCandidate| candidate.rule.effective_priority();
        let highest = candidates.iter().map(priority).max();
        candidates.retain(|candidate| Some(priority(candidate)) == highest);

        // The roll is a hash of the symbol's own key, so it is the same however many random numbers
        // the conditions drew.
        let roll = production.key.random_fraction();
        Ok(pick(&candidates, roll))
    }

    /// The `rules` whose conditions hold, in order, with their probabilities.
    fn candidates<'r>(
        &mut self,
        rules: impl Iterator<Item = &'r ProductionRule>,
        scope: &ShapeScope,
        production: &mut Production,
    ) -> Result<RuleCandidates<'r>> {
        let mut candidates = RuleCandidates::new();
        for rule in rules {
            // An error in either expression is reported at this rule's line.
            production.line = rule.line;
            if let Condition::When(condition) = &rule.condition
                && !is_true(self.evaluate(condition, scope, production)?)
            {
                continue;
            }

            let probability = match &rule.probability {
                Some(stated) => Some(self.evaluate(stated, scope, production)?.max(0.0)),
                None => None,
            };
            candidates.push(RuleCandidate { rule, probability });
        }
        Ok(candidates)
    }
}

fn is_fallback(rule: &ProductionRule) -> bool {
    matches!(rule.condition, Condition::Otherwise)
}

/// Picks a rule by its probability, given a roll in `0..1`.
///
/// If the stated probabilities add up to more than 1, they count as weights. If they add up to
/// less, the rules that state none share the rest. With no such rule, it may pick nothing.
fn pick<'r>(candidates: &[RuleCandidate<'r>], roll: f64) -> Option<&'r ProductionRule> {
    let probabilities = candidates.iter().map(|candidate| candidate.probability);
    let stated: f64 = probabilities.clone().flatten().sum();
    let unstated_count = probabilities.filter(Option::is_none).count();
    let default_probability = (1.0 - stated).max(0.0) / unstated_count.max(1) as f64;

    let mut remaining = roll * stated.max(1.0);
    for candidate in candidates {
        remaining -= candidate.probability.unwrap_or(default_probability);
        if remaining < 0.0 {
            return Some(candidate.rule);
        }
    }
    None
}
