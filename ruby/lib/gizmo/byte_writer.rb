# frozen_string_literal: true

require_relative "stream_writer"

module Gizmo
  # Compresses bytes onto an IO.
  class ByteWriter < StreamWriter
    def initialize(io, **options)
      super(io, Options.byte_encoder(**options))
    end

    # Adds the bytes of each String, and returns their number.
    def write(*strings)
      batches = strings.map { |string| Layouts::BYTES.batch(string, nil) }
      step { batches.each { |batch| @handle.write(batch, @io) } }
      batches.sum(&:items)
    end

    def <<(string)
      write(string)
      self
    end
  end
end
