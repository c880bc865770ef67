# frozen_string_literal: true

require_relative "native"

module Gizmo
  # Owns an encoder, a decoder or a bitmap of the library, until it is closed or collected. It is not locked.
  class Handle
    BUFFER_SIZE = 1 << 16

    # A forked child leaves its copy alone: another thread may have been in the middle of a call on it.
    # What the library has +borrowed+ must outlive the handle, whose threads may still be reading it.
    def self.releaser(kind, borrowed, process = Process.pid)
      free = Native.method(:"gizmo_#{kind}_free")
      lambda do |pointer|
        free.call(pointer) if Process.pid == process
        borrowed.clear
      end
    end

    def initialize(kind, parameters)
      Native.check_ractor
      @kind = kind
      @borrowed = []
      @pointer = FFI::AutoPointer.new(allocate, Handle.releaser(kind, @borrowed))
      @size = FFI::MemoryPointer.new(:size_t)
      @number = FFI::MemoryPointer.new(:uint64)
      @torn = false
      parameters.each { |name, value| call(:"gizmo_#{kind}_set", Native::PARAMS.fetch(name), value) }
    end

    def use
      yield self
    ensure
      close
    end

    def close
      pointer = @pointer
      @pointer = nil
      pointer&.free
    end

    def closed? = @pointer.nil?

    # Whether a step was cut short, so that data may have gone missing between the library and Ruby.
    def torn? = @torn

    def check_usable
      raise StateError, "the stream is closed" if closed?
      raise StateError, "an earlier call failed or was interrupted part way, so the stream cannot go on" if torn?
    end

    # Runs calls together with the Ruby that records their results.
    def step
      check_usable
      @torn = true
      result = yield
      @torn = false
      result
    end

    private

    def allocate
      pointer = Native.public_send(:"gizmo_#{@kind}_new")
      pointer.null? ? raise(MemoryError, "out of memory") : pointer
    end

    def pointer = @pointer || check_usable

    def buffer
      @buffer ||= FFI::MemoryPointer.new(:uint8, BUFFER_SIZE, false)
    end

    def call(function, *arguments)
      status = Native.public_send(function, pointer, *arguments)
      return status unless status.negative?

      @torn = false # A call that fails has moved no data.
      raise Native.error(status, Native.public_send(:"gizmo_#{@kind}_error", pointer))
    end

    # Calls a function whose last parameter receives a size_t, and returns that.
    def call_for_size(function, *arguments)
      @status = call(function, *arguments, @size)
      @size.read(:size_t)
    end
  end
  private_constant :Handle
end
