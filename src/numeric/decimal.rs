//! Rounding in decimal, and numbers as text.

/// How the last kept digit is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Ties go to even.
    Nearest,
    /// Away from zero.
    Up,
    /// Nearest, but up where that would lose over 5 % (EA-4/02 6.3).
    Ea,
}

/// ±digits·10^place
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    digits: u128,
    /// Zeros that follow `digits`, down to `place`.
    zeros: u32,
    pub place: i32,
}

impl Decimal {
    /// A finite x to so many significant digits; zero has its place at the units.
    fn new(x: f64, significant: usize) -> Self {
        let text = format!("{:.*e}", significant - 1, x.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or(("0", "0"));
        let digits = mantissa.replace('.', "").parse().unwrap_or(0);
        let place = if digits == 0 { 0 } else { exponent.parse::<i32>().unwrap_or(0) + 1 - significant as i32 };
        Self { negative: x < 0.0, digits, zeros: 0, place }
    }

    /// The power of ten of the leading digit.
    pub fn magnitude(self) -> i32 {
        self.place + self.zeros as i32 + self.digits.checked_ilog10().unwrap_or(0) as i32
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0
    }

    fn round(self, place: i32, rounding: Rounding) -> Self {
        if place <= self.place {
            return Self { zeros: if self.is_zero() { 0 } else { self.place.abs_diff(place) }, place, ..self };
        }
        let unit = 10u128.pow(place.abs_diff(self.place).min(30));
        let (kept, lost) = (self.digits / unit, self.digits % unit);
        let nearest_is_up = 2 * lost > unit || (2 * lost == unit && kept % 2 == 1);
        let up = match rounding {
            Rounding::Nearest => nearest_is_up,
            Rounding::Up => lost > 0,
            Rounding::Ea => nearest_is_up || 20 * lost > self.digits,
        };
        Self { digits: kept + u128::from(up), place, ..self }
    }

    /// x to so many significant digits. Binary noise is dropped first, so 0.07 rounded up is 0.070.
    pub fn significant(x: f64, digits: usize, rounding: Rounding) -> Self {
        let exact = Self::new(x, digits.max(12));
        if exact.is_zero() {
            return exact;
        }
        let rounded = exact.round(exact.magnitude() + 1 - digits as i32, rounding);
        // 0.0997 becomes 0.10, not 0.100.
        rounded.round(rounded.magnitude() + 1 - digits as i32, Rounding::Nearest)
    }

    /// x to the nearest multiple of 10^place.
    pub fn at_place(x: f64, place: i32) -> Self {
        let exact = Self::new(x, 15);
        if exact.place < place { exact } else { Self::new(x, 17) }.round(place, Rounding::Nearest)
    }

    /// The same number with no zeros at its end.
    pub fn trimmed(mut self) -> Self {
        (self.place, self.zeros) = (self.place + self.zeros as i32, 0);
        while self.digits != 0 && self.digits.is_multiple_of(10) {
            (self.digits, self.place) = (self.digits / 10, self.place + 1);
        }
        self
    }

    /// The number over 10^power, written in full with a decimal point.
    pub fn over(self, power: i32) -> String {
        let place = self.place - power;
        let zeros = if self.is_zero() { 0 } else { self.zeros as usize + place.max(0) as usize };
        let decimals = (-place).max(0) as usize;
        let mut text = format!("{:0>1$}", format!("{}{}", self.digits, "0".repeat(zeros)), decimals + 1);
        if decimals > 0 {
            text.insert(text.len() - decimals, '.');
        }
        if self.negative && !self.is_zero() { format!("-{text}") } else { text }
    }

    /// Text that any program reads back as a number.
    pub fn text(self) -> String {
        let power = self.magnitude();
        if power.abs() <= 20 { self.over(0) } else { format!("{}e{power}", self.over(power)) }
    }

    /// Text for a person, with a power of ten where zeros would be hard to count.
    pub fn readable(self) -> String {
        let power = common_power(&[self]);
        self.over(power) + &times_ten(power)
    }
}

/// The power of ten to take out of numbers that are shown together; 0 where they read well without.
pub fn common_power(numbers: &[Decimal]) -> i32 {
    let Some(largest) = numbers.iter().filter(|x| !x.is_zero()).map(|x| x.magnitude()).max() else { return 0 };
    if largest < -4 || (largest > 5 && numbers.iter().all(|x| x.place > 3)) { largest } else { 0 }
}

pub const SUPERSCRIPTS: [(char, char); 11] = [
    ('0', '⁰'),
    ('1', '¹'),
    ('2', '²'),
    ('3', '³'),
    ('4', '⁴'),
    ('5', '⁵'),
    ('6', '⁶'),
    ('7', '⁷'),
    ('8', '⁸'),
    ('9', '⁹'),
    ('-', '⁻'),
];

pub fn superscript(power: i32) -> String {
    let raise = |c| SUPERSCRIPTS.iter().find(|(plain, _)| *plain == c).map(|(_, raised)| *raised);
    power.to_string().chars().filter_map(raise).collect()
}

/// The digit or sign that a superscript stands for.
pub fn lowered(raised: char) -> Option<char> {
    SUPERSCRIPTS.iter().find(|(_, known)| *known == raised).map(|(plain, _)| *plain)
}

/// " × 10⁻⁸", or nothing for a power of zero.
pub fn times_ten(power: i32) -> String {
    if power == 0 { String::new() } else { format!(" × 10{}", superscript(power)) }
}

/// x to at most so many significant digits.
pub fn short(x: f64, digits: usize) -> String {
    match x {
        f64::INFINITY => "∞".into(),
        f64::NEG_INFINITY => "-∞".into(),
        _ if x.is_nan() => "–".into(),
        _ => Decimal::significant(x, digits, Rounding::Nearest).trimmed().readable(),
    }
}

/// x to so many decimal places, unless it is too large for that to read well.
pub fn fixed(x: f64, places: i32) -> String {
    if x.abs() < 1e6 { Decimal::at_place(x, -places).over(0) } else { short(x, 4) }
}

/// A count in groups of three digits, as the SI writes it.
pub fn grouped(count: usize) -> String {
    let mut text = count.to_string();
    if count >= 10_000 {
        (1..=(text.len() - 1) / 3).fold(text.len(), |length, group| {
            text.insert(length - 3 * group, ' ');
            length
        });
    }
    text
}

/// 10^power, correctly rounded.
pub fn power_of_ten(power: i32) -> f64 {
    format!("1e{power}").parse().unwrap_or(f64::NAN)
}

/// The numerical tolerance δ of a value that has so many meaningful digits (JCGM 101 7.9.2).
pub fn tolerance(x: f64, digits: usize) -> f64 {
    if x == 0.0 { 0.0 } else { 0.5 * power_of_ten(Decimal::significant(x, digits, Rounding::Nearest).place) }
}
