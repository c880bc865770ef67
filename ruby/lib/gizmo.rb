# frozen_string_literal: true

require_relative "gizmo/bitmap"
require_relative "gizmo/byte_reader"
require_relative "gizmo/byte_writer"
require_relative "gizmo/code"
require_relative "gizmo/pairs"
require_relative "gizmo/reader"
require_relative "gizmo/whole"
require_relative "gizmo/writer"

# Compression for true/false events and for bytes.
module Gizmo
  # The version of the library that is running.
  VERSION = Native.gizmo_version_string.freeze

  class << self
    # Encodes events as a whole stream. +length+ is the number of events, for bits and positions.
    def encode(events, layout: :bools, length: nil, **options)
      unless Layouts.named(layout).one_call?(events)
        return Writer.new(StringIO.new("".b), **options).write(events, layout:, length:).finish.string
      end

      batch = Layouts.named(layout).batch(events, length)
      Encoder.new(Options.event_encoder(**options)).use { |encoder| encoder.encode(batch) }
    end

    # Decodes a whole stream of events. Bits and positions come as a pair, with the number of events.
    def decode(stream, layout: :bools, **options)
      events, length = Whole.decode(stream, Layouts.named(layout), Options.event_decoder(**options))
      %i[bits positions positions32].include?(layout) ? [events, length] : events
    end

    # Compresses the bytes of a String, whatever its encoding, or of an IO or a Pathname.
    def compress(bytes, **options)
      batch = Layouts::BYTES.batch(bytes, nil)
      Encoder.new(Options.byte_encoder(**options)).use { |encoder| encoder.encode(batch) }
    end

    # Decompresses a whole stream of bytes to a binary String.
    def decompress(stream, **options)
      Whole.decode(stream, Layouts::BYTES, Options.byte_decoder(**options)).first
    end

    # A stream from which each [x, y] or Complex is restored within +max_error+ of itself, in a straight line.
    def quantize_pairs(pairs, max_error:)
      max_error = Check.real(max_error, "max_error")
      raw = Pairs.pack(pairs)
      Encoder.new({}).use { |encoder| encoder.quantize(raw, raw.bytesize / Pairs::BYTES, max_error) }
    end

    # The pairs of a whole stream, each an Array of two Floats.
    def restore_pairs(stream, limit: nil, **options)
      parameters = Options.byte_decoder(limit: limit || Pairs.default_limit, **options)
      stream = Check.bytes(Sources.content(stream), "the stream")
      Pairs.unpack(Decoder.new(parameters).use { |decoder| decoder.restore(stream, Pairs::BYTES) })
    end
  end
end
