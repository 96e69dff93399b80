//! Times the editor with no window: from a slider to new pixels, and the UI thread's frames.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let report = inkloom::benchmark_editor()?;
    print!("{report}");
    Ok(())
}
