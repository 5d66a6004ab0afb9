//! The Hartmann–Tran profile, in a form that loses no digits as any parameter goes to zero.
//!
//! With d the Doppler half width over √(ln 2), C₀ = Γ₀ + iΔ₀, C₂ = Γ₂ + iΔ₂ and K = C₀ − 1.5·C₂, let
//!
//! ```text
//! a = (1 − η)K + ν − iδ      c = (1 − η)C₂      A = ⟨1/D⟩      B = ⟨v²/D⟩      D = a + cv² + i·d·v_z
//!
//! I = 1 / (π·[K − iδ + (E + ηC₂B)/A])           E = 1 − aA
//! ```
//!
//! The averages are values of f(Z) = √π·w(iZ) at the two roots, Z₁ and −Z₂, of cZ² + dZ = a. Each of three
//! cases gives E without subtracting from 1, and only ratios of A, B and E are needed:
//!
//! - In the [wing](Model::wing) both roots are large, and the asymptotic series needs neither them nor w.
//! - Where the roots are [close], f(Z₁) − f(Z₂) would cancel, so f is expanded about their mean.
//! - Where they are [apart], f and f′ are taken at each. If they are then nearly [mirrored] in the real
//!   axis, which needs |Δ₂| well above Γ₀, the real parts would still cancel, and get an expansion of their own.
//!
//! The worst error found is 0.38 of the bound on Re I, with 6 digits. It is at δ = −1.7750231557195266e199 on a line with
//! the Doppler half width 8.67020794457645e199, Δ₀ = −1.078186693334007e199, Im ν = 7.744841525215665e200 and η = 1.

use super::{tables::tiers::SERIES, tier::Tier};
use crate::lanes::{Complex, Lanes, Mask};

/// −mₖ and (k + 3/2)·mₖ of the [wing](Model::wing), from k = 3 on.
const WING_FACTORS: [[f64; 2]; 2 * SERIES.len()] = {
    let (mut all, mut m, mut k) = ([[0.0; 2]; 2 * SERIES.len()], 0.75, 3);
    while k < all.len() + 3 {
        m *= 0.5 - k as f64;
        (all[k - 3], k) = ([-m, (k as f64 + 1.5) * m], k + 1);
    }
    all
};

/// A line's parameters, as the formulas use them.
#[derive(Clone, Copy)]
pub struct Model<L> {
    pub d: L,
    pub k: Complex<L>,
    /// a at δ = 0.
    pub a: Complex<L>,
    pub c: Complex<L>,
    /// 1/c, or anything if c is 0.
    pub over_c: Complex<L>,
    /// ηC₂.
    pub correlation: Complex<L>,
    /// The |Z₂|² from which the Gaussian has faded.
    pub faded: L,
    /// The |a|² from which it has faded at Z₁ too.
    pub wing: L,
    /// Whether |Δ₂| is well above Γ₀, so that the roots may be mirrored.
    pub is_steep: bool,
    /// Whether Re I may rest on a small difference, so that the averages need every digit. Steep lines are delicate.
    pub is_delicate: bool,
}

impl<L: Copy> Model<L> {
    #[inline(always)]
    pub fn map<M>(&self, convert: impl Fn(L) -> M) -> Model<M> {
        macro_rules! both {
            ($field:ident) => {
                Complex { re: convert(self.$field.re), im: convert(self.$field.im) }
            };
        }
        Model {
            d: convert(self.d),
            k: both!(k),
            a: both!(a),
            c: both!(c),
            over_c: both!(over_c),
            correlation: both!(correlation),
            faded: convert(self.faded),
            wing: convert(self.wing),
            is_steep: self.is_steep,
            is_delicate: self.is_delicate,
        }
    }
}

/// The tiers for one number of digits.
#[derive(Clone, Copy)]
pub struct Tiers {
    pub wing: &'static Tier<f64>,
    pub w: &'static Tier<f64>,
}

/// A, B and E, all times one factor.
#[derive(Clone, Copy)]
pub struct Averages<L> {
    a: Complex<L>,
    b: Complex<L>,
    e: Complex<L>,
}

impl<L: Lanes> Averages<L> {
    #[inline(always)]
    pub fn select(mask: L::Mask, yes: Self, no: Self) -> Self {
        let (a, b) = (Complex::select(mask, yes.a, no.a), Complex::select(mask, yes.b, no.b));
        Self { a, b, e: Complex::select(mask, yes.e, no.e) }
    }
}

