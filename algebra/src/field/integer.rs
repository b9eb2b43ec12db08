//! Number theory on machine words.

/// The greatest common divisor.
pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The prime factors of a positive integer, in rising order and with repetition.
pub fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    for d in 2..100 {
        while n > 1 && n.is_multiple_of(d) {
            factors.push(d);
            n /= d;
        }
    }
    let mut pending = vec![n];
    while let Some(n) = pending.pop() {
        if is_prime(n) {
            factors.push(n);
        } else if n > 1 {
            let d = proper_divisor(n);
            pending.extend([d, n / d]);
        }
    }
    factors.sort_unstable();
    factors
}

/// The binomial coefficients C(n, k) that are not 0 modulo the prime p, for k below `bound`, as
/// pairs (k, value) in rising order. For negative n they are the coefficients of (1 + x)^n.
pub fn binomials(n: i64, bound: usize, p: u64) -> Vec<(usize, u64)> {
    // Lucas: the product, over the base-p digits, of the digits' binomials.
    let (mut row, mut rest, mut place) = (vec![(0, 1)], n, 1usize);
    while rest != 0 && place < bound {
        let (digit, lower) = (rest.rem_euclid(p as i64) as u64, row.len());
        let mut binomial = 1;
        for k in 1..=digit.min(((bound - 1) / place) as u64) {
            binomial = mul_mod(mul_mod(binomial, digit - k + 1, p), inv_mod(k, p), p);
            for i in 0..lower {
                row.push((
                    row[i].0 + k as usize * place,
                    mul_mod(row[i].1, binomial, p),
                ));
            }
        }
        rest = rest.div_euclid(p as i64);
        place = place.saturating_mul(usize::try_from(p).unwrap_or(usize::MAX));
    }
    row.retain(|&(k, _)| k < bound);
    row
}

pub(crate) fn mul_mod(a: u64, b: u64, m: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % m,
        None => (u128::from(a) * u128::from(b) % u128::from(m)) as u64,
    }
}

pub(crate) fn pow_mod(a: u64, n: u64, m: u64) -> u64 {
    super::power(&(a % m), n, |&x, &y| mul_mod(x, y, m)).unwrap_or(1 % m)
}

/// The inverse of a unit modulo m < 2^63.
pub(crate) fn inv_mod(a: u64, m: u64) -> u64 {
    let (mut r, mut s) = ([m as i64, (a % m) as i64], [0i64, 1]);
    while r[1] > 1 {
        let quotient = r[0] / r[1];
        (r, s) = ([r[1], r[0] % r[1]], [s[1], s[0] - quotient * s[1]]);
    }
    s[1].rem_euclid(m as i64) as u64
}

/// Miller and Rabin's test, which these bases make exact below 2^64.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let start = pow_mod(base, (n - 1) >> twos, n);
        let squares = std::iter::successors(Some(start), |&x| Some(mul_mod(x, x, n)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Pollard's rho, for a composite n.
fn proper_divisor(n: u64) -> u64 {
    let attempt = |shift: u64| {
        let step =
            |x: u64| ((u128::from(x) * u128::from(x) + u128::from(shift)) % u128::from(n)) as u64;
        let (mut slow, mut fast) = (2u64, step(2));
        loop {
            match gcd(slow.abs_diff(fast), n) {
                1 => (slow, fast) = (step(slow), step(step(fast))),
                d => return (d != n).then_some(d),
            }
        }
    };
    (1..n)
        .find_map(attempt)
        .expect("some shift splits a composite number")
}
