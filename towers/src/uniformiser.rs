//! The uniformiser t of a place, as a function on the curve.
//!
//! The t of the series need not be a function: at a tamely ramified place it is a root of one, and
//! at a place of higher degree it is x - α for an α outside K. Then a function t + O(t²) stands in.

use crate::local::Blowup;
use crate::{Divisor, Function, Place, Result};
use fftower_algebra::{Field, Gf, MPoly, Matrix, Poly};

impl Place {
    /// A function with the series t + O(t²), where t is the variable of [`Self::expand`]. It is t
    /// itself at a rational place where every step is unramified or ramifies by wild edges only.
    ///
    /// ```
    /// use fftower_algebra::Gf;
    /// use fftower_towers::Curve;
    ///
    /// let line = Curve::rational(Gf::new(2)?, "x");
    /// let curve = line.adjoin("y", |y| y.power(2) + y - line.x().power(3))?;
    /// assert_eq!(curve.infinity()?.uniformiser()?.to_string(), "x/y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn uniformiser(&self) -> Result<Function> {
        let Some(below) = self.below() else {
            return self.uniformiser_on_line();
        };
        if self.branch().relative_ramification() == 1 {
            return below.uniformiser()?.on(self.curve());
        }

        match self.branch().blowups() {
            Some(blowups) => self.through_blowups(&below.uniformiser()?, &blowups),
            None => self.out_of_the_maximal_ideal(),
        }
    }

    /// 1/x, or the prime π times the inverse of π' modulo π.
    fn uniformiser_on_line(&self) -> Result<Function> {
        let Some(prime) = self.prime().polynomial() else {
            return self.curve().x().pow(-1);
        };
        let inverse = prime.derivative().inverse_mod(prime);
        Ok(self.in_x(&(prime * &inverse.expect("a prime is separable"))))
    }

    /// The last coordinate u of the charts, from the uniformiser below and the step's variable.
    fn through_blowups(&self, below: &Function, blowups: &[Blowup]) -> Result<Function> {
        let mut u = below.on(self.curve())?;
        let mut v = self.curve().variables().swap_remove(self.curve().height());

        for Blowup { m, q, a, b, centre } in blowups.iter().copied() {
            let w = v.power(q) / u.power(m);
            u = (u.power(b) / v.power(a)).result()?;
            v = (w - centre).result()?;
        }
        Ok(u)
    }

    /// The functions of the lattice of -P generate the maximal ideal at P, so some combination of
    /// them has the leading term t.
    fn out_of_the_maximal_ideal(&self) -> Result<Function> {
        let curve = self.curve();
        let k = curve.field();
        let x = curve.x();

        let mut candidates = Vec::new();
        let lattice = Divisor::from(self.clone()).times(-1)?.lattice()?;
        for (f, slack) in lattice.functions(curve)? {
            let powers = match self.prime().is_infinite() {
                true => slack..slack + 1,
                false => 0..self.prime().degree() as i64,
            };
            for power in powers {
                candidates.push((&f * x.power(power)).result()?);
            }
        }

        let mut leading = Matrix::zero(k, self.degree(), candidates.len());
        for (j, f) in candidates.iter().enumerate() {
            let coefficient = self.expand(f, 1)?.coefficient(1).expect("f vanishes here");
            for (i, &c) in coefficient.coordinates().iter().enumerate() {
                leading[(i, j)] = c;
            }
        }
        let one = Matrix::identity(k, self.degree()).select_columns([0]);
        let factors = leading.solve(&one).expect("every leading term occurs");

        let mut sum = Function::zero(curve);
        for (&c, f) in factors.entries().iter().zip(&candidates) {
            if !k.is_zero(&c) {
                sum = (&sum + c * f).result()?;
            }
        }
        Ok(sum)
    }

    fn in_x(&self, polynomial: &Poly<Gf>) -> Function {
        Function::from_polynomial(self.curve(), MPoly::from_poly(polynomial, 0))
    }
}

#[cfg(test)]
mod tests {
    use crate::Result;
    use crate::examples::elliptic;

    #[test]
    fn a_tame_branch_point_takes_a_multiple_of_y() -> Result<()> {
        let place = &elliptic().places(1)?[0];
        assert_eq!(place.to_string(), "place(x = 2, y = 0)");

        let series = place.expand(&place.uniformiser()?, 1)?;
        assert_eq!(series.format("t"), "t + O(t^2)");
        Ok(())
    }
}
