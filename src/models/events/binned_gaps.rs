//! Gaps under the binned coder: for marks that come singly, but not as Rice codes expect.

use super::{Decoded, Shape, Workspace, gap_chunks};
use crate::bits::{BitReader, BitWriter};
use crate::error::{Fault, OutOfMemory};
use crate::events::Block;

pub(super) fn encode(
    block: &mut Block,
    shape: Shape,
    workspace: &mut Workspace,
    out: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    let Workspace {
        scanner,
        gaps,
        binned_encoder,
        ..
    } = workspace;
    let mut writer = BitWriter::new(out);
    gap_chunks::encode(block, shape, scanner, gaps, |chunk| {
        binned_encoder.write(chunk, &mut writer)
    })?;
    writer.finish()
}

pub(super) fn decode(
    payload: &[u8],
    shape: Shape,
    Decoded {
        block, workspace, ..
    }: &mut Decoded,
) -> Result<(), Fault> {
    let Workspace {
        gaps,
        binned_decoder,
        ..
    } = workspace;
    let mut reader = BitReader::new(payload);
    gap_chunks::decode(block, shape, gaps, |chunk| {
        binned_decoder.read(&mut reader, chunk)
    })?;
    reader.finish()
}
