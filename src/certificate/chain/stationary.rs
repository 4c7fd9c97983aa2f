//! The stationary law, by Dixon's p-adic lifting. The checker confirms it, and trusts nothing here.
//!
//! Let `y_q` be the law at `q` over its row's total. With `y_0 = 1`, the other nodes balance if
//!
//! ```text
//! total_q · y_q − Σ_p weight(p, q) · y_p = 0.
//! ```
//!
//! Elimination in fractions would take seconds for 200 nodes. So this system `A y = e_0` is
//! factored once, modulo a prime. That gives `y` digit by digit in the prime's base, and enough
//! digits determine its fractions.

use dashu_base::{ExtendedGcd, UnsignedAbs};

use super::transitions::Row;
use crate::error::{Error, Result};
use crate::number::{IBig, UBig};

/// 128 bits then hold a sum of 65,536 products of two digits.
pub(super) const DIGIT_BITS: u64 = 56;
/// A prime fails only if it divides a pivot, which hardly happens unless a file is built to.
const PRIMES: [u64; 3] = [
    (1 << DIGIT_BITS) - 5,
    (1 << DIGIT_BITS) - 27,
    (1 << DIGIT_BITS) - 47,
];

/// Whole numbers in proportion to the stationary law of an irreducible chain.
pub(super) fn law(rows: &[Row]) -> Result<Vec<UBig>> {
    let matrix = balance(rows);
    let factor = |&prime: &u64| Factors::new(&matrix, prime);
    let factors = PRIMES.iter().find_map(factor).ok_or_else(|| {
        let problem = "no prime of the checker's suits their probabilities; round them to decimals";
        Error::limit("nodes", problem)
    })?;
    // By the Markov chain tree theorem, this bounds both parts of each fraction.
    let most: UBig = rows.iter().map(|row| &row.total).product();
    let (residues, modulus) = lift(&matrix, &factors, &(most.sqr() * 2u8));

    let mut common = UBig::ONE;
    for residue in &residues {
        common *= denominator(residue * &common % &modulus, &modulus, &most);
    }
    let weight = |(residue, row): (&UBig, &Row)| residue * &common % &modulus * &row.total;
    Ok(residues.iter().zip(rows).map(weight).collect())
}

/// The entries of each row, after their columns. Those in one place add up.
type Matrix = Vec<Vec<(usize, IBig)>>;

fn balance(rows: &[Row]) -> Matrix {
    let mut matrix: Matrix = vec![Vec::new(); rows.len()];
    for (node, row) in rows.iter().enumerate() {
        matrix[node].push((node, row.total.clone().into()));
        for (weight, next) in &row.weights {
            matrix[*next].push((node, -weight));
        }
    }
    matrix[0] = vec![(0, IBig::ONE)];
    matrix
}

/// `y` modulo a power of the prime that is above `least`, and that power.
fn lift(matrix: &Matrix, factors: &Factors, least: &UBig) -> (Vec<UBig>, UBig) {
    let mut solution = vec![UBig::ZERO; matrix.len()];
    let mut modulus = UBig::ONE;
    // Throughout, `A · solution + modulus · rest = e_0`.
    let mut rest = vec![IBig::ZERO; matrix.len()];
    rest[0] = IBig::ONE;
    while modulus <= *least {
        let digits = factors.solve(&rest);
        for (at, entries) in matrix.iter().enumerate() {
            solution[at] += &modulus * digits[at];
            for (column, entry) in entries {
                rest[at] -= entry * digits[*column];
            }
            rest[at] /= factors.prime;
        }
        modulus *= factors.prime;
    }
    (solution, modulus)
}

/// Rational reconstruction: the denominator of the fraction with this residue, if neither of its
/// parts is above `most`. It is Euclid's algorithm, stopped half way.
fn denominator(residue: UBig, modulus: &UBig, most: &UBig) -> UBig {
    let (mut earlier, mut remainder) = (modulus.clone(), residue);
    let (mut earlier_factor, mut factor) = (UBig::ZERO, UBig::ONE);
    while remainder > *most {
        let quotient = &earlier / &remainder;
        earlier -= &quotient * &remainder;
        earlier_factor += quotient * &factor;
        std::mem::swap(&mut earlier, &mut remainder);
        std::mem::swap(&mut earlier_factor, &mut factor);
    }
    factor
}

