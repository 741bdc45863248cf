//! One row of a budget table, as an input.

use super::figures::{Figure, Layout};
use super::grid::{Row, conversion};
use super::vocabulary::{self, Role};
use super::{Reader, columns};
use crate::diagnostic::{Fault, error, warning};
use crate::import::draft::tidy;
use crate::message::{about, excerpt};
use serde_json::{Value, json};

pub struct Entry {
    pub table: Value,
    pub estimate: f64,
    pub unit: String,
    pub u: f64,
    /// The unit that its uncertainty was written in.
    pub u_unit: String,
}

fn natural_divisor(shape: &str) -> Option<f64> {
    [("rectangular", 3.0), ("triangular", 6.0), ("arcsine", 2.0)]
        .iter()
        .find(|(own, _)| *own == shape)
        .map(|(_, square)| f64::sqrt(*square))
}

/// `is_direct`: the row gives nothing but its contribution.
pub fn read(layout: &Layout, row: &Row, is_direct: bool, reader: &mut Reader) -> Result<Entry, Fault> {
    let estimate = layout.figure(row, Role::Estimate, reader)?;
    let standard = layout.figure(row, if is_direct { Role::Contribution } else { Role::U }, reader)?;
    let named = layout.text(row, Role::Distribution);
    let is_bounded = vocabulary::distribution(&named).and_then(natural_divisor).is_some();
    let (mut limit, divisor) = (layout.figure(row, Role::Limit, reader)?, layout.divisor(row, !is_bounded, reader)?);
    if limit.is_none() && columns::is_vague(layout.heading(Role::U)) && !is_direct {
        if divisor.is_some() || (is_bounded && layout.text(row, Role::U).starts_with(['±', '+'])) {
            limit.clone_from(&standard);
        } else if is_bounded {
            reader.remarks.push(warning!("taken_as_standard", row = row.number));
        }
    }
    let by_divisor = |shape: &&str| {
        natural_divisor(shape).zip(divisor).is_some_and(|(own, given)| (given / own - 1.0).abs() < 0.005)
    };
    let implied = || ["rectangular", "triangular", "arcsine"].into_iter().find(by_divisor).filter(|_| named.is_empty());
    let shape =
        vocabulary::distribution(&named).or_else(implied).unwrap_or(if named.is_empty() { "normal" } else { "" });
    let natural = natural_divisor(shape);
    let (amount, divisor) = match (limit, divisor.or(natural), standard.clone()) {
        (Some(limit), Some(divisor), _) => (Some(limit), divisor),
        (Some(limit), None, None) if limit.value > 0.0 => {
            return Err(error!("bad_row.no_divisor", row = row.number).at_line(row.number, 1));
        }
        (None, _, None)
            if estimate.is_none()
                || layout.column(Role::U).or(layout.column(Role::Limit)).is_none()
                || !["constant", "normal"].contains(&shape)
                || (!named.is_empty() && shape == "normal") =>
        {
            return Err(error!("bad_row.no_uncertainty", row = row.number).at_line(row.number, 1));
        }
        (.., standard) => (standard.map(|own| Figure { value: own.value.abs(), ..own }), 1.0),
    };
    reader
        .remarks
        .extend((amount.is_none() && named.is_empty()).then(|| warning!("bad_row.no_uncertainty", row = row.number)));
    let (value, own_unit) = estimate.as_ref().map_or((0.0, ""), |own| (own.value, &own.unit));
    let is_fraction =
        columns::is_relative(layout.heading(if divisor == 1.0 { Role::U } else { Role::Limit })) && value != 0.0;
    reader.remarks.extend(is_fraction.then(|| warning!("taken_as_standard.relative", row = row.number)));
    let amount =
        amount.map(|own| match is_fraction && (own.unit.is_empty() || own.unit == own_unit) && own_unit != "%" {
            true => Figure { value: 100.0 * own.value, unit: "%".into(), ..own },
            false => own,
        });
    let u_unit = amount.as_ref().map_or("", |amount| &amount.unit);
    let is_relative = ["%", "‰", "ppm", "ppb"].contains(&u_unit) && own_unit != u_unit && value != 0.0;
    let unit = if own_unit.is_empty() && !is_relative { u_unit } else { own_unit };
    let in_unit = |amount: &Figure| match conversion(&amount.unit, "") {
        Some(part) if is_relative => Some(amount.value * part * value.abs()),
        _ => amount.to(unit).map(|own| own.value),
    };
    let mismatch = || error!("bad_row.unit", row = row.number, from = u_unit, to = unit).at_line(row.number, 1);
    let stated = amount.as_ref().map(|amount| in_unit(amount).ok_or_else(mismatch)).transpose()?.unwrap_or(0.0);
    let (u, dof) = (stated / divisor, layout.dof(row, reader)?);

    let written = match &amount {
        Some(amount) if stated != amount.value => json!(format!("{} {u_unit}", amount.value)),
        _ => json!(stated),
    };
    let mut table = match natural {
        _ if u == 0.0 => json!({}),
        Some(natural) if natural == divisor => json!({ "distribution": shape, "half_width": written }),
        Some(_) => json!({ "distribution": shape, "u": if divisor == 1.0 { written } else { json!(u) } }),
        None if divisor == 1.0 => json!({ "u": written }),
        None => json!({ "expanded": written, "k": divisor }),
    };
    table["dof"] = json!(dof.filter(|_| u > 0.0));
    if u > 0.0 && natural.is_none() && shape != "normal" {
        reader.remarks.push(warning!("taken_as_normal.row", row = row.number, text = excerpt(&named)));
    }
    if natural
        .is_some_and(|natural| ![natural, 2.0 * natural, 1.0].iter().any(|usual| (divisor / usual - 1.0).abs() < 0.02))
    {
        reader.remarks.push(warning!(
            "table_differs.divisor",
            row = row.number,
            divisor = about(divisor),
            text = excerpt(&named)
        ));
    }
    let mut whole = json!({ "description": layout.text(row, Role::Description), "value": value, "unit": unit });
    table.as_object().into_iter().flatten().for_each(|(key, value)| whole[key] = value.clone());
    Ok(Entry {
        table: tidy(whole),
        estimate: value,
        unit: unit.to_owned(),
        u,
        u_unit: if is_relative { unit } else { u_unit }.to_owned(),
    })
}
