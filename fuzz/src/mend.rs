//! Makes a mutated framed stream pass the checks that would keep it from the codecs.

use crate::support::forge::{record_sizes, sealed};

/// The most bytes that are made up for a record that is cut short.
const MOST_PADDING: usize = 64;

/// The records that `data` starts with, with right checksums, stream ids and digests.
pub fn mended(mut data: &[u8]) -> Vec<u8> {
    let (mut stream, mut id, mut digest) = (Vec::new(), [0; 2], 0_u32);
    while let Some((header, body)) = record_sizes(data) {
        if body > data.len() - header + MOST_PADDING {
            break;
        }
        let mut record = data[..data.len().min(header + body)].to_vec();
        record.resize(header + body, 0);
        data = data.get(record.len() + 4..).unwrap_or_default();

        let kind = record[1];
        if kind == b'n' {
            stream.extend(sealed(&record));
            continue;
        }
        if kind != b'g' {
            record[2..4].copy_from_slice(&id);
        }
        if kind == b'z' && body >= 4 {
            record[header..][..4].copy_from_slice(&digest.to_le_bytes());
        }
        let checksum = crc32fast::hash(&record);
        if kind == b'g' {
            (id, digest) = ((checksum as u16).to_le_bytes(), 0);
        }
        digest = digest.rotate_left(1).wrapping_add(checksum);
        stream.extend(sealed(&record));
    }
    stream
}