/// An LU factorization modulo a prime. An irreducible chain needs no exchange of rows.
struct Factors {
    prime: u64,
    /// `L` below the diagonal, `U` above it, and the inverses of the pivots on it.
    rows: Vec<Vec<u64>>,
}

impl Factors {
    fn new(matrix: &Matrix, prime: u64) -> Option<Self> {
        let mut factors = Self {
            prime,
            rows: Vec::new(),
        };
        for entries in matrix {
            let row = factors.eliminated(entries, matrix.len())?;
            factors.rows.push(row);
        }
        Some(factors)
    }

    /// The next row, once the earlier ones are taken from it. `None` if its pivot is 0.
    fn eliminated(&self, entries: &[(usize, IBig)], size: usize) -> Option<Vec<u64>> {
        let mut sums = vec![0; size];
        for (column, entry) in entries {
            sums[*column] += u128::from(self.residue(entry));
        }
        for (column, earlier) in self.rows.iter().enumerate() {
            let multiple = self.reduced(product(self.reduced(sums[column]), earlier[column]));
            sums[column] = multiple.into();
            if multiple != 0 {
                for (sum, entry) in sums.iter_mut().zip(earlier).skip(column + 1) {
                    *sum += product(self.prime - multiple, *entry);
                }
            }
        }
        let mut row: Vec<u64> = sums.into_iter().map(|sum| self.reduced(sum)).collect();
        let pivot = &mut row[self.rows.len()];
        let (divisor, inverse, _) = pivot.gcd_ext(self.prime);
        *pivot = self.residue(&inverse.into());
        (divisor == 1).then_some(row)
    }

    /// The `x` with `A x ≡ right`, by substitution down and then up.
    fn solve(&self, right: &[IBig]) -> Vec<u64> {
        let mut x: Vec<u64> = right.iter().map(|number| self.residue(number)).collect();
        for (at, row) in self.rows.iter().enumerate() {
            x[at] = self.less_products(x[at], &row[..at], &x[..at]);
        }
        for (at, row) in self.rows.iter().enumerate().rev() {
            let rest = self.less_products(x[at], &row[at + 1..], &x[at + 1..]);
            x[at] = self.reduced(product(rest, row[at]));
        }
        x
    }

    /// `number − Σ left · right`.
    fn less_products(&self, number: u64, left: &[u64], right: &[u64]) -> u64 {
        let products = left.iter().zip(right).map(|(a, b)| product(*a, *b));
        (number + self.prime - self.reduced(products.sum())) % self.prime
    }

    fn reduced(&self, number: u128) -> u64 {
        (number % u128::from(self.prime)) as u64
    }

    fn residue(&self, number: &IBig) -> u64 {
        let of_magnitude = number.unsigned_abs() % self.prime;
        if *number < IBig::ZERO {
            (self.prime - of_magnitude) % self.prime
        } else {
            of_magnitude
        }
    }
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Node 0 leads to node 1, which stays put with the weight 1, and returns with this one.
    fn returning_with(weight: UBig) -> [Row; 2] {
        let row = |weights: Vec<(UBig, usize)>| Row {
            total: weights.iter().map(|(weight, _)| weight).sum(),
            weights,
        };
        [
            row(vec![(UBig::ONE, 1)]),
            row(vec![(weight, 0), (UBig::ONE, 1)]),
        ]
    }

    #[test]
    fn a_prime_that_divides_a_pivot_gives_way_to_the_next() {
        let two = UBig::from(PRIMES[0]) * PRIMES[1];
        let found = law(&returning_with(two.clone())).unwrap();
        assert_eq!(found, [two.clone(), &two + 1u8]);
        let refusal = law(&returning_with(two * PRIMES[2])).unwrap_err();
        assert_eq!(refusal.exit_code(), 3);
    }
}
