//! The library without the tower language: build a curve, then correct errors in a code on it.
//!
//! Run it with `cargo run --release --example library`.

use fftower::algebra::{Gf, Rng};
use fftower::codes::{Code, CodeOptions, DecoderOptions, EncoderKind, Symbols};
use fftower::towers::{Curve, Divisor};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let line = Curve::rational(Gf::new(16)?, "x");
    let curve = line.extend("y", |y| y.pow(4)?.add(y)?.sub(&line.x().pow(5)?))?;
    let divisor = Divisor::from(curve.infinity()?).times(15)?;
    let code = Code::evaluation(&divisor, CodeOptions::default())?;
    println!("{code}, on a curve of genus {}", curve.genus()?);

    let mut rng = Rng::new(1);
    let message = Symbols::random(code.field(), code.dimension(), &mut rng);
    let received = code
        .encoder(EncoderKind::Auto)?
        .encode(&message)?
        .with_errors(26, &mut rng);
    let decoder = code.decoder(&DecoderOptions::default().with_radius(26))?;
    println!("sent  {message}");
    for candidate in decoder.decode(&received, &[])? {
        println!(
            "found {}, at distance {}",
            candidate.message, candidate.distance
        );
    }
    Ok(())
}
