//! `gizmo compress` and `gizmo decompress`.

use gizmo::Content;

use crate::args::{Codec, Compress, Decompress, Trust};
use crate::failure::Result;
use crate::files::{BUFFER_BYTES, Naming, Output};
use crate::job::{Conversion, Outcome};
use crate::reader::Reader;
use crate::writer::write_stream;

pub fn compress(args: &Compress) -> bool {
    // Naming a codec also marks an empty stream as one of bytes.
    let codec = args.codec.unwrap_or(if args.effort.best {
        Codec::Bwt
    } else {
        Codec::Lz77
    });
    let options = args
        .audience
        .options(args.threads)
        .width(args.width.unwrap_or(0))
        .level(args.effort.level())
        .codec(codec.into());
    let options = args
        .block_size
        .map_or(options, |size| options.block_size(size));
    let mut buffer = vec![0; BUFFER_BYTES];
    let conversion = Conversion::new(&args.files, Naming::Compressed, args.removal.rm);
    conversion.armored(args.armor, false).run(|input, output| {
        write_stream(options, output, args.live.flush_every, |writer| {
            while let bytes @ [_, ..] = input.read_some(&mut buffer)? {
                writer.bytes(bytes)?;
            }
            Ok(Outcome::Whole)
        })
    })
}

pub fn decompress(args: &Decompress) -> bool {
    Conversion::new(&args.files, Naming::Restored, args.removal.rm).run(|input, output| {
        let reader = Reader::open(input, args.limit.options(args.threads), Trust::default())?;
        restore(reader, output)
    })
}

pub fn restore(mut reader: Reader, output: &mut Output) -> Result<Outcome> {
    let mut buffer = vec![0; BUFFER_BYTES];
    reader.expect(Content::Bytes)?;
    while let Some(count) =
        reader.read_live(Some(output), |decoder| decoder.read_bytes(&mut buffer))?
    {
        output.write(&buffer[..count])?;
    }
    Ok(Outcome::Whole)
}