impl<L: Lanes<Element = f64>> Model<L> {
    /// a at the offset δ.
    #[inline(always)]
    pub fn a_at(&self, delta: L) -> Complex<L> {
        Complex::new(self.a.re, self.a.im - delta)
    }

    #[inline(always)]
    pub fn is_wing(&self, a: Complex<L>) -> L::Mask {
        self.wing.lt(a.norm())
    }

    /// I times `area`.
    #[inline(always)]
    pub fn profile(&self, delta: L, Averages { a, b, e }: Averages<L>, area: L) -> Complex<L> {
        let (excess, over_norm) = (self.correlation.mul_add(b, e) * a.conjugate(), delta.lit(1.0) / a.norm());
        let denominator = excess.scale_add(over_norm, Complex::new(self.k.re, self.k.im - delta));
        denominator.inverse_times(area * delta.lit(std::f64::consts::FRAC_1_PI))
    }

    /// With p = c/a and u = (d/a)² + 2p, the sums of powers of 1/Z₁² and 1/Z₂² follow from
    ///
    /// ```text
    /// H₀ = 1      H₁ = u + p      Hₖ₊₁ = u·Hₖ − p²·Hₖ₋₁      mₖ = (−1)ᵏ(2k − 1)!!/2ᵏ
    ///
    /// E = −Σ₁ mₖHₖ      aA = 1 − E      aB = Σ₀ (k + 3/2)·mₖHₖ
    /// ```
    #[inline(always)]
    pub fn wing(&self, a: Complex<L>, is_wing: L::Mask, tier: &Tier<f64>) -> Averages<L> {
        let (zero, one, two) = (a.re.lit(0.0), a.re.lit(1.0), a.re.lit(2.0));
        let over_a = a.inverse_times(one);
        let (p, ratio) = (self.c * over_a, over_a.scale(self.d));
        let u = p.scale_add(two, ratio * ratio);
        // At least 1/|Z₁|², which decides how many terms each lane takes.
        let smallness = L::select(is_wing, (p.re.abs() + p.im.abs()).mul_add(two, ratio.norm()), zero);

        let minus_p2 = p * p.scale(-one);
        let (mut before, mut h) = (u + p, u.mul_add(u + p, minus_p2));
        // E without its first term, H₁/2.
        let (first, mut e) = (before, h.scale(one.lit(-0.75)));
        let mut b = before.scale_add(one.lit(-0.5 * 2.5), h.scale(one.lit(0.75 * 3.5)));
        // The borders are those of w's own series, and the terms of E and B are up to 2k² times as large. So a
        // delicate line takes two for each border. It takes one more in any case, as its first may add nothing to Re I.
        let (mut needed, mut borders) = (is_wing, tier.wing_borders.iter());
        for (k, &[to_e, to_b]) in WING_FACTORS.iter().enumerate() {
            if !self.is_delicate || k % 2 == 1 {
                let Some(&border) = borders.next() else { break };
                needed = one.lt(smallness * one.splat(border));
            }
            if !needed.any() {
                break;
            }
            (before, h) = (h, Complex::select(needed, u.mul_add(h, minus_p2 * before), Complex::real(zero)));
            (e, b) = (h.scale_add(one.splat(to_e), e), h.scale_add(one.splat(to_b), b));
        }
        // a·H₁ is d²/a + 3c. As a product, its real part would cancel where there is little damping.
        let a_first = self.c.scale_add(one.lit(1.5), ratio.scale(self.d * one.lit(0.5)));
        let a_e = a.mul_add(e, a_first);
        Averages { a: first.scale_add(one.lit(-0.5), Complex::real(one) - e), b: b.add_real(one.lit(1.5)), e: a_e }
    }

