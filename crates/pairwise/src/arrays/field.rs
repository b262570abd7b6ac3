//! Arithmetic in the field with a prime power of elements. An element's digits are a polynomial's coefficients.

pub struct Field {
    pub order: usize,
    prime: usize,
    /// The powers of a generator, and each element's place among them.
    powers: Vec<usize>,
    logarithms: Vec<usize>,
}

impl Field {
    /// `None` where the order is no prime power.
    pub fn new(order: usize) -> Option<Self> {
        let prime = (2..=order).find(|&factor| order.is_multiple_of(factor))?;
        if prime.pow(order.ilog(prime)) != order {
            return None;
        }
        let mut field = Self { order, prime, powers: Vec::new(), logarithms: vec![0; order] };
        field.powers = (1..order).find_map(|overflow| field.powers_of_x(overflow))?;
        for (place, &power) in field.powers.iter().enumerate() {
            field.logarithms[power] = place;
        }
        Some(field)
    }

    /// 1, x, x², …, where the first power that has too many digits equals `overflow`. `None` unless they are all the
    /// elements but 0.
    fn powers_of_x(&self, overflow: usize) -> Option<Vec<usize>> {
        let mut powers = Vec::new();
        let mut power = 1;
        while powers.len() < self.order - 1 {
            powers.push(power);
            let shifted = power * self.prime;
            power = shifted % self.order;
            for _ in 0..shifted / self.order {
                power = self.add(power, overflow);
            }
            if power == 1 {
                return (powers.len() == self.order - 1).then_some(powers);
            }
        }
        None
    }

    pub fn is_prime(&self) -> bool {
        self.order == self.prime
    }

    /// Its sums are all the elements.
    pub fn basis(&self) -> impl Iterator<Item = usize> {
        (0..self.order.ilog(self.prime)).map(|digit| self.prime.pow(digit))
    }

    /// Its powers are all the elements but 0.
    pub fn generator(&self) -> usize {
        self.powers[1 % self.powers.len()]
    }

    /// 0 for 0.
    pub fn logarithm(&self, element: usize) -> usize {
        self.logarithms[element]
    }

    pub fn add(&self, a: usize, b: usize) -> usize {
        let mut sum = 0;
        let mut unit = 1;
        while unit < self.order {
            sum += (a / unit + b / unit) % self.prime * unit;
            unit *= self.prime;
        }
        sum
    }

    pub fn multiply(&self, a: usize, b: usize) -> usize {
        if a == 0 || b == 0 { 0 } else { self.powers[(self.logarithms[a] + self.logarithms[b]) % (self.order - 1)] }
    }
}
