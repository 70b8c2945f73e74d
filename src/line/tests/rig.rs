//! Both lines, each with any number of heads.

use crate::line::{FirLine, GearedFadLine, LineSpec, Place, Runs, fir, geared};
use crate::simd::{Block, Path, dispatch};

pub struct Score<'a> {
    pub spec: LineSpec,
    pub input: &'a [f32],
    pub delays: &'a [f64],
    /// Each head's share at each sample.
    pub places: &'a [Vec<f64>],
}

impl Score<'_> {
    /// What each head plays, on FAD and on FIR, in blocks of at most `block_len`.
    pub fn play(&self, path: Path, block_len: usize) -> [Vec<Vec<f32>>; 2] {
        let mut fad = GearedFadLine::from_spec(self.spec).unwrap();
        let mut fir = FirLine::from_spec(self.spec).unwrap().writer;
        let head = |_| (geared::ReadHead::new(&fad.tape), fir::ReadHead::default());
        let mut heads = Vec::from_iter(self.places.iter().map(head));
        let mut outs = [(); 2].map(|()| vec![Vec::new(); heads.len()]);
        let mut at = 0;
        while at < self.input.len() {
            let end = self.input.len().min(at + block_len);
            let block = |values: &[f64]| {
                let mut block = Block::<f64>::default();
                block[..end - at].copy_from_slice(&values[at..end]);
                block.pad(end - at);
                block
            };
            let (delays, places) = (block(self.delays), self.places.iter().map(|it| block(it)));
            let (places, mut out, mut input) = (
                Vec::from_iter(places),
                Block::<f32>::default(),
                Block::<f32>::default(),
            );
            dispatch!(path, simd => {
                fad.plan(simd, &delays, end - at);
                for ((fad_head, fir_head), shares) in heads.iter_mut().zip(&places) {
                    fad_head.plan(simd, &fad.tape, Place::Shares(shares));
                    fir_head.plan(simd, &fir, &delays, Place::Shares(shares), end - at);
                }
                while at < end {
                    let mut len = fad.run_len();
                    for (fad_head, fir_head) in &mut heads {
                        len = fad_head.run_len(&fad.tape, 0, len).min(fir_head.run_len(&fir, 0));
                    }
                    for (index, (fad_head, fir_head)) in heads.iter_mut().enumerate() {
                        fad_head.read(simd, &fad.tape, &mut fad.scratch, &mut *out, len);
                        outs[0][index].extend(&out[..len]);
                        fir_head.read(simd, &fir, &mut *out, len);
                        outs[1][index].extend(&out[..len]);
                        fir_head.advance(len);
                    }
                    input[..len].copy_from_slice(&self.input[at..][..len]);
                    fir.write(&input[..len]);
                    fad.write(simd, &*input, len);
                    at += len;
                }
            });
        }
        outs
    }
}
