# frozen_string_literal: true

require_relative "handle"

module Gizmo
  # The library's decoder.
  class Decoder < Handle
    def initialize(parameters)
      super(:decoder, parameters)
      @trues = FFI::MemoryPointer.new(:uint64)
    end

    # No step of a decoder waits for input, so a timeout can wait for it, and then loses nothing.
    def step = Thread.handle_interrupt(Object => :never) { super }

    # What stopped the last read or skip: :ok, :end or :lost.
    def status = Native::STATUSES.key(@status)

    # An answer of gizmo_decoder_get, or nil if it is not known.
    def [](info)
      @number.read_uint64 if Native.gizmo_decoder_get(pointer, Native::INFOS.fetch(info), @number).zero?
    end

    def open(memory, size)
      @borrowed.replace([memory])
      call(:gizmo_decoder_open, memory, size)
    end

    def write(bytes) = call_for_size(:gizmo_decoder_write, bytes, bytes.bytesize)
    def finish = call(:gizmo_decoder_finish)
    def reset = call(:gizmo_decoder_reset)

    # Returns the number of items that it put in +out+. Only packed bits can start at a later +first+.
    def read_into(out, layout, capacity, first = 0)
      call_for_size(:"gizmo_decoder_read_#{layout.name}", *layout.arguments(out, first, capacity))
    end

    # Returns at most +count+ items, raw.
    def read(layout, count)
      capacity = [count, BUFFER_SIZE / layout.raw_size(1)].min
      buffer.read_bytes(layout.raw_size(read_into(buffer, layout, capacity)))
    end

    # The pairs of a whole stream, raw.
    def restore(stream, pair_bytes)
      result = FFI::MemoryPointer.new(:pointer)
      pairs = call_for_size(:gizmo_decode_pairs, stream, stream.bytesize, result)
      result.read_pointer.read_bytes(pairs * pair_bytes)
    ensure
      Native.gizmo_free(result.read_pointer) if result
    end

    # Returns how many it passed over, and the trues among them.
    def skip(count)
      @status = call(:gizmo_decoder_skip, count, @number, @trues)
      [@number.read_uint64, @trues.read_uint64]
    end
  end
  private_constant :Decoder
end
