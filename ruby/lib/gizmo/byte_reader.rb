# frozen_string_literal: true

require_relative "stream_reader"

module Gizmo
  # Decompresses bytes from an IO or a String.
  class ByteReader < StreamReader
    def initialize(source, on_loss: nil, **options)
      super(source, Layouts::BYTES, Options.byte_decoder(**options), on_loss)
    end

    # As IO#read.
    def read(count = nil, buffer = nil) = into(buffer) { super(count) }

    # As IO#readpartial.
    def readpartial(count, buffer = nil) = into(buffer) { super(count) }

    private

    # The buffer is tried first, so that a bad one costs no data.
    def into(buffer)
      return yield if buffer.nil?

      Check.type(buffer, String, "the buffer").clear
      yield&.then { |bytes| buffer.replace(bytes) }
    end
  end
end
