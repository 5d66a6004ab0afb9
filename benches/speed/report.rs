//! Markdown tables, and targets beside what was measured.

pub fn header(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// Three significant figures, or more for a large number.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", if value < 10.0 { 2 } else { usize::from(value < 100.0) })
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    /// Such as "8.12 (≥ 7)", in bold if the target is missed.
    pub fn judge(self, value: f64) -> String {
        let (met, sign, bound) = match self {
            Self::AtLeast(bound) => (value >= bound, '≥', bound),
            Self::AtMost(bound) => (value <= bound, '≤', bound),
        };
        let text = format!("{} ({sign} {bound})", figure(value));
        if met { text } else { format!("**{text} missed**") }
    }
}