    /// The other two cases. `w` gives V, L, ∂V/∂x and ∂V/∂y.
    ///
    /// ```text
    /// S = √(d² + 4ac)      T = (d + S)/2      Z₁ = a/T      Z₂ = T/c
    /// ```
    #[inline(always)]
    pub fn core(&self, a: Complex<L>, is_core: L::Mask, tier: &Tier<f64>, w: impl Fn(L, L) -> [L; 4]) -> Averages<L> {
        let (one, half, four, d2) = (a.re.lit(1.0), a.re.lit(0.5), a.re.lit(4.0), self.d * self.d);
        let (root, size) = (a * self.c.scale(four)).add_real(d2).sqrt();
        let t = root.add_real(self.d).scale(half);
        let over_t = t.inverse_times(one);
        // |s|·max(1, |Z|) < ¼, with the mean Z and the half distance s of `close`.
        let c2 = self.c.norm();
        let is_close = is_core & (d2 * size.max(c2 * four)).lt(c2 * c2);
        let is_apart = is_core & !is_close;

        // Lanes with no use for a value take a Z at which w is cheap.
        let idle = Complex::real(one.lit(1e3));
        let z = Complex::select(is_close, root * self.over_c.scale(half), Complex::select(is_apart, a * over_t, idle));
        let at_z = Values::new(z, &w);
        let mut averages = Averages { a, b: a, e: a };
        if is_apart.any() {
            let q = self.c * over_t;
            let needs_w = is_apart & one.lt(q.norm() * self.faded.max(one.splat(tier.wing_borders[1])));
            let mut second = asymptotic(q);
            if needs_w.any() {
                let z2 = Complex::select(needs_w, t * self.over_c, idle);
                let Values { f, slope } = Values::new(z2, &w);
                second = (Complex::select(needs_w, f, second.0), Complex::select(needs_w, z2 * slope, second.1));
            }
            averages = apart(z, at_z, t, q, second);
            if self.is_steep {
                // conj(Z₂) − Z₁ = 2(Re s − i·Im Z), and Z² = s² + a/c gives that small part without cancelling.
                let (s, mean) = (self.over_c.scale(self.d * half), root * self.over_c.scale(half));
                let step = Complex::new(s.re + s.re, -s.mul_add(s, a * self.over_c).im / mean.re);
                let is_near = (step.norm() * z.norm().max(one)).lt(one.lit(1.0 / 16.0));
                let is_mirrored = is_apart & is_near & mean.im.abs().lt(mean.re);
                if is_mirrored.any() {
                    averages = Averages::select(is_mirrored, mirrored(z, at_z, at_z.bend(z, true), step, a), averages);
                }
            }
        }
        if is_close.any() {
            let s = self.over_c.scale(self.d * half);
            let (bend, last) = (at_z.bend(z, self.is_delicate), tier.digits / 2 + 1);
            averages = Averages::select(is_close, close(z, at_z.slope, bend, s * s, self.c, last), averages);
        }
        averages
    }
}

/// f/√π and f′/√π at one Z.
#[derive(Clone, Copy)]
struct Values<L> {
    f: Complex<L>,
    slope: Complex<L>,
}

impl<L: Lanes> Values<L> {
    /// The slope comes from w's own kernels, since 2Zf − 2 would cancel.
    #[inline(always)]
    fn new(z: Complex<L>, w: impl Fn(L, L) -> [L; 4]) -> Self {
        // Re Z is never negative but for rounding.
        let [v, l, dvdx, dvdy] = w(-z.im, z.re.abs());
        Self { f: Complex::new(v, l), slope: Complex::new(dvdy, dvdx) }
    }

    /// f″/2√π, which is t₂ of [`close`]. The sum Z·f′ + f cancels by |Z|², which a delicate line cannot spare. Away
    /// from the imaginary axis the recurrence is stable downwards, and gives t₂/t₁ from any start.
    #[inline(always)]
    fn bend(self, z: Complex<L>, is_delicate: bool) -> Complex<L> {
        let (sum, one) = (z.mul_add(self.slope, self.f), z.re.lit(1.0));
        let is_stable = one.lit(2.0).lt(z.re) & one.lit(9.0).lt(z.norm());
        if !(is_delicate && is_stable.any()) {
            return sum;
        }
        let mut ratio = Complex::real(one.lit(0.0));
        for n in (2..64).rev().map(f64::from) {
            ratio = (ratio.scale(one.lit(0.5 * (n + 1.0))) - z).inverse_times(one);
        }
        Complex::select(is_stable, self.slope * ratio, sum)
    }
}

/// f/√π and Z·f′/√π from four terms of the series in q = 1/Z, which may be 0.
#[inline(always)]
fn asymptotic<L: Lanes<Element = f64>>(q: Complex<L>) -> (Complex<L>, Complex<L>) {
    let minus_q2 = q * q.scale(q.re.lit(-1.0));
    let (mut f, mut slope) = (Complex::real(q.re.splat(SERIES[3])), Complex::real(q.re.splat(-7.0 * SERIES[3])));
    for m in (0..3).rev() {
        f = (f * minus_q2).add_real(q.re.splat(SERIES[m]));
        slope = (slope * minus_q2).add_real(q.re.splat(-f64::from(2 * m as u32 + 1) * SERIES[m]));
    }
    (f * q, slope * q)
}

