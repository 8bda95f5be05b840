use super::*;

/// The frames of a GIF as a viewer shows them, each with its pixels row by row.
fn play(gif: &[u8]) -> Vec<Vec<[u8; 3]>> {
    let mut decoder = gif::DecodeOptions::new().read_info(gif).unwrap();
    let table = decoder.global_palette().unwrap().as_chunks().0.to_vec();
    let mut screen = vec![[0; 3]; usize::from(decoder.width()) * usize::from(decoder.height())];
    let mut frames = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        for (pixel, &place) in screen.iter_mut().zip(&*frame.buffer) {
            if Some(place) != frame.transparent {
                *pixel = table[usize::from(place)];
            }
        }
        frames.push(screen.clone());
    }
    frames
}

fn animated(flags: &str, threads: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("simulate --particles 20 {flags} --out . --animate");
    let mut command = swarmlab(folder.path(), &line);
    expect(0, command.env("RAYON_NUM_THREADS", threads));
    fs::read(folder.path().join("swarm.gif")).unwrap()
}

/// How many pixels are clearly blue, as only a density and its colour bar are at d = 1.
fn blue(frame: &[[u8; 3]]) -> usize {
    let is_blue = |&&[red, _, blue]: &&[u8; 3]| blue.saturating_sub(red) > 20;
    frame.iter().filter(is_blue).count()
}

#[test]
fn a_line_shows_each_step_over_the_density_where_there_is_one() {
    let flags = "--dim 1 --steps 3 --sigma 0.3 --init-mean 4";
    let gif = animated(flags, "1");
    assert!(gif == animated(flags, "2"));
    let frames = play(&gif);
    assert_eq!(frames.len(), 4);
    // A start at rest is a thin line, which the first step spreads.
    assert!(blue(&frames[1]) > 2 * blue(&frames[0]));

    let frames = play(&animated(&format!("{flags} --system classical"), "2"));
    assert!(frames[0] != frames[3] && blue(&frames[3]) == 0);
}

#[test]
fn a_long_run_is_thinned() {
    let gif = animated("--dim 2 --steps 20000", "2");
    let mut decoder = gif::DecodeOptions::new().read_info(&gif[..]).unwrap();
    let frames = std::iter::from_fn(|| decoder.next_frame_info().unwrap().map(drop));
    assert_eq!(frames.count(), 101);
}

#[test]
fn awkward_runs_get_their_frames() {
    for (flags, frames) in [
        ("--dim 1 --steps 0", 1),
        ("--dim 1 --objective 0/0", 1),
        // It has no mean field.
        ("--dim 1 --objective log(abs(x-0.7)) --alpha 1 --steps 2", 3),
        ("--dim 1 --steps 2 --init-std 0 --sigma 0", 3),
        // It diverges at step 2.
        ("--dim 2 --lambda 1e30", 2),
    ] {
        assert_eq!(play(&animated(flags, "2")).len(), frames, "{flags}");
    }
}

#[test]
fn more_than_two_dimensions_are_refused_before_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let errors = |line: &str| expect(2, &mut swarmlab(folder.path(), line)).stderr;
    assert!(errors("simulate --dim 3 --out . --animate").contains("dim = 3"));
    assert!(errors("simulate --dim 2 --animate").contains("--out"));
    assert!(contents(folder.path()).is_empty());
}
