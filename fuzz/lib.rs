//! What every fuzz target asks: a refusal in words, or a result whose numbers are finite.

pub fn evaluate(source: &str) {
    match measurand::guf(source, &measurand::Options::default()) {
        Ok(result) => assert!(result.outputs.iter().all(|own| own.guf.value.is_finite() && own.guf.u.is_finite())),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Opening a file checks the model that it makes, too.
pub fn open(bytes: &[u8]) {
    if let Err(error) = measurand::open(bytes, measurand::Language::default()) {
        assert!(!error.to_string().is_empty());
    }
}