/// With q = 1/Z₂,
///
/// ```text
/// d·A = f₁ − f₂      d·B = d·A − (Z₁f₁′ − Z₂f₂′)/2      d·E = T·(q²·Z₁·Z₂f₂′ − f₁′)/2
/// ```
#[inline(always)]
fn apart<L: Lanes>(
    z1: Complex<L>,
    first: Values<L>,
    t: Complex<L>,
    q: Complex<L>,
    (f2, z2_slope): (Complex<L>, Complex<L>),
) -> Averages<L> {
    let half = t.re.lit(0.5);
    let a = first.f - f2;
    let b = (z2_slope - z1 * first.slope).scale_add(half, a);
    Averages { a, b, e: t.scale(half) * ((q * q) * (z1 * z2_slope) - first.slope) }
}

/// Here Z₂ is the conjugate of Z₁ + h. Each average is g(Z₁) − g(Z₂) for a g that is real on the real axis,
///
/// ```text
/// d·A: g = f      d·(B − A): g = −Z·f′/2      d·E/a: g = −f′/2Z
/// ```
///
/// and that is 2i·Im g(Z₁) less the conjugate of the change in g over h, which Taylor's series gives.
#[inline(always)]
fn mirrored<L: Lanes<Element = f64>>(
    z: Complex<L>,
    Values { f, slope }: Values<L>,
    bend: Complex<L>,
    h: Complex<L>,
    a: Complex<L>,
) -> Averages<L> {
    let one = z.re.lit(1.0);
    // These are tₙ₋₁hⁿ⁻¹ and tₙhⁿ⁻¹, with the tₙ of `close`.
    let (mut before, mut term) = (slope * h, bend * h);
    let (mut f_change, mut slope_change) = (before, term + term);
    for n in (3..18).map(f64::from) {
        let twice = z.mul_add(term, before) * h.scale(one.lit(2.0));
        (before, term) = (term * h, twice.scale(one.lit(1.0 / n)));
        (f_change, slope_change) = (f_change + before, slope_change + twice);
    }
    let (over_z, minus_half) = (z.inverse_times(one), one.lit(-0.5));
    let first = across(f, f_change);
    let second = across(z * slope, z.mul_add(slope_change, h * (slope + slope_change)));
    let third = across(slope * over_z, (slope_change - h * slope * over_z) * (z + h).inverse_times(one));
    Averages { a: first, b: second.scale_add(minus_half, first), e: a * third.scale(minus_half) }
}

#[inline(always)]
fn across<L: Lanes>(value: Complex<L>, change: Complex<L>) -> Complex<L> {
    Complex::new(-change.re, value.im + value.im + change.im)
}

/// With the mean Z of the roots, s = d/2c, and the Taylor coefficients tₙ₊₁ = 2(Z·tₙ + tₙ₋₁)/(n + 1) of f at Z,
///
/// ```text
/// F = Σ t₂ₖ₊₁s²ᵏ      M = Σ (2k + 1)·t₂ₖ₊₁s²ᵏ      N = Z·Σ (2k + 2)·t₂ₖ₊₂s²ᵏ
///
/// c·A = −F      c·B = c·A + (M + N)/2      E = (N − M)/2
/// ```
#[inline(always)]
fn close<L: Lanes<Element = f64>>(
    z: Complex<L>,
    slope: Complex<L>,
    bend: Complex<L>,
    s2: Complex<L>,
    c: Complex<L>,
    last: usize,
) -> Averages<L> {
    const OVER: [f64; 20] = {
        let (mut all, mut n) = ([0.0; 20], 1);
        while n < all.len() {
            (all[n], n) = (2.0 / n as f64, n + 1);
        }
        all
    };
    // These are t₂ₖ₊₁s²ᵏ and (k + 1)·t₂ₖ₊₂s²ᵏ.
    let (mut odd, mut step) = (slope, bend);
    let zero = Complex::real(z.re.lit(0.0));
    let (mut f, mut m, mut n) = (zero, zero, zero);
    for (k, [over_even, over_odd]) in (0..).map(f64::from).zip(&OVER.as_chunks().0[1..=last + 1]) {
        (f, m, n) = (f + odd, odd.scale_add(z.re.lit(2.0 * k + 1.0), m), n + step);
        let next = step.scale(z.re.lit(*over_even));
        odd = s2.scale(z.re.lit(*over_odd)) * z.mul_add(next, odd);
        step = z.mul_add(odd, s2 * next);
    }
    // Half of M and of N.
    let (m, n) = (m.scale(z.re.lit(0.5)), z * n);
    Averages { a: zero - f, b: (m + n) - f, e: c * (n - m) }
}
