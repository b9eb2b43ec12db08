//! A small group by its multiplication table, to name it.

use fftower_algebra::{format, integer};
use itertools::{Itertools, iproduct};

/// The elements are numbers, and 0 is the identity.
pub(crate) struct GroupTable {
    products: Vec<Vec<usize>>,
}

/// The groups that are known by how many elements have the orders 1, 2, 3, ….
const BY_ORDERS: [(&str, &[usize]); 5] = [
    ("S3", &[1, 3, 2]),
    ("Q8", &[1, 1, 0, 6]),
    ("A4", &[1, 3, 8]),
    ("S4", &[1, 9, 8, 6]),
    ("A5", &[1, 15, 20, 0, 24]),
];

impl GroupTable {
    /// From the products of each generator with all the elements. Each element must be the product
    /// of a generator and an earlier one.
    pub(super) fn new(generators: &[Vec<usize>], order: usize) -> Self {
        let mut products = vec![Vec::new(); order];
        products[0] = (0..order).collect();

        for (element, generator) in iproduct!(0..order, generators) {
            let product = generator[element];
            if products[product].is_empty() {
                products[product] = products[element].iter().map(|&h| generator[h]).collect();
            }
        }
        Self { products }
    }

    fn order(&self) -> usize {
        self.products.len()
    }

    fn order_of(&self, element: usize) -> usize {
        let powers = std::iter::successors(Some(element), |&h| Some(self.products[element][h]));
        1 + powers.take_while(|&power| power != 0).count()
    }

    /// `C2^2 x C4` for an abelian group, `D5` for the dihedral group of order 10, and the usual
    /// names of a few others. The rest go by their order.
    pub(crate) fn name(&self) -> String {
        let n = self.order();
        let orders = (0..n).map(|element| self.order_of(element)).collect_vec();
        if self.commutator_subgroup(&(0..n).collect_vec()).len() == 1 {
            return abelian_name(&orders);
        }

        let count = |order| orders.iter().filter(|&&other| other == order).count();
        let greatest = orders.iter().copied().max().unwrap_or(1);
        let counts = (1..=greatest).map(count).collect_vec();
        if let Some((name, _)) = BY_ORDERS.iter().find(|(_, known)| *known == counts) {
            return (*name).to_owned();
        }

        // All the elements outside a cyclic subgroup of index 2 are involutions.
        if 2 * greatest == n && count(2) == greatest + usize::from(greatest % 2 == 0) {
            return format!("D{greatest}");
        }
        format!("non-abelian of order {n}")
    }

    /// The prime indices in a chain of subgroups, from the least subgroup on; none unless the group
    /// is solvable.
    pub(crate) fn prime_indices(&self) -> Vec<u64> {
        let mut primes = Vec::new();
        let mut group = (0..self.order()).collect_vec();
        while group.len() > 1 {
            let derived = self.commutator_subgroup(&group);
            if derived.len() == group.len() {
                return Vec::new();
            }
            primes.extend(integer::prime_factors((group.len() / derived.len()) as u64));
            group = derived;
        }
        primes.reverse();
        primes
    }

    fn commutator_subgroup(&self, group: &[usize]) -> Vec<usize> {
        let inverse_of = |row: &Vec<usize>| row.iter().position(|&product| product == 0);
        let inverses = self.products.iter().flat_map(inverse_of).collect_vec();

        let commutator = |(&g, &h): (&usize, &usize)| {
            self.products[self.products[g][h]][inverses[self.products[h][g]]]
        };
        let commutators = iproduct!(group, group)
            .map(commutator)
            .unique()
            .collect_vec();

        let mut is_member = vec![false; self.order()];
        let mut waiting = vec![0];
        while let Some(member) = waiting.pop() {
            if !std::mem::replace(&mut is_member[member], true) {
                waiting.extend(commutators.iter().map(|&c| self.products[member][c]));
            }
        }
        is_member.iter().positions(|&is| is).collect()
    }
}

/// The invariant factors of an abelian group, from the orders of its elements.
fn abelian_name(orders: &[usize]) -> String {
    let killed_by = |n: usize| {
        orders
            .iter()
            .filter(|&&order| n.is_multiple_of(order))
            .count()
    };

    // If r factors are multiples of p^i, then p^i kills p^r times as many elements as p^(i-1).
    let mut falling = vec![1];
    for (p, run) in &integer::prime_factors(orders.len() as u64)
        .into_iter()
        .chunk_by(|&p| p as usize)
    {
        for i in 1..=run.count() as u32 {
            let rank = (killed_by(p.pow(i)) / killed_by(p.pow(i - 1))).ilog(p) as usize;
            falling.resize(falling.len().max(rank), 1);
            falling[..rank].iter_mut().for_each(|factor| *factor *= p);
        }
    }

    let factors = falling.iter().rev().dedup_with_count();
    let powers = factors.map(|(count, order)| format::power(&format!("C{order}"), count as i64));
    powers.collect_vec().join(" x ")
}

#[cfg(test)]
mod tests {
    use super::{GroupTable, Itertools};

    /// The group that some permutations generate.
    fn generated_by(generators: &[&[usize]]) -> GroupTable {
        let mut elements = vec![(0..generators[0].len()).collect_vec()];
        let mut products = vec![Vec::new(); generators.len()];

        let mut next = 0;
        while next < elements.len() {
            for (generator, row) in generators.iter().zip(&mut products) {
                let product = elements[next].iter().map(|&i| generator[i]).collect_vec();
                if !elements.contains(&product) {
                    elements.push(product.clone());
                }
                row.extend(elements.iter().position(|other| *other == product));
            }
            next += 1;
        }
        GroupTable::new(&products, elements.len())
    }

    #[test]
    fn small_groups_get_their_names() {
        let name = |generators: &[&[usize]]| generated_by(generators).name();
        assert_eq!(name(&[&[0]]), "C1");
        assert_eq!(name(&[&[1, 2, 0, 4, 3]]), "C6");
        assert_eq!(name(&[&[1, 0, 2, 3], &[0, 1, 3, 2]]), "C2^2");
        assert_eq!(name(&[&[1, 2, 3, 0, 4, 5], &[0, 1, 2, 3, 5, 4]]), "C2 x C4");
        assert_eq!(name(&[&[1, 2, 3, 0], &[3, 2, 1, 0]]), "D4");
        assert_eq!(
            name(&[&[1, 2, 3, 4, 0], &[0, 2, 4, 1, 3]]),
            "non-abelian of order 20"
        );

        let symmetric = generated_by(&[&[1, 2, 3, 0], &[1, 0, 2, 3]]);
        assert_eq!(symmetric.name(), "S4");
        assert_eq!(symmetric.prime_indices(), [2, 2, 3, 2]);

        let simple = generated_by(&[&[1, 2, 3, 4, 0], &[1, 2, 0, 3, 4]]);
        assert_eq!(simple.name(), "A5");
        assert_eq!(simple.prime_indices(), [0; 0]);
    }
}
