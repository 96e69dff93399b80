//! Times the editor with no window: from a slider to new pixels, and the UI thread's frames.

fn main() -> Result<(), String> {
    inkloom::benchmark_editor().map(|report| print!("{report}"))
}
