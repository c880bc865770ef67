# frozen_string_literal: true

require_relative "handle"

module Gizmo
  # The library's encoder. What it produces goes to anything that has +write+.
  class Encoder < Handle
    attr_reader :position

    def initialize(parameters)
      super(:encoder, parameters)
      @position = 0
    end

    def encode(batch) = whole_stream(*batch.layout.one_call(batch))
    def combine(operation, inputs, count) = whole_stream(:gizmo_combine, operation, inputs, count)
    def quantize(raw, pairs, max_error) = whole_stream(:gizmo_encode_pairs, raw, pairs, max_error)

    def write(batch, io)
      layout, raw, items = *batch
      pour(items, io) do |done|
        taken = call_for_size(:"gizmo_encoder_write_#{layout.name}", *layout.arguments(raw, done, items - done))
        @position = layout.position_after(raw, done, taken, @position)
        taken
      end
    end

    def repeat(flag, count, io)
      pour(count, io) do |done|
        call(:gizmo_encoder_write_repeat, flag, count - done, @number)
        @number.read_uint64.tap { |taken| @position += taken }
      end
    end

    def flush(io)
      call(:gizmo_encoder_flush)
      drain(io)
    end

    def finish(io)
      call(:gizmo_encoder_finish)
      drain(io)
    end

    private

    def whole_stream(function, *arguments)
      stream = FFI::MemoryPointer.new(:pointer)
      size = call_for_size(function, *arguments, stream)
      stream.read_pointer.read_bytes(size)
    ensure
      Native.gizmo_free(stream.read_pointer) if stream
    end

    # Yields the count taken so far, for the block to write more, until that is +count+.
    def pour(count, io)
      done = 0
      while done < count
        done += yield done
        drain(io)
      end
    end

    def drain(io)
      while (filled = call_for_size(:gizmo_encoder_read, buffer, BUFFER_SIZE)).positive?
        io.write(buffer.read_bytes(filled))
      end
    end
  end
  private_constant :Encoder
end
